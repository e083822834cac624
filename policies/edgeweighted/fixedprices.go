package edgeweighted

import (
	"context"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/weighted"
)

// FixedPrices are the posted prices of Feldman, Gravin and Lucier (2015). A unit of a node's capacity costs
// half of what it earns in the optimum, on average over so many Samples of the forecast. A request takes
// the free node whose value most exceeds its price, if any value reaches that.
type FixedPrices struct {
	Samples int
	prices  []float64
}

type pricesKey struct{ samples int }

// Prepare implements [weighted.Policy].
func (p *FixedPrices) Prepare(m *weighted.Market) error {
	p.prices = m.Shared(pricesKey{p.Samples}, func(workers int, stream func(int) *rand.Rand) any {
		prices := sampleEarnings(m, p.Samples, workers, stream)
		for node := range prices {
			prices[node] /= 2 * float64(p.Samples) * float64(max(1, m.Capacity(node)))
		}
		return prices
	}).([]float64)
	return nil
}

// sampleEarnings sums what each node earns in sampled optima. The samples fall into a fixed number
// of batches, which are added in order, so that no digit depends on the workers.
func sampleEarnings(m *weighted.Market, samples, workers int, stream func(int) *rand.Rand) []float64 {
	e, batches := expect(m), make([][]float64, 16)
	problem, typical := e.matchings(), make([]int32, len(e.rates))
	m.Forecast().DrawCounts(stream(len(batches)), 0, typical)
	var next atomic.Int64
	var wg sync.WaitGroup
	for range min(workers, len(batches)) {
		wg.Go(func() {
			solver, counts := problem.NewSolver(typical), make([]int32, len(e.rates))
			for b := int(next.Add(1) - 1); b < len(batches); b = int(next.Add(1) - 1) {
				earned, r := make([]float64, m.Nodes()), stream(b)
				for sample := b; sample < samples && m.Context().Err() == nil; sample += len(batches) {
					m.Forecast().DrawCounts(r, 0, counts)
					solver.Solve(counts)
					solver.Each(func(typ, edge int, amount int32) { earned[e.node(typ, edge)] += float64(amount) * e.values[edge] })
				}
				batches[b] = earned
			}
		})
	}
	wg.Wait()
	if m.Context().Err() != nil { // the sums are short, so no policy may follow them
		online.Abort(context.Canceled)
	}
	for _, earned := range batches[1:] {
		floats.Add(batches[0], earned)
	}
	return batches[0]
}

// Reset implements [weighted.Policy].
func (*FixedPrices) Reset(*weighted.Market) {}

// Match implements [weighted.Policy].
func (p *FixedPrices) Match(m *weighted.Market, r weighted.Request) int {
	best, most := weighted.Reject, 0.0
	for node, value := range r.Edges() {
		margin := value - p.prices[node]
		if m.Free(node) && value > 0 && (margin > most || margin == 0 && best == weighted.Reject) {
			best, most = node, margin
		}
	}
	return best
}
