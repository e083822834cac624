package matching_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

func TestNewInstanceNamesWhatIsWrong(t *testing.T) {
	for want, c := range map[string]smallCase{
		"there are no nodes":                                              {neighbours: [][]int{{0}}},
		"there are 2 weights, but 1 capacities":                           {weights: []float64{1, 1}, capacities: []int{1}},
		"the weight of node 1 must be a finite number, 0 or more, not -1": {weights: []float64{1, -1}},
		"not NaN":  {weights: []float64{math.NaN()}},
		"not +Inf": {weights: []float64{math.Inf(1)}},
		"the capacity of node 0 must be a whole number from 0 to 1000000000, not -2": {capacities: []int{-2}},
		"not 1000000001": {capacities: []int{1_000_000_001}},
		"type 1 has the neighbour 1, but the nodes are 0 to 0": {neighbours: [][]int{{0}, {1}}, capacities: []int{1}},
		"type 0 has the neighbour -1":                          {neighbours: [][]int{{-1}}, capacities: []int{1}},
	} {
		_, err := matching.NewInstance(c.neighbours, c.weights, c.capacities)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// evaluate gives the value of greedy and the optimum.
func evaluate(t testing.TB, in *matching.Instance, requests online.Sequence) (value, optimum float64) {
	trial, err := online.NewTrial(matching.Definition, in, matching.Policy(new(greedy.Matching)), online.TrialOptions{})
	if err != nil {
		t.Fatal(err)
	}
	result, err := trial.Play(requests, 0, nil)
	if err != nil {
		t.Fatal(err)
	}
	benchmark, err := trial.Solve(requests, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result.Value, benchmark.Value
}

func TestAnInstanceKeepsNoneOfItsArguments(t *testing.T) {
	neighbours, weights := [][]int{{1, 0}, {1}}, []float64{2, 3}
	in, err := matching.NewInstance(neighbours, weights, nil)
	if err != nil {
		t.Fatal(err)
	}
	if neighbours[0][0] != 1 {
		t.Error("it sorted the caller's neighbours")
	}
	clear(neighbours[0])
	clear(weights)
	value, optimum := evaluate(t, in, online.SequenceOf(0, 1, 2)) // type 2 is past the graph's
	if value != 3 || optimum != 5 {
		t.Errorf("got %v of %v, want 3 of 5", value, optimum)
	}
}

// BenchmarkSmallInstance is one step of a search over instances: it builds one, plays it and solves it.
func BenchmarkSmallInstance(b *testing.B) {
	neighbours := [][]int{{0, 1, 2}, {0, 1}, {0}}
	requests := online.SequenceOf(0, 1, 2)
	for name, weights := range map[string][]float64{"equal": {1, 1, 1}, "weighted": {3, 2, 1}} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				in, err := matching.NewInstance(neighbours, weights, nil)
				if err != nil {
					b.Fatal(err)
				}
				evaluate(b, in, requests)
			}
		})
	}
}
