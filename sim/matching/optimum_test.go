package matching_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

// A smallCase is an instance and a sequence that brute force can solve.
type smallCase struct {
	neighbours [][]int
	weights    []float64
	capacities []int
	types      []int32 // of the requests
}

func drawCase(t *rapid.T) smallCase {
	n := rapid.IntRange(1, 4).Draw(t, "nodes")
	c := smallCase{
		weights:    rapid.SliceOfN(rapid.SampledFrom([]float64{1, 1, 1, 0, 0.3, 7}), n, n).Draw(t, "weights"),
		capacities: rapid.SliceOfN(rapid.IntRange(0, 3), n, n).Draw(t, "capacities"),
		neighbours: rapid.SliceOfN(rapid.SliceOfN(rapid.IntRange(0, n-1), 1, 5), 1, 4).Draw(t, "neighbours"),
	}
	c.types = rapid.SliceOfN(rapid.Int32Range(0, int32(len(c.neighbours)-1)), 1, 7).Draw(t, "arrivals")
	return c
}

// best tries every decision on these requests.
func (c smallCase) best(types []int32, spare []int) float64 {
	if len(types) == 0 {
		return 0
	}
	value := c.best(types[1:], spare)
	for v := range spare {
		if spare[v] > 0 && slices.Contains(c.neighbours[types[0]], v) {
			spare[v]--
			value = max(value, c.weights[v]+c.best(types[1:], spare))
			spare[v]++
		}
	}
	return value
}

// A script is a policy that repeats the decisions of a trace.
type script struct {
	greedy.Matching
	nodes []int
}

func (s *script) record(e *online.Event) {
	switch e.Kind {
	case events.Assign:
		node, _ := strconv.Atoi(e.Target)
		s.nodes = append(s.nodes, node)
	case events.Reject:
		s.nodes = append(s.nodes, matching.Reject)
	}
}

func (s *script) Match(*matching.Market, matching.Request) int {
	node := s.nodes[0]
	s.nodes = s.nodes[1:]
	return node
}

// The world then plays the traced solution, so it must be legal, and must give the same events.
func TestTheOptimumAgainstBruteForce(t *testing.T) {
	testkit.Property(t, "1000", func(t *rapid.T) {
		c := drawCase(t)
		want := c.best(c.types, slices.Clone(c.capacities))
		in, err := matching.NewInstance(c.neighbours, c.weights, c.capacities)
		if err != nil {
			t.Fatal(err)
		}
		policy := new(script)
		trial, err := online.NewTrial(matching.Definition, in, matching.Policy(policy), online.TrialOptions{})
		if err != nil {
			t.Fatal(err)
		}
		requests := online.SequenceOf(c.types...)
		var solved, played []string
		benchmark, err := trial.Solve(requests, func(e *online.Event) {
			policy.record(e)
			solved = append(solved, fmt.Sprint(*e))
		})
		if err != nil || !testkit.Close(benchmark.Value, want) {
			t.Fatalf("got %v and %v, want %v", benchmark.Value, err, want)
		}
		result, err := trial.Play(requests, 0, func(e *online.Event) { played = append(played, fmt.Sprint(*e)) })
		if err != nil || result.Value != benchmark.Value || !slices.Equal(solved, played) {
			t.Fatalf("the solution %q of %v plays as %q, for %v: %v", solved, benchmark.Value, played, result.Value, err)
		}
	})
}

// settings writes the case's tables into a folder.
func (c smallCase) settings(t *rapid.T, dir string) (settings []string) {
	nodes, edges, arrivals := "node,weight,capacity\n", "type,node\n", ""
	for v, weight := range c.weights {
		nodes += fmt.Sprintf("%d,%v,%d\n", v, weight, c.capacities[v])
	}
	for typ, neighbours := range c.neighbours {
		for _, v := range neighbours {
			edges += fmt.Sprintf("%d,%d\n", typ, v)
		}
	}
	for _, typ := range c.types {
		arrivals += fmt.Sprintln(typ)
	}
	for key, table := range map[string]string{"instance.nodes": nodes, "instance.edges": edges, "arrivals.file": arrivals} {
		path := filepath.Join(dir, key+".txt")
		if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
			t.Fatal(err)
		}
		settings = append(settings, key+"="+path)
	}
	return settings
}

// This goes through tables, so it holds the loader and the catalogue's guarantees to brute force too.
func TestPoliciesLieBetweenTheirGuaranteesAndTheOptimum(t *testing.T) {
	dir := t.TempDir()
	testkit.Property(t, "1000", func(t *rapid.T) {
		c := drawCase(t)
		best := c.best(c.types, slices.Clone(c.capacities))
		study := trials.Open(t, append(c.settings(t, dir), "problem=matching", "policies=greedy,balance,min-degree,random")...)
		runs, err := study.Trace(0)
		if err != nil {
			t.Fatal(err)
		}
		for _, run := range runs {
			if !testkit.Close(run.Benchmark, best) || run.Value > best+1e-9 || run.Value < run.Guarantee*best-1e-9 {
				t.Fatalf("%+v, but the optimum is %v", run.Run, best)
			}
		}
	})
}
