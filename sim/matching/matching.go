// Package matching is online bipartite matching. Each request is given at once, and for
// good, to a neighbour that has capacity left, and earns that node's weight.
//
// To run a [Policy] of your own, hand it to experiments.Run, as the example does. [Scores] makes
// it as fast as the built-in ones. To play one without a scenario, see [NewInstance]
// and [online.Trial].
package matching

import (
	"context"
	"iter"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/online"
)

// Reject is the answer that leaves a request unmatched.
const Reject = -1

// A Request is an arrival. Its field Type is the number of its type.
type Request neighbours.Row

// Degree is the number of the request's neighbours, free or not.
func (r Request) Degree() int { return len(neighbours.Row(r).Nodes()) }

// Neighbour gives the i-th neighbour.
func (r Request) Neighbour(i int) int { return int(neighbours.Row(r).Nodes()[i]) }

// Neighbours yields each neighbour's position and node, by rising node.
func (r Request) Neighbours() iter.Seq2[int, int] { return neighbours.Row(r).All() }

// A Policy decides on each request. Every worker has a Policy of its own.
type Policy interface {
	// Prepare is called once for an instance, before any run. An error refuses the scenario.
	Prepare(m *Market) error
	// Reset is called before each run.
	Reset(m *Market)
	// Match gives a free neighbour of the request, or Reject.
	Match(m *Market, r Request) int
}

// A Market is what a policy may see: the nodes, how full they are, and the forecast.
type Market struct {
	in      *Instance
	setting *online.Setting
	run     *online.Run
	spare   []int32
	scores  []*neighbours.FreeScores // that the policy has made
}

// Nodes is the number of nodes.
func (m *Market) Nodes() int { return len(m.spare) }

// Weight is what a node earns for each request.
func (m *Market) Weight(node int) float64 { return m.in.weight[node] }

// Weighted reports whether the nodes differ in weight.
func (m *Market) Weighted() bool { return m.in.weighted }

// Capacity is the number of requests that a node can take in all.
func (m *Market) Capacity(node int) int { return int(m.in.capacity[node]) }

// Load is the number of requests that a node has taken in this run.
func (m *Market) Load(node int) int { return int(m.in.capacity[node] - m.spare[node]) }

// Spare is the number of requests that a node can still take.
func (m *Market) Spare(node int) int { return int(m.spare[node]) }

// Free reports whether a node can take another request.
func (m *Market) Free(node int) bool { return m.spare[node] > 0 }

// Now is the time of the request in hand.
func (m *Market) Now() float64 { return m.run.Now() }

// Rand is the policy's own random stream.
func (m *Market) Rand() *rand.Rand { return m.setting.Rand }

// Choices draws finite choices from the same stream as Rand, in a way that an exact evaluation can enumerate.
func (m *Market) Choices() *online.Choices { return m.setting.Choices }

// Forecast is what may be known of the arrivals.
func (m *Market) Forecast() *arrivals.Forecast { return &m.setting.Forecast }

// Expected gives a request of the type numbered typ, which is below Forecast().Types(). It has
// no neighbours unless the forecast expects that type.
func (m *Market) Expected(typ int) Request {
	if m.Forecast().Rate(typ) == 0 {
		return Request{Type: typ}
	}
	return Request(neighbours.New(typ, m.in.graph.Row(typ)))
}

// Shared lets all policies and workers share a heavy preparation. Call it from Prepare. The first
// to ask for a key calls compute, which may use that many workers as goroutines. Each index gives
// it a random stream of its own, so that the value need not depend on their number. The key must
// be comparable, and the value must not be changed.
func (m *Market) Shared(key any, compute func(workers int, stream func(index int) *rand.Rand) any) any {
	return m.setting.Shared(key, compute)
}

// Context is done once the study is cancelled. A long preparation may watch it, and call online.Abort.
func (m *Market) Context() context.Context { return m.setting.Context }
