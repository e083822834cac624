// Package rewards is online matching with stochastic rewards (Mehta and Panigrahi 2012). A
// match succeeds with its edge's probability, and the policy learns at once whether it did. A
// node that failed stays free. The value is the number of nodes that succeed.
//
// To run a [Policy] of your own, hand it to experiments.Run, as the example does.
package rewards

import (
	"iter"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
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
	// Match gives a free neighbour of the request, or Reject.
	Match(m *Market, r Request) int
	// Learn tells how the match turned out.
	Learn(m *Market, node int, succeeded bool)
}

// A Request is an arrival. Its field Type is the number of its type.
type Request neighbours.Row

// Neighbours yields each neighbour's position and node, by rising node.
func (r Request) Neighbours() iter.Seq2[int, int] { return neighbours.Row(r).All() }

// A Market is what a policy may see. No outcome is in it before the match.
type Market struct {
	in             *Instance
	setting        *online.Setting
	run            *online.Run
	free           []bool
	load           []float64
	probabilities  []float64 // of the request in hand
	firstEdge      int       // of the request in hand
	likeliestFirst []int32   // the instance's, once a policy needs it
}

// Nodes is the number of nodes.
func (m *Market) Nodes() int { return len(m.free) }

// Free reports whether a node has not succeeded yet.
func (m *Market) Free(node int) bool { return m.free[node] }

// Load is the sum of the probabilities of a node's matches so far.
func (m *Market) Load(node int) float64 { return m.load[node] }

// Probability is that of the edge to the request's i-th neighbour.
func (m *Market) Probability(i int) float64 { return m.probabilities[i] }

// Best gives the neighbour v of the request in hand with the largest probability times weights[v],
// the earlier among equals, or Reject if none is above 0. Give a node that has succeeded the weight 0.
func (m *Market) Best(r Request, weights []float64) int {
	return neighbours.Row(r).LargestChance(m.probabilities, weights)
}

// Likeliest gives the free neighbour of the request in hand with the largest probability, the
// earlier among equals, or Reject if none is free.
func (m *Market) Likeliest(r Request) int {
	row, free := neighbours.Row(r), m.free
	nodes := row.Nodes()
	if m.likeliestFirst == nil {
		m.likeliestFirst = m.in.likeliestFirst()
	}
	for _, i := range m.likeliestFirst[m.firstEdge:][:len(nodes)] {
		if free[nodes[i]] {
			return row.Take(int(i))
		}
	}
	return Reject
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
