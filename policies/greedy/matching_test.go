package greedy_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
)

// A rule gives the free neighbours out of which a policy draws one. reached counts each node's requests so far.
type rule func(free []int, weights, reached []int) []int

// plainMean is the expected value of a rule, by recursion over its draws.
func plainMean(choose rule, requests [][]int, weights, spare, reached []int) (mean float64) {
	if len(requests) == 0 {
		return 0
	}
	var free []int
	reached = slices.Clone(reached)
	for _, node := range requests[0] {
		reached[node]++
		if spare[node] > 0 {
			free = append(free, node)
		}
	}
	if free == nil {
		return plainMean(choose, requests[1:], weights, spare, reached)
	}
	drawn := choose(free, weights, reached)
	for _, node := range drawn {
		spare[node]--
		mean += (float64(weights[node]) + plainMean(choose, requests[1:], weights, spare, reached)) / float64(len(drawn))
		spare[node]++
	}
	return mean
}

func TestExactMeansAgreeWithPlainRules(t *testing.T) {
	rules := []rule{
		func(free, weights, _ []int) []int {
			return []int{slices.MaxFunc(free, func(a, b int) int { return weights[a] - weights[b] })}
		},
		func(free, _, reached []int) []int {
			return []int{slices.MinFunc(free, func(a, b int) int { return reached[a] - reached[b] })}
		},
		func(free, _, _ []int) []int { return free },
	}
	const nodes = 4
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		weights, spare := make([]int, nodes), make([]int, nodes)
		nodeLines := []any{"node,weight,capacity"}
		for node := range nodes {
			weights[node], spare[node] = 1+random.IntN(3), 1+random.IntN(2)
			nodeLines = append(nodeLines, fmt.Sprintf("%d,%d,%d", node, weights[node], spare[node]))
		}
		requests, edgeLines := make([][]int, 5), []any{"type,node"}
		for typ := range requests {
			requests[typ] = slices.Sorted(slices.Values(random.Perm(nodes)[:1+random.IntN(3)]))
			for _, node := range requests[typ] {
				edgeLines = append(edgeLines, fmt.Sprintf("%d,%d", typ, node))
			}
		}
		result := scenarios.Run(t, "problem=matching", "policies=greedy,min-degree,random", "exact=true",
			"instance.edges="+scenarios.Lines(t, "edges.csv", edgeLines...), "instance.nodes="+scenarios.Lines(t, "nodes.csv", nodeLines...))
		for i, choose := range rules {
			if row, want := result.Rows[i], plainMean(choose, requests, weights, spare, make([]int, nodes)); !testkit.Close(row.Value, want) {
				t.Fatalf("%s gets %v, want %v, on %v with the nodes %v", row.Policy, row.Value, want, requests, nodeLines)
			}
		}
	}
}
