package experiments

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/sim/matching"
)

func exactTriangle(n int, more ...string) []string {
	return append([]string{"problem=matching", "exact=true", "instance.family.name=upper-triangular", fmt.Sprint("instance.family.n=", n)}, more...)
}

// exactGraph has a request for each word, which lists its nodes as digits.
func exactGraph(t *testing.T, graph string, more ...string) []string {
	t.Helper()
	lines := []any{"type,node"}
	for request, nodes := range strings.Fields(graph) {
		for _, node := range nodes {
			lines = append(lines, fmt.Sprintf("r%d,n%c", request, node))
		}
	}
	return append([]string{"problem=matching", "exact=true", "instance.edges=" + write(t, t.TempDir(), "edges.csv", lines...)}, more...)
}

// Feige (2018): the mean size is ((n + 1)! − D(n + 1) − D(n))/n!, where D counts derangements.
func TestExactRankingEqualsFeige(t *testing.T) {
	derangements, factorial := []int64{1, 0}, int64(1)
	for n := int64(1); n <= 8; n++ {
		factorial *= n
		derangements = append(derangements, n*(derangements[n]+derangements[n-1]))
		size := big.NewRat((n+1)*factorial-derangements[n+1]-derangements[n], factorial)
		row := run(t, Options{}, exactTriangle(int(n), "policies=ranking")...).Rows[0]
		value, _ := size.Float64()
		if e := row.Expectation; e.ValueFraction != size.RatString() || row.Value != value || e.Cases != int(factorial) {
			t.Errorf("n = %d: got %v and %+v, want %v", n, row.Value, e, size)
		}
	}
}

// The fractions come from a separate enumeration.
func TestExactKnownFractions(t *testing.T) {
	const shuffled = "arrivals.process=permutation"
	for _, c := range []struct {
		settings []string
		ratio    string
	}{
		{exactGraph(t, "012 013 01 0", "policies=random"), "49/72"},
		{exactGraph(t, "0123 0124 012 01 0", "policies=random"), "323/480"},
		{exactGraph(t, "0 01 02 0123 01234", "policies=ranking", shuffled), "5729/7200"},
		{exactTriangle(3, "policies=ranking", shuffled), "89/108"},
		{exactTriangle(5, "policies=ranking", shuffled), "9577/12000"},
		{exactTriangle(5, "policies=greedy", shuffled), "137/200"},
		{[]string{"problem=matching", "exact=true", "policies=ranking", "arrivals.adversary=retire-least-loaded", "arrivals.rounds=2"}, "1/2"},
	} {
		if got := run(t, Options{}, c.settings...).Rows[0].Expectation.RatioFraction; got != c.ratio {
			t.Errorf("%q: the ratio is %q, want %s", c.settings, got, c.ratio)
		}
	}
	for cycle, want := range map[string]string{"01 12 20": "26/9", "01 12 23 30": "59/16", "01 12 23 34 40": "2782/625"} {
		row := run(t, Options{}, exactGraph(t, cycle, "policies=greedy", "arrivals.process=iid")...).Rows[0]
		if got := row.Expectation.BenchmarkFraction; got != want {
			t.Errorf("%s: the mean optimum is %q, want %s", cycle, got, want)
		}
	}
}

func TestExactHasNoFractionOfAnIrrationalWeight(t *testing.T) {
	edges := write(t, t.TempDir(), "edges.csv", "type,node,weight", fmt.Sprint("a,x,", math.Sqrt2), "a,y,1")
	row := run(t, Options{}, "problem=matching", "exact=true", "policies=random", "instance.edges="+edges).Rows[0]
	if e := row.Expectation; e.ValueFraction+e.BenchmarkFraction+e.RatioFraction != "" || math.Abs(row.Value-(1+math.Sqrt2)/2) > 1e-15 {
		t.Errorf("got %v and %+v", row.Value, e)
	}
}

