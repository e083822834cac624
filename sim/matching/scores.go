package matching

import (
	"fmt"
	"math"

	"github.com/hindsight/hindsight/internal/solver/neighbours"
)

// Scores holds a score for each node, and finds a request's free neighbour with the least. It is
// the tuned loop of the built-in policies. Every score is 0 at the start of a run, and the market
// itself leaves out the nodes that are full.
//
// The last bits of a score are dropped: two scores may tie if they agree to 12 digits among a
// thousand nodes, or to 9 digits among a million.
type Scores struct{ free neighbours.FreeScores }

// NewScores returns scores for the market's nodes. Call it from Prepare.
func NewScores(m *Market) *Scores {
	s := &Scores{neighbours.NewFloatScores(m.in.capacity)}
	m.keepCurrent(&s.free)
	return s
}

// Set gives a node a score, which may be negative or infinite. It panics on NaN.
func (s *Scores) Set(node int, score float64) {
	if math.IsNaN(score) {
		panic(fmt.Sprintf("matching: the score of node %d is NaN", node))
	}
	s.free.SetFloat(node, score)
}

// Least gives the free neighbour with the least score, or Reject. Ties go to the earlier node.
func (s *Scores) Least(r Request) int { return s.free.Least(neighbours.Row(r)) }

// IntScores is like [Scores], for whole scores such as ranks and counts. It keeps them exactly,
// and is quicker on dense graphs.
type IntScores struct{ free neighbours.FreeScores }

// NewIntScores returns whole scores for the market's nodes. Call it from Prepare.
func NewIntScores(m *Market) *IntScores {
	s := &IntScores{neighbours.NewWholeScores(m.in.capacity)}
	m.keepCurrent(&s.free)
	return s
}

// Set gives a node a score.
func (s *IntScores) Set(node int, score uint32) { s.free.SetWhole(node, score) }

// Least gives the free neighbour with the least score, or Reject. Ties go to the earlier node.
func (s *IntScores) Least(r Request) int { return s.free.Least(neighbours.Row(r)) }

// RaiseAndLeast is like Least, but first adds 1 to the score of each neighbour.
func (s *IntScores) RaiseAndLeast(r Request) int { return s.free.RaiseAndLeast(neighbours.Row(r)) }

// keepCurrent has the world reset the scores before each run, and take out the nodes that fill.
func (m *Market) keepCurrent(s *neighbours.FreeScores) {
	for v, spare := range m.spare { // a run may be under way
		s.RemoveIfFull(v, spare)
	}
	m.scores = append(m.scores, s)
}
