// Package weighted is the problem weighted-matching: online bipartite matching with a value on each
// edge. With free disposal a node takes any number of requests, and is paid for the best that fit.
//
// To run a [Policy] of your own, hand it to experiments.Run, as the example does.
package weighted

import (
	"context"
	"iter"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/online"
)

// Reject is the answer that leaves a request unmatched.
const Reject = -1

// A Policy decides on each request. Every worker has a Policy of its own.
type Policy interface {
	// Prepare is called once for an instance, before any run. An error refuses the scenario.
	Prepare(m *Market) error
	// Reset is called before each run.
	Reset(m *Market)
	// Match gives a neighbour of the request, or Reject. Without disposal the neighbour must be free.
	Match(m *Market, r Request) int
}

// A Request is an arrival.
type Request struct {
	// Type is the number of its type.
	Type int

	nodes  []int32
	values []float64
}

// Degree is the number of the request's neighbours, free or not.
func (r Request) Degree() int { return len(r.nodes) }

// Edge gives the i-th neighbour, and the value of matching the request to it.
func (r Request) Edge(i int) (node int, value float64) { return int(r.nodes[i]), r.values[i] }

// Edges yields each neighbour and its value, by rising node.
func (r Request) Edges() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for i, node := range r.nodes {
			if !yield(int(node), r.values[i]) {
				return
			}
		}
	}
}

// A Market is what a policy may see: the nodes, what they hold, and the forecast.
type Market struct {
	in      *Instance
	setting *online.Setting
	run     *online.Run
	spare   []int32
	held    []holding // for each node, with disposal
}

// Nodes is the number of nodes.
func (m *Market) Nodes() int { return len(m.spare) }

// Capacity is the number of requests for which a node is paid.
func (m *Market) Capacity(node int) int { return int(m.in.capacity[node]) }

// Spare is the part of a node's capacity that is not yet used.
func (m *Market) Spare(node int) int { return int(m.spare[node]) }

// Free reports whether a node has capacity to spare.
func (m *Market) Free(node int) bool { return m.spare[node] > 0 }

// Disposal reports whether a full node may drop its least valuable request for a better one.
func (m *Market) Disposal() bool { return m.in.disposal }

// Gain is what an edge of that value would add to the run's value now: all of it at a free node, and
// at a full one its excess over the request that would be dropped. It is 0 if the node cannot gain.
func (m *Market) Gain(node int, value float64) float64 {
	if m.Free(node) {
		return value
	}
	if !m.in.disposal || len(m.held[node]) == 0 {
		return 0
	}
	return max(0, value-m.held[node][0].value)
}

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
	return m.in.request(typ)
}

// Shared lets all policies and workers share a heavy preparation, as [online.Setting.Shared] does. Call it from Prepare.
func (m *Market) Shared(key any, compute func(workers int, stream func(index int) *rand.Rand) any) any {
	return m.setting.Shared(key, compute)
}

// Context is done once the study is cancelled. A long preparation may watch it, and call online.Abort.
func (m *Market) Context() context.Context { return m.setting.Context }
