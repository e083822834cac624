package policies_test

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// Each case has the ratio that each policy shows, to three places, or 0 for none.
func TestGuaranteesAreShownOnlyWhereProven(t *testing.T) {
	type ratios map[string]float64
	const (
		triangle = `instance.family={name="upper-triangular",n=4}`
		weighted = `instance.family={name="upper-triangular",n=4,weighted=true}`
		many     = " instance.count=25 arrivals.process="
	)
	for _, c := range []struct {
		problem, settings, rows string
		want                    ratios
	}{
		{"matching", triangle, "", ratios{"greedy": .5, "random": .5, "ranking": .632, "balance": .5, "balance-swor": .513, "balance-ocs": .593, "min-degree": .5}},
		{"matching", triangle + " arrivals.process=permutation instance.capacity=2", "", ratios{"greedy": .632, "balance": .556, "ranking": .632}},
		{"matching", triangle + " arrivals.process=permutation", "", ratios{"ranking": .696}},
		{"matching", triangle + " arrivals.process=iid", "", ratios{"ranking": .696}},
		{"matching", triangle + " arrivals.process=poisson", "", ratios{"ranking": .696}},
		{"matching", weighted + " arrivals.process=permutation", "", ratios{"ranking": .632}},
		{"matching", weighted + " arrivals.process=permutation instance.capacity=2", "", ratios{"greedy": .5, "random": 0, "ranking": .632, "balance": 0, "balance-swor": 0, "balance-ocs": 0, "min-degree": 0}},
		{"matching", "", "type,node,capacity a,x,2 a,y,3", ratios{"balance": .5}},
		{"matching", "arrivals.adversary=retire-least-loaded", "", ratios{"greedy": .5, "random": .5, "ranking": 0, "balance-swor": 0, "balance-ocs": 0}},

		{"matching", triangle + many + "iid", "", ratios{
			"jaillet-lu": .729, "jaillet-lu:fallback=true": .729, "jaillet-lu-weighted": .725, "jaillet-lu-weighted:modified=false": .682, "jaillet-lu-general": .706,
			"feldman": .670, "bahmani-kapralov": .699, "manshadi": 0, "correlated:fallback=true": .711, "top-half": .706, "swor": .707, "poisson-ocs": .716,
			"regularized-greedy": .632, "swor:fallback=true": 0, "swor:samples=999": 0, "swor:samples=1000": .707,
		}},
		{"matching", weighted + many + "poisson", "", ratios{"jaillet-lu": 0, "jaillet-lu-weighted": .725, "jaillet-lu-general": 0, "feldman": 0, "swor:samples=1000": 0}},
		{"matching", triangle + " instance.rate=25" + many + "permutation", "", ratios{"jaillet-lu": 0, "swor:samples=1000": 0}},
		{"matching", triangle + " arrivals.process=iid", "", ratios{
			"brubach": .7299, "brubach:fallback=true": .7299, "lu-conjecture": 0, "lu-conjecture:pairs=node": 0, "manshadi:plan=natural": 0, "poisson-ocs:plan=natural": 0,
			"correlated:plan=natural": .711, "top-half:plan=natural": .706, "swor:plan=natural": .707, "regularized-greedy:plan=natural": .632, "swor:plan=natural:fallback=true": 0,
		}},
		{"matching", triangle + " arrivals.process=iid arrivals.count=2", "", ratios{"swor:plan=natural": .7063}},
		{"matching", weighted + " arrivals.process=iid arrivals.count=96", "", ratios{"brubach": 0, "jaillet-lu-weighted": 0}},
		{"matching", weighted + " arrivals.process=iid arrivals.count=100", "", ratios{"brubach": .7299, "jaillet-lu-weighted": .725}},
		{"matching", weighted + " arrivals.process=poisson", "", ratios{"brubach": .7299, "swor:plan=natural": 0}},
		{"matching", triangle + " arrivals.process=iid arrivals.noise=0.5", "", ratios{"brubach": 0, "swor:plan=natural": 0}},
		{"matching", triangle + " instance.rate=1 arrivals.process=permutation", "", ratios{"brubach": 0, "swor:plan=natural": 0}},
		{"matching", triangle + " arrivals.process=iid arrivals.count=99", "", ratios{"jaillet-lu-general": 0}},
		{"matching", triangle + " arrivals.process=iid arrivals.count=2", "", ratios{"swor:samples=1000": 0, "swor:samples=2000": .707}},

		// Here c = 1/4, so the primal-dual's C is 1.25⁴.
		{"adwords", "", "type,node,bid,budget a,x,1,8 b,x,2,8", ratios{
			"greedy": .375, "greedy:short=clip": .5, "greedy:short=fake": .375, "balance": 0, "ranking": 0,
			"msvv": .362, "msvv:short=fake": .417, "primal-dual": .390, "primal-dual:short=fake": .443,
		}},
		{"adwords", "", "type,node,bid,budget a,x,2,8 b,x,2,8", ratios{"ranking": .632}},
		{"adwords", "", "type,node,bid,budget a,x,2,7", ratios{"ranking": 0}},
		{"adwords", "", "type,node,bid,budget a,x,3,3 a,y,2,3", ratios{"greedy:short=clip": .5}},
		// The LP splits the request and gets 3, where any policy gets 1.
		{"adwords", "", "type,node,bid,budget a,x,3,1 a,y,3,1 a,z,3,1", ratios{"greedy:short=clip": 0, "greedy:short=fake": 0, "msvv:short=clip": 0, "primal-dual:short=fake": 0}},

		{"assignment", "", "type,node,bid,budget,stock a,x,1,8,4", ratios{"greedy": .375, "primal-dual": .235, "primal-dual:update=exponential": 0}},
		{"assignment", "", "type,node,bid,budget,stock a,x,3,8,4", ratios{"greedy": .125, "primal-dual": 0}},
		{"assignment", "instance.fractional=true", "type,node,bid,budget,stock a,x,3,8,4", ratios{"greedy": .5, "primal-dual": .5, "primal-dual:update=exponential": 0}},
		// Here u/v = 1/2, and the rescaled problem has c = 1/4.
		{"assignment", "", "type,node,bid,usage,budget,stock a,x,1,2,16,99 b,x,2,8,16,99", ratios{"greedy": 0, "primal-dual": 0, "greedy:rescale=true": .1875, "primal-dual:rescale=true": .118}},

		{"rewards", triangle, "", ratios{"greedy": .5, "ranking": .572, "balance": .5}},
		{"rewards", triangle + " instance.probability=0.01", "", ratios{"balance": .576}},
		{"rewards", triangle + " instance.probability=0.01 instance.benchmark=s-opt", "", ratios{"greedy": .5, "ranking": .632, "balance": .613}},
		{"rewards", triangle + " instance.outcomes=budgets", "", ratios{"greedy": 0, "ranking": 0, "balance": 0}},
		{"rewards", "", "type,node,probability a,x,.001 a,y,.002", ratios{"greedy": 0, "ranking": 0, "balance": 0}},

		{"failure-aware", "", "type,node,probability a,x,.5 b,y,.5", ratios{"greedy": .5, "random": .75, "ranking": .632}},
		{"failure-aware", "", "type,node,probability a,x,.5 b,y,.5 c,y,.4", ratios{"greedy": .5, "random": 0, "ranking": 0}},
		{"failure-aware", "", "type,node,probability,capacity a,x,.5,1 b,y,.5,2", ratios{"ranking": 0}},
		{"failure-aware", triangle + " instance.picks=2", "", ratios{"greedy": .5, "ranking": 0}},
		{"failure-aware", "benchmark=lp", "type,node,probability a,x,.5 b,y,.5", ratios{"greedy": .5, "random": 0, "ranking": 0}},
		{"failure-aware", triangle + " benchmark=lp instance.picks=2", "", ratios{"greedy": 0}},
		{"failure-aware", "arrivals.adversary=same-node", "", ratios{"greedy": .5, "random": 0, "ranking": 0}},
	} {
		settings := append(strings.Fields(c.settings), "problem="+c.problem, "replications=1")
		if c.rows != "" {
			settings = append(settings, edges(t, c.rows))
		}
		labels := slices.Sorted(maps.Keys(c.want))
		for _, row := range play(t, nil, append(settings, "policies="+strings.Join(labels, ","))...).Rows {
			got := 0.0
			if row.Guarantee != nil {
				got = *row.Guarantee
			}
			if math.Abs(got-c.want[row.Policy]) > 0.0005 {
				t.Errorf("%s %s with %s%s: %v, want %v", c.problem, row.Policy, c.settings, c.rows, got, c.want[row.Policy])
			}
		}
	}
}

