package policies_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies"
)

// csvFile writes rows, which spaces separate, and gives the file's path.
func csvFile(t *testing.T, rows string) string {
	t.Helper()
	return testkit.File(t, "table.csv", strings.ReplaceAll(rows, " ", "\n")+"\n")
}

// exactMean gives the mean of a study's only policy over every case.
func exactMean(t *testing.T, s *trials.Study, mostCases int) (point.Mean, error) {
	t.Helper()
	r, err := point.NewRunner(s.Point, point.RunnerOptions{Context: t.Context(), Workers: 1, Enumerate: true})
	if err != nil {
		return point.Mean{}, err
	}
	return r.Expect(0, mostCases)
}

// simulatedMean gives the mean of a study's only policy, and its standard error.
func simulatedMean(t *testing.T, s *trials.Study, runs int) (mean, standardError float64) {
	t.Helper()
	var block store.Block
	for replication := range runs {
		if err := s.Replicate(replication, &block, nil); err != nil {
			t.Fatal(err)
		}
	}
	var values []float64
	for _, run := range block.Runs {
		values = append(values, run.Value)
	}
	mean, deviation := stat.MeanStdDev(values, nil)
	return mean, deviation / math.Sqrt(float64(runs))
}

func TestExactMeansAgreeWithSimulation(t *testing.T) {
	edges := func(rows string) string { return "instance.edges=" + csvFile(t, rows) }
	bids := func(a, b, budget int) string {
		return edges(fmt.Sprintf("type,node,bid,budget a,x,%d,%d a,y,%d,2 b,x,%[1]d, c,y,%[3]d, c,z,%[1]d,2", a, budget, b))
	}
	chances := edges("type,node,probability a,x,0.9 a,y,0.3 a,z,0.5 b,x,0.6 c,y,0.2 c,x,1")
	scenarios := []struct {
		problem, name string
		settings      []string
		refused       string
	}{
		{"matching", "equal weights", []string{edges("type,node a,x a,y a,z b,x c,y c,x")}, ""},
		{"matching", "weights", []string{edges("type,node,weight,capacity,count a,x,3,1,2 a,y,1,2, a,z,2,1, b,x,,,1")}, "ranking"},
		{"adwords", "equal bids", []string{bids(2, 2, 2)}, "ola dpa dpad"},
		{"adwords", "a short bidder", []string{bids(2, 2, 3)}, "ranking ola dpa dpad"},
		{"adwords", "unequal bids", []string{bids(2, 1, 2)}, "ranking ola dpa dpad"},
		{"assignment", "stock", []string{bids(2, 1, 2), "instance.stock=3"}, "ola dpa dpad"},
		{"rewards", "coins", []string{chances}, ""},
		{"rewards", "budgets", []string{chances, "instance.outcomes=budgets"}, "greedy ranking balance"},
		{"failure-aware", "one pick", []string{chances}, ""},
		{"weighted-matching", "values", []string{edges("type,node,value,count a,x,5,2 a,y,3, b,x,9,1 b,z,1,")}, ""},
		{"allocation", "one leg", []string{"instance.options=" + csvFile(t, "type,value,seat,count a,2,1,3 b,5,1,1"), "instance.capacity=2"}, "ola dpa dpad ola-heterogeneous fia randomized-lp"},
		{"routing", "a line", []string{"instance={family={name='uniform', n=2, max_penalty=0.7, dimensions=1}}"}, ""},
		{"dispatch", "a city", []string{"instance={family={name='city', n=2, blocks=3, duration=900}, vehicles=1}"}, ""},
	}
	tried := map[string]bool{}
	for _, c := range scenarios {
		var refused []string
		for _, row := range policies.Catalogue() {
			if row.Problem != c.problem {
				continue
			}
			s, err := trials.Load(nil, slices.Concat(c.settings, []string{"problem=" + c.problem, "policies=" + row.Name, "arrivals.process=iid"})...)
			if err != nil {
				t.Logf("%s, %s: %v", c.problem, c.name, err) // it must then fit another scenario
				continue
			}
			tried[row.Problem+" "+row.Name] = true
			exact, err := exactMean(t, s, 1_000_000)
			if _, continuous := errors.AsType[fault.NotFinite](err); continuous {
				refused = append(refused, row.Name)
				continue
			}
			if err != nil {
				t.Errorf("%s, %s, %s: %v", c.problem, c.name, row.Name, err)
				continue
			}
			runs := 4000
			if exact.Runs <= 4 { // routing and dispatch, whose runs are slow
				runs = 300
			}
			mean, standardError := simulatedMean(t, s, runs)
			if math.Abs(mean-exact.Value) > 4*standardError+1e-9 {
				t.Errorf("%s, %s, %s: exactly %v, but simulated %v ± %v", c.problem, c.name, row.Name, exact.Value, mean, standardError)
			}
		}
		if got := strings.Join(refused, " "); got != c.refused {
			t.Errorf("%s, %s: refused %q, want %q", c.problem, c.name, got, c.refused)
		}
	}
	for _, row := range policies.Catalogue() {
		if !tried[row.Problem+" "+row.Name] {
			t.Errorf("%s %s fits no scenario", row.Problem, row.Name)
		}
	}
}
