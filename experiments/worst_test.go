package experiments

import (
	"cmp"
	"errors"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/sim/matching"
)

// quickEffort is enough for the small cases here. The tagged tests have the larger ones.
const quickEffort = 0.02

func worstOf(t *testing.T, o WorstOptions, settings ...string) *WorstCase {
	t.Helper()
	defer debug.SetGCPercent(debug.SetGCPercent(400)) // as the command does
	o.Effort = cmp.Or(o.Effort, quickEffort)
	found, err := Worst(t.Context(), scenario(settings...), o)
	if err != nil {
		t.Fatalf("%q: %v", settings, err)
	}
	return found
}

// A worstGraph is the least ratio over all graphs of its size, from an independent enumeration.
type worstGraph struct {
	policy, process string
	size            int
	optimum, ratio  float64
}

func (g worstGraph) search(t *testing.T, effort float64, seed string) (ratio float64) {
	t.Helper()
	found := worstOf(t, WorstOptions{Size: g.size, Optimum: g.optimum, Effort: effort}, "problem=matching", "policies="+g.policy, "arrivals.process="+g.process, "seed="+seed)
	return *found.Rows[0].Ratio
}

func TestWorstFindsTheWorstSmallGraphs(t *testing.T) {
	for _, g := range []worstGraph{
		{"greedy", "adversarial", 5, 0, 0.5}, {"greedy", "adversarial", 3, 3, 2.0 / 3}, {"greedy", "adversarial", 5, 5, 0.6},
		{"ranking", "adversarial", 2, 0, 0.75}, {"ranking", "adversarial", 3, 0, 13.0 / 18}, {"ranking", "adversarial", 4, 0, 67.0 / 96},
		{"random", "adversarial", 3, 0, 13.0 / 18}, {"random", "adversarial", 4, 0, 49.0 / 72},
		{"ranking", "permutation", 2, 0, 7.0 / 8}, {"ranking", "permutation", 3, 0, 89.0 / 108},
		{"best-online", "iid", 3, 0, 12.0 / 13},
	} {
		if got := g.search(t, 0.05, "1"); !testkit.Close(got, g.ratio) {
			t.Errorf("%+v: got %v", g, got)
		}
	}
}

func comesCloseTo(t *testing.T, tight float64, problem, policy string, vary ...string) {
	t.Helper()
	found := worstOf(t, WorstOptions{Size: 2, Vary: vary, Effort: 0.08}, "problem="+problem, "policies="+policy)
	if got := *found.Rows[0].Ratio; math.Abs(got/tight-1) > 0.01 || found.BreaksGuarantee {
		t.Errorf("%s: got %v on\n%s", policy, got, found.Instance())
	}
}

func TestWorstComesCloseToTightRatios(t *testing.T) {
	comesCloseTo(t, 0.5, "adwords", "greedy:short=clip")
	comesCloseTo(t, 2.5, "routing", "emrin", "penalty")
}

func TestWorstIsShrunkAndRunsAgain(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out")
	found := worstOf(t, WorstOptions{Size: 4, Out: out}, "problem=adwords", "policies=greedy:short=clip", "instance.budget=1")
	edges, _ := os.ReadFile(filepath.Join(out, "edges.csv"))
	if string(edges) != "type,node,bid\n0,0,1\n0,1,1\n1,0,1\n" {
		t.Errorf("it writes\n%s", edges)
	}
	s, err := Load(filepath.Join(out, "worst.toml"))
	succeed(t, err)
	again, err := Run(t.Context(), s, Options{})
	if err != nil || asJSON(t, again.Rows) != asJSON(t, found.Rows) {
		t.Errorf("a second run gives %+v, %v", again, err)
	}
}

// Bids go up to 1, so with budgets of 2 greedy earns something. A bid of 5 would earn nothing.
func TestWorstIsNotRescaledWhereABudgetIsFixed(t *testing.T) {
	found := worstOf(t, WorstOptions{Size: 5}, "problem=adwords", "policies=greedy", "instance.budget=2")
	if *found.Rows[0].Ratio < 0.25 {
		t.Errorf("it ends on\n%s", found.Instance())
	}
}