// These types hardly ever compete, so the optimum matches nearly every request. But a
// type comes up in 1,000 samples with the probability 1 − 1/e, and is dropped otherwise.
func TestTypesTooRareForTheSamples(t *testing.T) {
	r := play(t, nil, "problem=matching", "policies=swor:samples=1000", "replications=2000",
		`instance.family={name="four-cycles", n=1000}`, "arrivals.process=iid", "arrivals.count=1")
	if row := r.Rows[0]; row.Guarantee != nil || *row.RatioHigh > 0.707 || !strings.Contains(strings.Join(r.Facts[0], "\n"), "no guarantee is shown") {
		t.Errorf("the ratio is %v, a guarantee is shown: %v, and the facts are %q", *row.Ratio, row.Guarantee != nil, r.Facts[0])
	}
}

// One request reaches a heavy node and a light one, and takes the light one about a third of the time.
func TestOneArrivalIsTooFewForTheWeightedLimit(t *testing.T) {
	r := play(t, nil, "problem=matching", "policies=jaillet-lu-weighted,jaillet-lu-weighted:modified=false,brubach", "replications=50000",
		edges(t, "type,node,weight a,x,1 a,y,0.001"), "arrivals.process=iid")
	for i, limit := range []float64{0.725, 0.682, 0.7299} {
		if row := r.Rows[i]; row.Guarantee != nil || *row.RatioHigh > limit || !strings.Contains(strings.Join(r.Facts[0], "\n"), "needs 100 arrivals") {
			t.Errorf("%s has the ratio %v, a guarantee is shown: %v, and the facts are %q", row.Policy, *row.Ratio, row.Guarantee != nil, r.Facts[0])
		}
	}
}

// The exact price of x is 0.4. If the samples put it above 0.402, both types take their other node, and earn 0.398 of 0.8.
func TestSampledPricesCanFallJustShortOfHalf(t *testing.T) {
	instance, short := edges(t, "type,node,value a,x,1 a,y,0.598 b,x,0.6 b,z,0.198"), 0
	for seed := range 40 {
		r := play(t, nil, "problem=weighted-matching", "policies=fixed-prices:samples=2000", "replications=10",
			instance, "arrivals.process=iid", "arrivals.count=1", "seed="+strconv.Itoa(seed))
		if math.Abs(r.Rows[0].Benchmark-r.Rows[0].Value-0.402) < 1e-9 {
			short++
		}
		if !strings.Contains(strings.Join(r.Facts[0], "\n"), "may fall just short") {
			t.Fatalf("the facts are %q", r.Facts[0])
		}
	}
	if short == 0 {
		t.Error("no seed falls short, so the remark may be out of date")
	}
}
