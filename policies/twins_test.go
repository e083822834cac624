package policies_test

import (
	"context"
	"iter"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies/internal/twin"
)

// play runs a scenario of key=value lines. It plays own too, unless that is nil.
func play(t *testing.T, own any, settings ...string) *experiments.Result {
	t.Helper()
	s, o := new(experiments.Scenario), experiments.Options{Workers: 1}
	if own != nil {
		s.Set("policies", "own")
		o.Policies = []experiments.Policy{{Name: "own", New: func() any { return own }}}
	}
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		s.Set(key, value)
	}
	r, err := experiments.Run(context.Background(), s, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// edges is the setting for a table whose rows are parted by spaces.
func edges(t *testing.T, rows string) string {
	return "instance.edges=" + testkit.File(t, "edges", strings.Join(strings.Fields(rows), "\n"))
}

func those(neighbours iter.Seq2[int, int], keep func(node int) bool) (nodes []int) {
	for _, v := range neighbours {
		if keep(v) {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// orders are the rankings of the nodes that explain a run's answers so far. Each is as likely as any other.
type orders [][]int

func everyOrder(nodes int) orders { return combin.Permutations(nodes, nodes) }

// observe gives the odds that an answer had, and keeps the orders that give it.
func (o *orders) observe(answer int, under func(rank []int) int) twin.Odds {
	odds := twin.Odds{}
	*o = slices.DeleteFunc(*o, func(rank []int) bool {
		own := under(rank)
		odds[own]++
		return own != answer
	})
	return odds
}

func firstOf(nodes []int) func(rank []int) int {
	return func(rank []int) int {
		if len(nodes) == 0 {
			return -1
		}
		return slices.MinFunc(nodes, func(a, b int) int { return rank[a] - rank[b] })
	}
}