func TestWorstDoesNotDependOnTheWorkers(t *testing.T) {
	var shown []string
	for _, workers := range []int{1, 3} {
		var text strings.Builder
		succeed(t, worstOf(t, WorstOptions{Size: 3, Workers: workers}, "problem=routing", "policies=replan").WriteText(&text))
		shown = append(shown, text.String())
	}
	if shown[0] != shown[1] {
		t.Errorf("one worker gives\n%s\nand three\n%s", shown[0], shown[1])
	}
}

// Weighted Ranking draws continuous prices. On two nodes its worst case is the triangle with equal weights.
func TestWorstReportsARandomPolicyFromFreshRuns(t *testing.T) {
	found := worstOf(t, WorstOptions{Size: 2, Vary: []string{"weight"}}, "problem=matching", "policies=ranking", "arrivals.process=poisson")
	if row := found.Rows[0]; row.RatioLow == nil || row.Replications < 100_000 || !strings.Contains(strings.Join(found.Explanation(), " "), "fresh runs") {
		t.Errorf("got %+v", row.Summary)
	}
}

func TestWorstAgainstARival(t *testing.T) {
	found := worstOf(t, WorstOptions{Size: 2, Against: "ranking"}, "problem=matching", "policies=greedy")
	if len(found.Rows) != 2 || found.Rows[0].Value != 1 || found.Rows[1].Value != 1.5 {
		t.Errorf("got %s", asJSON(t, found.Rows))
	}
}

// first takes a request's first neighbour that is free, or if careless, the first of all.
type first struct{ careless bool }

func (first) Prepare(*matching.Market) error { return nil }
func (first) Reset(*matching.Market)         {}

func (p first) Match(m *matching.Market, r matching.Request) int {
	for _, node := range r.Neighbours() {
		if m.Free(node) || p.careless {
			return node
		}
	}
	return matching.Reject
}

func TestWorstKeepsTheInstanceOfAnIllegalMove(t *testing.T) {
	out := filepath.Join(t.TempDir(), "out")
	own := []Policy{{Name: "careless", New: func() any { return first{true} }}}
	_, err := Worst(t.Context(), scenario("problem=matching"), WorstOptions{Size: 3, Out: out, Policies: own})
	if err == nil || !strings.Contains(err.Error(), "is full") || !strings.Contains(err.Error(), "worst.toml") {
		t.Fatalf("got %v", err)
	}
	s, err := Load(filepath.Join(out, "worst.toml"))
	succeed(t, err)
	if _, err := Run(t.Context(), s, Options{Policies: own}); err == nil || !strings.Contains(err.Error(), "is full") {
		t.Errorf("its scenario gives %v", err)
	}
}

func TestWorstRefusesWhatItCannotSearch(t *testing.T) {
	greedy := []string{"problem=matching", "policies=greedy"}
	for want, c := range map[string]struct {
		o        WorstOptions
		settings []string
	}{
		"--size must be":             {WorstOptions{}, greedy},
		`unknown number "wieght"`:    {WorstOptions{Size: 2, Vary: []string{"wieght"}}, greedy},
		"instance.weight fixes it":   {WorstOptions{Size: 2, Vary: []string{"weight"}}, append(greedy, "instance.weight=2")},
		"has no spaces":              {WorstOptions{Size: 2, Space: "line"}, greedy},
		"but there are 2":            {WorstOptions{Size: 2}, []string{"problem=matching", "policies=greedy,ranking"}},
		`unknown key "capcity"`:      {WorstOptions{Size: 2}, append(greedy, "instance.capcity=2")},
		"needs the expected":         {WorstOptions{Size: 2}, []string{"problem=matching", "policies=swor"}},
		"needs a benchmark":          {WorstOptions{Size: 2}, append(greedy, "benchmark=none")},
		"only a bound":               {WorstOptions{Size: 2}, []string{"problem=allocation", "policies=first-come", "benchmark=lp"}},
		"it is for the half-line":    {WorstOptions{Size: 9, Space: "plane"}, []string{"problem=routing", "policies=emrin"}},
		"the policy has no guarante": {WorstOptions{Size: 2, Against: "guarantee"}, []string{"problem=routing", "policies=nearest"}},
	} {
		c.o.Out = filepath.Join(t.TempDir(), "out")
		_, err := Worst(t.Context(), scenario(c.settings...), c.o)
		if _, isInput := errors.AsType[*InputError](err); !isInput || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		if _, err := os.Stat(c.o.Out); err == nil {
			t.Errorf("%s: something was written", want)
		}
	}
}
