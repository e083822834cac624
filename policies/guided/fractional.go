package guided

import (
	"context"
	"math"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

// A fractional matching lists only the edges on which it is positive. A node's flow is
// spread evenly over its slots.
type fractional struct {
	*expected
	byType, byNode [][]edge
	perSlot        []float64 // x_j
	value          float64
}

type edge struct {
	end     int32   // the node, or in byNode the type
	rho     float64 // the flow over the type's rate
	perSlot float64 // the flow
}

func (e *expected) fractional(flowOn func(edge int) float64) *fractional {
	return e.fractionalAbove(func(rate float64) float64 { return 1e-12 * rate }, flowOn)
}

// fractionalAbove leaves out the flows that are mere rounding errors for a type of that rate.
func (e *expected) fractionalAbove(dust func(rate float64) float64, flowOn func(edge int) float64) *fractional {
	x := &fractional{expected: e, byType: make([][]edge, len(e.rate)), byNode: make([][]edge, len(e.capacity)), perSlot: make([]float64, len(e.capacity))}
	for typ := range e.rate {
		total := 0.0
		for i := range e.graph.Row(typ) {
			total += flowOn(e.graph.FirstEdge(typ) + i)
		}
		for i, v := range e.graph.Row(typ) {
			if f := flowOn(e.graph.FirstEdge(typ) + i); f > dust(e.rate[typ]) {
				f *= min(1, e.rate[typ]/total) // by chance, the samples may hold more of a type than its rate
				ed := edge{v, f / e.rate[typ], f / float64(e.capacity[v])}
				x.byType[typ] = append(x.byType[typ], ed)
				ed.end = int32(typ)
				x.byNode[v] = append(x.byNode[v], ed)
				x.perSlot[v], x.value = x.perSlot[v]+ed.perSlot, x.value+f*e.weight[v]
			}
		}
	}
	return x
}

// support gives a type's edges. A type that was not expected has none.
func (x *fractional) support(typ int) []edge {
	if typ >= len(x.byType) {
		return nil
	}
	return x.byType[typ]
}

// defaultSamples is the number of sampled optima where a policy's Samples is 0.
const defaultSamples = 10_000

type samplesKey struct{ samples int }

// sampled gives the frequency of each edge over sampled optima, whose ties are broken at random.
func sampled(m *matching.Market, samples int) *fractional {
	if samples == 0 {
		samples = defaultSamples
	}
	cancelled := func() bool { return m.Context().Err() != nil }
	return m.Shared(samplesKey{samples}, func(workers int, stream func(int) *rand.Rand) any {
		e := expect(m)
		process := arrivals.Poisson(e.rate, e.arrivals, 1)
		if e.hasFixedCount(m) {
			process = arrivals.IID(e.rate, int(math.Round(e.arrivals)), 1)
		}
		const batch = 8 // laying out the graph in a new order costs more than an optimum
		s, counts := e.sampler(m.Weighted(), process), make([]atomic.Int64, e.graph.Edges())
		var next atomic.Int64
		var wg sync.WaitGroup
		for range workers {
			wg.Go(func() {
				own := make([]int64, len(counts))
				for i := int(next.Add(1) - 1); i*batch < samples && !cancelled(); i = int(next.Add(1) - 1) {
					s(stream(i), min(batch, samples-i*batch), own)
				}
				for edge, n := range own { // whole numbers, so the order of the workers cannot matter
					counts[edge].Add(n)
				}
			})
		}
		wg.Wait()
		if cancelled() { // the counts are short, so no policy may follow them
			online.Abort(context.Canceled)
		}
		return e.fractional(func(edge int) float64 { return float64(counts[edge].Load()) / float64(samples) })
	}).(*fractional)
}

// sampler returns a function that counts the edges of so many optima.
func (e *expected) sampler(weighted bool, process *arrivals.Process) func(r *rand.Rand, samples int, counts []int64) {
	g, capacity := e.graph, make([]int32, len(e.capacity))
	for v, b := range e.capacity {
		capacity[v] = int32(b)
	}
	if weighted { // the matcher takes its left side by weight
		g = g.Transpose()
	}
	return func(r *rand.Rand, samples int, counts []int64) {
		shuffled := flow.NewShuffled(g.Types(), g.Nodes(), g.Row, r)
		matcher, classes, arrived := flow.NewMatcher(shuffled), [][]int32{shuffled.Order()}, make([]int32, len(e.rate))
		left, right := arrived, capacity
		if weighted {
			left, right, classes = capacity, arrived, flow.Classes(shuffled.Order(), func(v int32) float64 { return e.weight[v] })
		}
		var buffer arrivals.Buffer
		for range samples {
			input.Tally(process.Draw(r, &buffer), arrived)
			matcher.Reset(left, right)
			for _, class := range classes {
				matcher.Add(class)
			}
			matcher.Each(func(typ, v, amount int32) {
				if weighted {
					typ, v = v, typ
				}
				counts[e.graph.FirstEdge(int(typ))+neighbours.New(0, e.graph.Row(int(typ))).Find(int(v))] += int64(amount)
			})
		}
	}
}
