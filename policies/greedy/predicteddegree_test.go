package greedy_test

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
)

// An independent program gets these from 100 runs, to within about 0.003.
func TestMinPredictedDegreeOnRealGraphs(t *testing.T) {
	for graph, want := range map[string]float64{"socfb-Caltech36.txt": 0.931, "bio-CE-GN.txt": 0.947, "econ-beause.txt": 0.958} {
		row := scenarios.Run(t, "problem=matching", "policies=min-predicted-degree", "arrivals.process=iid", "replications=300",
			"instance.edges="+testkit.Shared(t, "data/graphs/"+graph)).Rows[0]
		if math.Abs(*row.Ratio-want) > 0.003 {
			t.Errorf("%s: got %v, want %v", graph, *row.Ratio, want)
		}
	}
}

// With equal predictions it is Ranking, whose mean on the 4-triangle is 67/24. Ties by number would give 2.
func TestMinPredictedDegreeBreaksTiesAtRandom(t *testing.T) {
	history := scenarios.Lines(t, "past.csv", "type", "0")
	row := scenarios.Run(t, "problem=matching", "policies=min-predicted-degree", "instance.family={name='upper-triangular', n=4}",
		"arrivals.history="+history, "replications=20000").Rows[0]
	if math.Abs(row.Value-67.0/24) > 4*(*row.ValueHigh-row.Value)/1.96 {
		t.Errorf("got %v", row.Value)
	}
}
