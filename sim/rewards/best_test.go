package rewards

import (
	"math/rand/v2"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/bipartite"
)

func TestLikeliestAgreesWithPlainLoop(t *testing.T) {
	const types, nodes = 200, 30
	r := rand.New(rand.NewPCG(1, 1))
	in := &Instance{edges: graphs.Probabilities{Graph: bipartite.New(nodes, 0)}}
	in.likeliestFirst = in.sortByProbability
	for range types {
		var row []int32
		for v := range int32(nodes) {
			if r.IntN(5) == 0 {
				row = append(row, v)
				in.edges.Probability = append(in.edges.Probability, float64(1+r.IntN(3))/4) // many tie
			}
		}
		in.edges.Graph.Add(row)
	}
	m := &Market{in: in, free: make([]bool, nodes)}
	for typ := range types {
		for v := range m.free {
			m.free[v] = r.IntN(2) == 0
		}
		m.firstEdge, m.probabilities = in.edges.Graph.FirstEdge(typ), in.edges.Of(typ)
		request := Request(neighbours.New(typ, in.edges.Graph.Row(typ)))
		want, top := Reject, 0.0
		for i, v := range request.Neighbours() {
			if m.Free(v) && m.Probability(i) > top {
				want, top = v, m.Probability(i)
			}
		}
		if got := m.Likeliest(request); got != want {
			t.Fatalf("type %d: got node %d, want %d", typ, got, want)
		}
	}
}
