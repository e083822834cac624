package worst

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hindsight/hindsight/sim/online"
)

var (
	plainGraph = online.SearchSpace{Edges: online.SearchTable{Key: "instance.edges"}}
	everyRange = online.SearchSpace{
		Keys:     []online.Range{{Name: "picks", Min: 1, Max: 2, Integer: true}},
		Requests: online.SearchTable{Key: "instance.types", Columns: []online.Range{{Name: "release", Max: 2, Time: true}}},
		Nodes:    online.SearchTable{Key: "instance.nodes", Columns: []online.Range{{Name: "budget", Min: 0.5, Max: 3, Infinite: true}}},
		Edges:    online.SearchTable{Key: "instance.edges", Columns: []online.Range{{Name: "bid", Min: -1, Max: 1}}},
	}
)

// walk visits a chain of neighbours.
func walk(space online.SearchSpace, visit func(*candidate)) {
	random := rand.New(rand.NewPCG(1, 1))
	c := newLayout(space, 3).random(random)
	for range 5000 {
		visit(c)
		c = c.neighbour(random)
	}
}

// Scores are remembered by key, so two instances that shared one would share a score.
func TestKeysAreEqualExactlyWhereTablesAre(t *testing.T) {
	for _, space := range []online.SearchSpace{plainGraph, everyRange} {
		tablesOf, keyOf := map[string]string{}, map[string]string{}
		walk(space, func(c *candidate) {
			key, tables := c.key(), fmt.Sprint(*c.instance())
			if other, seen := tablesOf[key]; seen && other != tables {
				t.Fatalf("one key stands for\n%s\nand\n%s", other, tables)
			}
			if other, seen := keyOf[tables]; seen && other != key {
				t.Fatalf("two keys stand for\n%s", tables)
			}
			tablesOf[key], keyOf[tables] = tables, key
		})
		if len(keyOf) < 100 {
			t.Errorf("the walk meets only %d instances", len(keyOf))
		}
	}
}

func TestNeighboursStayWithinTheirRanges(t *testing.T) {
	walk(everyRange, func(c *candidate) {
		for i, v := range c.numbers {
			r := c.ranges[i]
			within := r.Min <= v && v <= r.Max && (!r.Integer || v == math.Trunc(v))
			if !within && (!r.Infinite || !math.IsInf(v, 1)) {
				t.Fatalf("%s is %v", r.Name, v)
			}
		}
	})
}
