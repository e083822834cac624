// Package failureaware is online assignment with failures that stay unknown (Chen et al.). Each
// request is given so many distinct nodes, each of which it accepts with its edge's probability.
// A node counts up to its capacity of acceptances.
//
// No outcome is ever drawn, so no policy can learn one. The value is the exact expectation.
//
// To run a [Policy] of your own, hand it to experiments.Run, as the example does.
package failureaware

import (
	"iter"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/online"
)

// A Policy decides on each request. Every worker has a Policy of its own.
type Policy interface {
	// Prepare is called once for an instance, before any run. An error refuses the scenario.
	Prepare(m *Market) error
	// Reset is called before each run.
	Reset(m *Market)
	// Choose appends to chosen, which is empty, up to m.Picks() distinct neighbours of the
	// request. Any picks that are left go to nodes that nobody accepts, and earn nothing.
	Choose(m *Market, r Request, chosen []int) []int
}

// A Request is an arrival. Its field Type is the number of its type.
type Request neighbours.Row

// Degree is the number of its neighbours: the nodes that it may accept.
func (r Request) Degree() int { return len(neighbours.Row(r).Nodes()) }

// Neighbours yields each neighbour's position and node, by rising node.
func (r Request) Neighbours() iter.Seq2[int, int] { return neighbours.Row(r).All() }

// A Market is what a policy may see.
type Market struct {
	in            *Instance
	setting       *online.Setting
	run           *online.Run
	nodes         nodes
	probabilities []float64 // of the request in hand
}

// Nodes is the number of nodes.
func (m *Market) Nodes() int { return len(m.nodes.room) }

// Picks is the number of nodes that each request is given.
func (m *Market) Picks() int { return m.in.picks }

// Capacity is the number of acceptances that count for a node.
func (m *Market) Capacity(node int) int { return m.in.capacity[node] }

// Assigned is the number of requests that a node has been given in this run.
func (m *Market) Assigned(node int) int { return m.nodes.assigned[node] }

// Room is the probability that a node has fewer acceptances than its capacity. Giving it
// a request adds that, times the edge's probability, to the value.
func (m *Market) Room(node int) float64 { return m.nodes.room[node] }

// Probability is that of the edge to the request's i-th neighbour.
func (m *Market) Probability(i int) float64 { return m.probabilities[i] }

// Best gives the neighbour of the request in hand with the largest probability times Room, the
// earlier among equals, or -1 if it has no neighbours.
func (m *Market) Best(r Request) int {
	row := neighbours.Row(r)
	v := row.LargestChance(m.probabilities, m.nodes.room)
	if v < 0 && r.Degree() > 0 { // none adds anything
		return row.Take(0)
	}
	return v
}

// EqualProbabilities reports whether all edges have one probability.
func (m *Market) EqualProbabilities() bool { return m.in.edges.Equal > 0 }

// Now is the time of the request in hand.
func (m *Market) Now() float64 { return m.run.Now() }

// Rand is the policy's own random stream.
func (m *Market) Rand() *rand.Rand { return m.setting.Rand }

// Choices draws finite choices from the same stream as Rand, in a way that an exact evaluation can enumerate.
func (m *Market) Choices() *online.Choices { return m.setting.Choices }

// Forecast is what may be known of the arrivals.
func (m *Market) Forecast() *arrivals.Forecast { return &m.setting.Forecast }