func TestExactStudyIsStored(t *testing.T) {
	dir, notes := t.TempDir(), []string{}
	o := Options{Out: dir, Trace: 10, Note: func(note string) { notes = append(notes, note) }}
	first := run(t, o, exactTriangle(4, "policies=[\"greedy\", \"ranking\"]", "replications=20", "sweep.exact=[true, false]")...)
	if !slices.Contains(notes, "replications changes nothing, since exact tries every case once") {
		t.Errorf("the notes are %q", notes)
	}
	type summaryRow struct {
		Exact    bool     `parquet:"exact"`
		Fraction string   `parquet:"ratio_fraction,optional"`
		Worst    *float64 `parquet:"worst_ratio"`
	}
	got, err := parquet.ReadFile[summaryRow](filepath.Join(dir, "summary.parquet"))
	want := []summaryRow{{true, "1/2", nil}, {true, "67/96", nil}, {true, "", new(0.5)}, {false, "", first.Rows[3].WorstRatio}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the summary is %+v, %v", got, err)
	}
	table := func(r *Result, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		var b strings.Builder
		_ = r.WriteTable(&b)
		return b.String()
	}
	shown := table(first, nil)
	if !strings.Contains(shown, "= 67/96") || table(Summarize(dir)) != shown || table(Replay(t.Context(), dir, ReplayOptions{})) != shown {
		t.Errorf("the summary or the replay differs from\n%s", shown)
	}
}

func TestExactRefusals(t *testing.T) {
	refused(t, `policy "ranking" has about 4.0e2567 cases`, exactTriangle(1000, "policies=ranking")...)
	refused(t, "the arrivals alone have 479,001,600 cases", exactTriangle(12, "policies=greedy", "arrivals.process=permutation")...)
	refused(t, "the arrivals alone have 1.0e3000 cases", exactTriangle(1000, "policies=greedy", "arrivals.process=iid")...)
	refused(t, `point 1`, exactTriangle(3, "policies=ranking", "sweep.instance.family.n=[3, 20]")...)
	refused(t, "poisson draws continuous times", exactTriangle(3, "policies=greedy", "arrivals.process=poisson")...)
	refused(t, "the family is redrawn", "problem=matching", "exact=true", "policies=greedy", "instance.family.name=zipf", "instance.family.redraw=true")
}

// A drawing policy rejects every request, after it has drawn something.
type drawing struct{ prepare, reset func(*matching.Market) }

func (p drawing) Prepare(m *matching.Market) error {
	if p.prepare != nil {
		p.prepare(m)
	}
	return nil
}

func (p drawing) Reset(m *matching.Market) {
	if p.reset != nil {
		p.reset(m)
	}
}

func (drawing) Match(*matching.Market, matching.Request) int { return matching.Reject }

func (p drawing) run(ctx context.Context) (*Result, error) {
	own := Policy{Name: "mine", New: func() any { return p }}
	return Run(ctx, scenario(exactTriangle(2)...), Options{Policies: []Policy{own}})
}

func TestExactRefusesAPolicyByName(t *testing.T) {
	for want, policy := range map[string]drawing{
		"it draws from Rand":                         {reset: func(m *matching.Market) { m.Rand().Float64() }},
		"it makes a random choice while it prepares": {prepare: func(m *matching.Market) { m.Choices().IntN(2) }},
	} {
		_, err := policy.run(t.Context())
		if _, bad := errors.AsType[*InputError](err); !bad || !strings.Contains(err.Error(), `policy "mine": `+want) {
			t.Errorf("got %v, want bad input with %q", err, want)
		}
	}
	runs := 0
	_, err := drawing{reset: func(m *matching.Market) {
		runs++
		m.Choices().IntN(2 + runs%2)
	}}.run(t.Context())
	if err == nil || !strings.Contains(err.Error(), `policy "mine": it made other choices`) {
		t.Errorf("a policy that remembers its runs gives %v", err)
	}
}

func TestExactTellsOfASampledPlan(t *testing.T) {
	for _, samples := range []bool{true, false} {
		result, err := drawing{prepare: func(m *matching.Market) {
			m.Shared("plan", func(_ int, stream func(int) *rand.Rand) any { return samples && stream(0).Float64() < 0.5 })
		}}.run(t.Context())
		if err != nil || strings.Contains(fmt.Sprint(result.Facts), "exact only given that plan") != samples {
			t.Errorf("samples = %v: got %+v, %v", samples, result, err)
		}
	}
}

func TestExactStopsOnCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	runs := 0
	result, err := drawing{reset: func(m *matching.Market) {
		m.Choices().IntN(1_000_000)
		runs++
		if runs == 1000 {
			cancel()
		}
	}}.run(ctx)
	if !errors.Is(err, context.Canceled) || len(result.Rows) > 0 || runs != 1000 {
		t.Errorf("got %+v and %v, after %d runs", result, err, runs)
	}
}

func TestAnExactStudyIsSharedOutByPoints(t *testing.T) {
	s := scenario("problem=matching", "instance.family={name='upper-triangular', n=2}", "policies=ranking", "exact=true")
	_, err := Run(t.Context(), s, Options{Out: t.TempDir(), Shards: 2})
	if want := "2 shards are too many: an exact study is shared out by whole points, and this one has 1"; err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}
