package assign

import (
	"math"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/sim/bipartite"
)

func TestCertifyRefusesSpoiledSolutions(t *testing.T) {
	// The optimum is 4, by edges 1 and 2. Greedy takes edge 0, for 3.
	g := bipartite.New(2, 0)
	g.Add([]int32{0, 1})
	g.Add([]int32{0})
	p := New(g, []float64{3, 2, 2}, []int32{1, 1})
	greedy := func(s *Solver) { s.matches, s.value = []match{{0, 0, 1}}, 3 }
	for name, c := range map[string]struct {
		spoil func(s *Solver)
		want  string
	}{
		"greedy matching": {greedy, "its dual is"},
		"greedy with a dual to suit": {func(s *Solver) {
			greedy(s)
			s.types[0].profit, s.types[1].profit = inTicks(3, s.tick), 0
			s.nodes[0].price, s.nodes[1].price = 0, 0
		}, "from type 1 to node 0"},
		"node used twice":     {func(s *Solver) { s.matches[0].edge = 0 }, "capacity of node 0"},
		"request used twice":  {func(s *Solver) { s.matches[1] = match{0, 0, 1} }, "more requests of type 0"},
		"another type's edge": {func(s *Solver) { s.matches[1].edge = 0 }, "cannot be"},
		"negative amount":     {func(s *Solver) { s.matches[1].amount = -1 }, "cannot be"},
		"wrong value":         {func(s *Solver) { s.value += 1e-8 }, "reported as"},
		"no value":            {func(s *Solver) { s.value = math.NaN() }, "reported as"},
		"price too high":      {func(s *Solver) { s.nodes[0].price += inTicks(1e-8, s.tick) }, "its dual is"},
		"price too low":       {func(s *Solver) { s.nodes[0].price -= inTicks(1e-12, s.tick) }, "does not cover"},
		"negative price":      {func(s *Solver) { s.nodes[1].price = -1 }, "negative price"},
		"negative profit":     {func(s *Solver) { s.types[1].profit = -1 }, "negative profit"},
	} {
		s := p.NewSolver(nil)
		solveAndCertify(t, s, []int32{1, 1})
		c.spoil(s)
		err := s.Certify()
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", name, err, c.want)
		}
	}
}
