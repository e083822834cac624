package ranking_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/ranking"
	"github.com/hindsight/hindsight/sim/failureaware"
)

// dualRanking checks Lemma 1. Before each run it asks Ranking for its order, by offering it the
// request that wants every node. Then it lets the nodes take turns in that order.
type dualRanking struct {
	ranking.FailureAware
	order      []int
	neighbours [][]int
	given      []int
}

func (d *dualRanking) Choose(m *failureaware.Market, r failureaware.Request, chosen []int) []int {
	chosen = d.FailureAware.Choose(m, r, chosen)
	if r.Type < m.Nodes() { // the first requests want every node, so they are given them in order
		d.order = append(d.order, chosen...)
	}
	var own []int
	for _, v := range r.Neighbours() {
		own = append(own, v)
	}
	d.neighbours = append(d.neighbours, own)
	d.given = append(d.given, append(chosen, -1)[0])
	return chosen
}

func TestRankingEqualsItsDualForm(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for trial := range 200 {
		lines := []string{"type,node"}
		for k := range 25 {
			for v := range 5 {
				if k < 5 || r.IntN(3) == 0 {
					lines = append(lines, fmt.Sprintf("%d,%d", k, v))
				}
			}
		}
		d := &dualRanking{}
		s, err := trials.Load(d, "problem=failure-aware", "policies=own", fmt.Sprint("seed=", trial),
			"instance.edges="+testkit.File(t, "edges", strings.Join(lines, "\n")), "instance.probability=0.5", fmt.Sprint("instance.capacity=", 1+trial%3))
		if err != nil {
			t.Fatal(err)
		}
		s.Tally(t, 1)
		dual := slices.Repeat([]int{-1}, len(d.given))
		for range d.given {
			for _, v := range d.order {
				for k := range dual {
					if dual[k] < 0 && slices.Contains(d.neighbours[k], v) {
						dual[k] = v
						break
					}
				}
			}
		}
		if !slices.Equal(dual, d.given) {
			t.Fatalf("Ranking gives %v, and its dual form %v", d.given, dual)
		}
	}
}
