package report

import (
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// Package experiments imports this one, so only an external test can call it. engine_test.go sets these.
var (
	RunScenario func(ctx context.Context, file, out string, trace int) error
	Summarize   func(dir string) (Summary, error)
)

var problems = []string{"matching", "adwords", "assignment", "rewards", "failure-aware", "allocation", "routing"}

func frozen(problem string) string {
	return filepath.Join("..", "..", "..", "experiments", "testdata", "format1", problem)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// run stores a study, given as the text of its scenario and of its file in.csv.
func run(t *testing.T, scenario, input string, trace int) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "s.toml"), []byte(scenario), 0o666))
	check(t, os.WriteFile(filepath.Join(dir, "in.csv"), []byte(input), 0o666))
	check(t, RunScenario(t.Context(), filepath.Join(dir, "s.toml"), filepath.Join(dir, "out"), trace))
	return filepath.Join(dir, "out")
}

func open(t *testing.T, dir string) *Report {
	t.Helper()
	s, err := Summarize(dir)
	check(t, err)
	r, err := New(t.Context(), dir, s)
	check(t, err)
	return r
}

func html(t *testing.T, r *Report) string {
	t.Helper()
	var b strings.Builder
	check(t, r.WriteHTML(&b))
	return b.String()
}

func contains(t *testing.T, page string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(page, text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}

func marksOf(c *chart, s shape) []mark {
	return slices.DeleteFunc(slices.Clone(c.marks), func(m mark) bool { return m.shape != s })
}

func TestFiguresAgreeWithTheRuns(t *testing.T) {
	for _, problem := range problems {
		t.Run(problem, func(t *testing.T) {
			r := open(t, frozen(problem))
			p := r.points[0]
			ratios, value := r.meanChart(p), r.valueChart(p)
			var guarantees, marked []float64
			for i, s := range p.series {
				if got := marksOf(ratios, dot)[i].at[0].x; got != *s.Ratio {
					t.Errorf("%s: the dot is at %v, and the ratio is %v", s.Policy, got, *s.Ratio)
				}
				if s.RatioLow != nil {
					if bar := marksOf(ratios, solid)[i].at; bar[0].x != *s.RatioLow || bar[1].x != *s.RatioHigh {
						t.Errorf("%s: the interval is drawn as %v", s.Policy, bar)
					}
				}
				if s.Guarantee != nil {
					guarantees = append(guarantees, *s.Guarantee)
				}
				if line := marksOf(value, solid)[i].at; math.Abs(line[len(line)-1].y-s.first.Value) > 1e-9 {
					t.Errorf("%s: the curve ends at %v, and the run at %v", s.Policy, line[len(line)-1].y, s.first.Value)
				}
				if n := s.scores.n + s.scores.undefined; n != s.Replications {
					t.Errorf("%s: the distribution has %d of the %d runs", s.Policy, n, s.Replications)
				}
			}
			for _, m := range marksOf(ratios, diamond) {
				marked = append(marked, m.at[0].x)
			}
			if !slices.Equal(marked, guarantees) {
				t.Errorf("the guarantees %v are marked at %v", guarantees, marked)
			}
			if got := marksOf(value, dashed)[0].at[0].y; got != p.series[0].first.Benchmark {
				t.Errorf("the benchmark is drawn at %v", got)
			}
			page := html(t, r)
			for text, want := range map[string]bool{
				"lower is better": problem == "routing", "higher is better": problem != "routing", `type="range"`: problem == "routing",
				"ratio to a bound": p.series[0].BenchmarkKind == "bound", "NaN": false, "ZgotmplZ": false, "://": false,
			} {
				if strings.Contains(page, text) != want {
					t.Errorf("%q is in the page: %v", text, !want)
				}
			}
		})
	}
}

func TestLargeSweepIsCappedAndSaysSo(t *testing.T) {
	var sizes []string
	for n := 71; n > 1; n-- {
		sizes = append(sizes, fmt.Sprint(n))
	}
	r := open(t, run(t, `problem = "matching"
policies = ["greedy", "ranking"]
replications = 3
instance.family = { name = "upper-triangular" }
sweep = { "instance.family.n" = [`+strings.Join(sizes, ",")+`] }`, "", 3))
	contains(t, html(t, r), "Only 6 of the 70 points", "only 60 of the 70 values", "Point 69: instance.family.n = 2")
	dots := marksOf(r.sweeps[0], dot)
	if got, want := dots[len(dots)-1].at[0], (xy{71, *r.rows[1].Ratio}); got != want {
		t.Errorf("the last dot is at %v, want %v", got, want)
	}
	for _, p := range r.points {
		if s := p.series[1]; s.trace.total[len(s.trace.total)-1].y != s.first.Value {
			t.Errorf("point %d has the events of other runs", p.index)
		}
	}
}

func TestWithoutABenchmarkValuesAreDrawn(t *testing.T) {
	r := open(t, run(t, `problem = "matching"
policies = ["ranking", "random"]
benchmark = "none"
replications = 20
instance.family = { name = "upper-triangular" }
sweep = { "instance.family.n" = [5, 9] }`, "", 1))
	first := r.rows[0]
	means := r.meanChart(r.points[0])
	if got, want := marksOf(means, solid)[0].at, []xy{{*first.ValueLow, 0}, {*first.ValueHigh, 0}}; !slices.Equal(got, want) {
		t.Errorf("the interval is drawn as %v, want %v", got, want)
	}
	if got, want := marksOf(r.sweeps[0], dot)[0].at[0], (xy{5, first.Value}); got != want {
		t.Errorf("the sweep's first dot is at %v, want %v", got, want)
	}
	page := html(t, r)
	contains(t, page, "There is no benchmark", "Value by instance.family.n", "Values of single runs", "value so far")
	for _, word := range []string{"NaN", "ratio to", "Ratio", "witness", "guarantee", "benchmark is"} {
		if strings.Contains(page, word) {
			t.Errorf("the page has %q", word)
		}
	}
	_, err := r.SavePlots(t.TempDir(), Formats)
	check(t, err)
}

func TestPoliciesAreCapped(t *testing.T) {
	r := &Report{}
	for i := range 11 {
		var row Row
		row.Policy = fmt.Sprint("p", i)
		r.summary.Rows = append(r.summary.Rows, row)
	}
	r.choose()
	if len(r.points[0].series) != maxPolicies {
		t.Errorf("%d policies are drawn", len(r.points[0].series))
	}
	contains(t, strings.Join(r.omitted, " "), "first 8 of the 11 policies")
}

const oneTrip = `problem = "routing"
policies = ["replan"]
instance.requests = "in.csv"`

func TestMissingFiguresAreExplained(t *testing.T) {
	contains(t, html(t, open(t, run(t, oneTrip, "x,y\n3,4\n", 0))), "No events of replication 0")
	contains(t, html(t, open(t, run(t, oneTrip, "x,y\n0,0\n", 1))), "The benchmark is 0")
}

func TestLongRouteIsCutAndSaysSo(t *testing.T) {
	var input strings.Builder
	input.WriteString("x,y,release\n")
	for i := range maxMoves {
		fmt.Fprintf(&input, "%d,0,%d\n", 1+i%2, 10*i)
	}
	r := open(t, run(t, oneTrip, input.String(), 1))
	if n := len(r.points[0].series[0].trace.moves); n != maxMoves {
		t.Errorf("%d events are kept", n)
	}
	contains(t, html(t, r), "Only the first 1500 events", "not served when the drawing ends", "position on the line")
}

func TestPathOverTheDateLineIsShort(t *testing.T) {
	r := open(t, run(t, oneTrip+"\ninstance.origin = [10, 179]", "lat,lon\n11,-179\n", 1))
	if routes, _ := r.routeCharts(r.points[0]); routes[0].x.label != "longitude" || routes[0].x.size() > 5 {
		t.Errorf("the axis is %+v", routes[0].x)
	}
}

func TestDistributionStaysSmallAndTrue(t *testing.T) {
	var d distribution
	random := rand.New(rand.NewPCG(1, 2))
	for range 300_000 {
		d.add(random.Float64())
	}
	d.add(1e6) // an outlier must not coarsen the rest
	d.add(math.Inf(1))
	curve := staircase(d.cumulative())
	if len(d.counts) > maxBins || len(curve) > 500 || d.undefined != 1 || curve[len(curve)-1] != (xy{1e6, 100}) {
		t.Fatalf("%d bins, %d corners, %d undefined, end %v", len(d.counts), len(curve), d.undefined, curve[len(curve)-1])
	}
	for _, p := range curve {
		if math.Abs(p.y-100*min(p.x, 1)) > 1 {
			t.Fatalf("%v%% of uniform numbers are at or below %v", p.y, p.x)
		}
	}
}

func TestTicksSayWhereTheyAre(t *testing.T) {
	for _, s := range []span{{0, 1, true}, {0.63211, 0.63219, true}, {-3, 80_000, true}, {20_001, 20_004, true}, {5, 5, true}, {0, 3e-7, true}} {
		var a axis
		a.cover(s)
		if len(a.ticks) < 2 {
			t.Errorf("%v has the ticks %v", s, a.ticks)
		}
		for _, tick := range a.ticks {
			var said float64
			if _, err := fmt.Sscan(strings.Replace(tick.text, "k", "e3", 1), &said); err != nil || math.Abs(said-tick.at) > a.size()*1e-6 {
				t.Errorf("the tick at %v says %s", tick.at, tick.text)
			}
		}
	}
}

const markup = `</title></svg><script>document.title="ran"</script><img src=x>ε` + "\x01"

// withMarkup puts markup wherever a user's words reach the report.
func withMarkup(r *Report) *Report {
	r.dir, r.study.Program, r.summary.Notes, r.summary.Command = "a<img>", markup, []string{markup}, []string{markup}
	r.study.Scenario, _ = json.Marshal(map[string]string{"about": markup})
	r.points[0].series[0].Policy, r.summary.Table[0].Cells[0] = markup, markup
	return r
}

func TestNamesStayText(t *testing.T) {
	r := withMarkup(open(t, frozen("routing")))
	if page := html(t, r); strings.Contains(page, "<img") || strings.Count(page, "<script") != 1 || !strings.Contains(page, "&lt;img") {
		t.Error("a name became markup")
	}
	dir := t.TempDir()
	_, err := r.SavePlots(dir, Formats)
	check(t, err)
	for _, name := range []string{"ratios-0", "value-0", "paths-0-0"} {
		svg, err := os.ReadFile(filepath.Join(dir, name+".svg"))
		check(t, err)
		for d := xml.NewDecoder(strings.NewReader(string(svg))); err == nil; {
			_, err = d.Token()
		}
		if !errors.Is(err, io.EOF) {
			t.Errorf("%s.svg: %v", name, err)
		}
		if pdf, _ := os.ReadFile(filepath.Join(dir, name+".pdf")); !strings.HasPrefix(string(pdf), "%PDF") {
			t.Errorf("%s.pdf is no PDF", name)
		}
	}
}

func TestShellLine(t *testing.T) {
	if got, want := shellLine([]string{"a/b", "it's $HOME", "", "~", Operand("-x")}), `a/b 'it'\''s $HOME' '' '~' ./-x`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
