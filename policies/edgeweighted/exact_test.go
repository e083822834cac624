package edgeweighted_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/sim/online"
)

// market has a row of values for each type. A 0 is no edge.
func market(t *testing.T, values [][]float64, settings ...string) []string {
	lines := []any{"type,node,value"}
	for typ, row := range values {
		for node, v := range row {
			if v > 0 {
				lines = append(lines, fmt.Sprintf("%d,%d,%v", typ, node, v))
			}
		}
	}
	return append([]string{"problem=weighted-matching", "instance.edges=" + scenarios.Lines(t, "edges.csv", lines...)}, settings...)
}

var fiveTypes = [][]float64{{16, 9, 0}, {13, 0, 4}, {0, 11, 7}, {6, 3, 0}, {21, 0, 0}}

func sequenceOf(types []int) online.Sequence {
	var typed []int32
	for _, typ := range types {
		typed = append(typed, int32(typ))
	}
	return online.SequenceOf(typed...)
}

// meanOver gives the first policy's mean value over sequences, and the mean optimum.
func meanOver(t *testing.T, sequences [][]int, settings []string) (value, optimum float64) {
	t.Helper()
	trial := trials.Open(t, settings...).Trial(0)
	for replication, types := range sequences {
		result, err := trial.Play(sequenceOf(types), replication, nil)
		if err != nil {
			t.Fatal(err)
		}
		best, err := trial.Solve(sequenceOf(types), nil)
		if err != nil {
			t.Fatal(err)
		}
		value += result.Value / float64(len(sequences))
		optimum += best.Value / float64(len(sequences))
	}
	return value, optimum
}

func everyOrder(n int) [][]int { return combin.Permutations(n, n) }

func everyDraw(types, n int) [][]int { return combin.Cartesian(slices.Repeat([]int{types}, n)) }

// The values are those of an independent program.
func TestExactMeansOnFiveTypes(t *testing.T) {
	for _, c := range []struct {
		policy, setting string
		sequences       [][]int
		value, optimum  float64
	}{
		{"greedy", "instance.disposal=true", everyOrder(5), 425.0 / 12, 37},
		{"greedy", "arrivals.process=permutation", everyOrder(5), 539.0 / 20, 37},
		{"secretary", "arrivals.process=permutation", everyOrder(5), 2803.0 / 120, 37},
		{"marginal-prices", "arrivals.process=iid", everyDraw(5, 5), 29.71392, 33.3472},
		{"fixed-prices", "arrivals.process=iid", everyDraw(5, 5), 29.38336, 33.3472},
	} {
		value, optimum := meanOver(t, c.sequences, market(t, fiveTypes, "policies="+c.policy, c.setting))
		if !testkit.Close(value, c.value) || !testkit.Close(optimum, c.optimum) {
			t.Errorf("%s with %s: got %v of %v, want %v of %v", c.policy, c.setting, value, optimum, c.value, c.optimum)
		}
	}
}

// nearMean checks a simulated mean, to 4 standard errors.
func nearMean(t *testing.T, want float64, replications int, settings []string) {
	t.Helper()
	row := scenarios.Run(t, append(settings, fmt.Sprint("replications=", replications), "benchmark=none")...).Rows[0]
	if math.Abs(row.Value-want) > 4*(*row.ValueHigh-row.Value)/1.96 {
		t.Errorf("%s: got %v, up to %v, want %v", row.Policy, row.Value, *row.ValueHigh, want)
	}
}

func TestSuggestedOnFiveTypes(t *testing.T) {
	nearMean(t, 24.87584, 100_000, market(t, fiveTypes, "policies=suggested", "arrivals.process=iid"))
}

// On K₂,₂ the second matching equals the first with probability 1 − 1/e. Under Poisson arrivals, an
// edge is used with probability 0.63212 if it is in both, 0.58083 if only in the first, and 0.14850 if only in the second.
func TestHaeuplerUsesEachEdgeAsItsAnalysisSays(t *testing.T) {
	same := 1 - 1/math.E
	want := 2 * (same*4*0.63212 + (1-same)*(4*0.58083+3*0.14850))
	nearMean(t, want, 200_000, market(t, [][]float64{{4, 3}, {3, 4}}, "policies=haeupler", "arrivals.process=poisson"))
}

// A type of rate 2 and a node of capacity 2 are K₂,₂ again, but its second matching is either one with equal chances.
func TestHaeuplerSplitsRatesAndCapacities(t *testing.T) {
	want := 2 * (0.63212 + 0.58083 + 0.14850) / 2
	nearMean(t, want, 200_000, market(t, [][]float64{{1}}, "policies=haeupler", "arrivals.process=poisson", "instance.count=2", "instance.capacity=2"))
}

