package worst

import (
	"slices"
	"strconv"
	"testing"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	_ "github.com/hindsight/hindsight/policies" // it registers the built-in problems
)

const smallSize = 4

// A smallGraph has a bit for each pair of a request and a node.
type smallGraph uint16

func edgeBit(request, node int) smallGraph { return 1 << (request*smallSize + node) }

// greedy counts the matches when each request takes its first free node.
func (g smallGraph) greedy() (matched int) {
	var taken [smallSize]bool
	for request := range smallSize {
		for node := range smallSize {
			if g&edgeBit(request, node) != 0 && !taken[node] {
				taken[node] = true
				matched++
				break
			}
		}
	}
	return matched
}

// optimum tries every node that is not taken, for each request from this one on.
func (g smallGraph) optimum(request, taken int) int {
	if request == smallSize {
		return 0
	}
	best := g.optimum(request+1, taken)
	for node := range smallSize {
		if g&edgeBit(request, node) != 0 && taken&(1<<node) == 0 {
			best = max(best, 1+g.optimum(request+1, taken|1<<node))
		}
	}
	return best
}

func graphOf(in *Instance) (g smallGraph) {
	for _, row := range in.Tables[0].Rows[1:] {
		request, _ := strconv.Atoi(row[0])
		node, _ := strconv.Atoi(row[1])
		g |= edgeBit(request, node)
	}
	return g
}

func TestSearchFindsTheWorstOfAllGraphsAndShrinksIt(t *testing.T) {
	fewest := slices.Repeat([]int{smallSize}, smallSize+1) // of greedy's matches, by the optimum
	for number := range 1 << (smallSize * smallSize) {
		g := smallGraph(number)
		optimum := g.optimum(0, 0)
		fewest[optimum] = min(fewest[optimum], g.greedy())
	}
	entry, err := catalogue.Find("matching")
	if err != nil {
		t.Fatal(err)
	}
	for optimum := 2; optimum <= smallSize; optimum++ {
		found, err := Search(t.Context(), Options{
			Entry: entry, Scenario: config.ParseValue(`{problem="matching", policies=["greedy"]}`, config.Origin{}),
			Optimum: float64(optimum), Size: smallSize, Effort: 0.02, Seed: 1, Workers: 2,
		})
		if err != nil {
			t.Fatal(err)
		}
		isWorst := func(g smallGraph) bool { return g.optimum(0, 0) == optimum && g.greedy() == fewest[optimum] }
		g := graphOf(found.Instance)
		if !found.Exact || !isWorst(g) {
			t.Errorf("with an optimum of %d, greedy can get %d, but it finds %v", optimum, fewest[optimum], found.Instance.Tables)
		}
		for edge := smallGraph(1); edge != 0; edge <<= 1 {
			if g&edge != 0 && isWorst(g&^edge) {
				t.Errorf("%v has an edge to spare", found.Instance.Tables)
			}
		}
	}
}