func TestDisposalOnTwoNodes(t *testing.T) {
	values := [][]float64{{4, 3}, {4, 3}, {5, 0}, {5, 0}, {0, 2}}
	runs := scenarios.Traced(t, 1, market(t, values, "policies=greedy,exponential", "instance.capacity=2", "instance.disposal=true")...)
	if runs[0].Value != 12 || runs[1].Value != 15 || runs[0].Benchmark != 16 {
		t.Errorf("greedy gets %v and exponential %v, of %v", runs[0].Value, runs[1].Value, runs[0].Benchmark)
	}
}

// With one value far above the rest, the ratio is the chance of getting the best.
func TestSecretaryWithOneNodeIsTheClassicalRule(t *testing.T) {
	for n, want := range map[int]float64{4: 11.0 / 24, 6: 2.0 / 6 * (1.0/2 + 1.0/3 + 1.0/4 + 1.0/5)} {
		values := [][]float64{{1e12}}
		for typ := 1; typ < n; typ++ {
			values = append(values, []float64{float64(typ)})
		}
		value, best := meanOver(t, everyOrder(n), market(t, values, "policies=secretary", "arrivals.process=permutation"))
		if !testkit.Close(value/best, want) {
			t.Errorf("%d values: got %v, want %v", n, value/best, want)
		}
	}
}

// Three values are uniform on [0, 1], in steps of 1/30. A threshold rule earns Σ (chance of getting that far)·(1 − t²)/2.
func TestProphetWithUniformValues(t *testing.T) {
	var values [][]float64
	for k := range 30 {
		values = append(values, []float64{(float64(k) + 0.5) / 30})
	}
	earns := func(thresholds ...float64) (sum float64) {
		for _, threshold := range slices.Backward(thresholds) {
			threshold = math.Round(threshold*30) / 30
			sum = (1-threshold*threshold)/2 + threshold*sum
		}
		return sum
	}
	// The LP offers the top third, whose mean is 5/6. The fixed price is half the mean maximum, 3/4.
	const second = 5.0 / 18
	for policy, want := range map[string]float64{"marginal-prices": earns(second+(5.0/6-second)/3, second, 0), "fixed-prices": earns(0.375, 0.375, 0.375)} {
		value, best := meanOver(t, everyDraw(30, 3), market(t, values, "policies="+policy, "arrivals.process=iid", "arrivals.count=3"))
		if !testkit.Close(value, want) || value > 89.0/128 || math.Abs(best-0.75) > 1e-3 {
			t.Errorf("%s: got %v of %v, want %v", policy, value, best, want)
		}
	}
}

func randomValues(r *rand.Rand, types, nodes int) (values [][]float64) {
	for range types {
		row := make([]float64, nodes)
		for node := range row {
			row[node] = float64(r.IntN(2)) * math.Pow(1.5, float64(r.IntN(8)))
		}
		row[r.IntN(nodes)] = math.Pow(1.5, float64(r.IntN(8)))
		values = append(values, row)
	}
	return values
}

func TestGuaranteesWithDisposalHoldInEveryOrder(t *testing.T) {
	r, greedyFallsShort := rand.New(rand.NewPCG(1, 1)), false
	for range 60 {
		capacity := 1 + r.IntN(2)
		study := trials.Open(t, market(t, randomValues(r, 5, 2), "policies=greedy,exponential", "instance.disposal=true", fmt.Sprint("instance.capacity=", capacity))...)
		for _, order := range everyOrder(5) {
			best, _ := study.Trial(0).Solve(sequenceOf(order), nil)
			greedy, _ := study.Trial(0).Play(sequenceOf(order), 0, nil)
			exponential, _ := study.Trial(1).Play(sequenceOf(order), 0, nil)
			if greedy.Value < best.Value/2 || exponential.Value < best.Value*[]float64{0.5, 5.0 / 9}[capacity-1] {
				t.Fatalf("greedy gets %v and exponential %v, of %v", greedy.Value, exponential.Value, best.Value)
			}
		}
	}
	// Greedy fills the shared node with two requests, and then gains nothing from two that have no other.
	for _, run := range scenarios.Traced(t, 1, market(t, [][]float64{{1, 1}, {1, 1}, {1, 0}, {1, 0}}, "policies=greedy", "instance.disposal=true", "instance.capacity=2")...) {
		greedyFallsShort = run.Value < run.Benchmark*5/9
	}
	if !greedyFallsShort {
		t.Error("greedy meets the guarantee of exponential weighting on its tight example")
	}
}

func TestSecretaryKeepsItsGuaranteeAmongTies(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 20 {
		value, best := meanOver(t, everyOrder(6), market(t, randomValues(r, 6, 1+r.IntN(3)), "policies=secretary", "arrivals.process=permutation"))
		if value < best*(1/math.E-1.0/6) {
			t.Errorf("it gets %v of %v", value, best)
		}
	}
	// Six equal requests: the k-th is the optimum's with chance 1/k, so one of the last four is with chance 2/3.
	nearMean(t, 2.0/3, 20_000, market(t, [][]float64{{1}}, "policies=secretary", "arrivals.process=permutation", "instance.count=6"))
}
