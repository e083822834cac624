package report

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/output/chart"
)

func TestPlotsAgreeWithTheRuns(t *testing.T) {
	for _, problem := range problems {
		t.Run(problem, func(t *testing.T) {
			r := open(t, frozen(problem))
			p := r.points[0]
			ratios, value := named(t, r, "ratios-0"), named(t, r, "value-0")
			for i, s := range p.series {
				if got := symbols(ratios, chart.Series(i))[0].X; got != *s.Ratio {
					t.Errorf("%s: the marker is at %v, and the ratio is %v", s.Policy, got, *s.Ratio)
				}
				if s.RatioLow != nil {
					if bar := marksOf(ratios, chart.Segments)[i].At; bar[0].X != *s.RatioLow || bar[1].X != *s.RatioHigh {
						t.Errorf("%s: the interval is drawn as %v", s.Policy, bar)
					}
				}
				if end := lastOf(marksOf(value, chart.Line)[i]).Y; math.Abs(end-s.run.Value) > 1e-9 {
					t.Errorf("%s: the curve ends at %v, and the run at %v", s.Policy, end, s.run.Value)
				}
				if n := s.scores.n + s.scores.undefined; n != s.Replications {
					t.Errorf("%s: the distribution has %d of the %d runs", s.Policy, n, s.Replications)
				}
			}
			if got := marksOf(value, chart.Line)[len(p.series)].At[0].Y; got != p.series[0].run.Benchmark {
				t.Errorf("the benchmark is drawn at %v", got)
			}
			page := html(t, r)
			for text, want := range map[string]bool{
				"lower is better": problem == "routing", "higher is better": problem != "routing",
				"ratio to a bound": p.series[0].BenchmarkKind == "bound", "NaN": false, "ZgotmplZ": false, "://": false,
				"before solutions in hindsight were stored": true,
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
	contains(t, html(t, r), "Only 12 of the 70 points", "only 60 of the 70 values", "Point 69: family.n = 2")
	markers := symbols(r.finding.plot, chart.Series(1))
	if got, want := markers[len(markers)-1], xy(71, *r.summary.Rows[1].Ratio); got != want {
		t.Errorf("the last marker is at %v, want %v", got, want)
	}
	for _, p := range r.points {
		if s := p.series[1]; s.trace.value.last() != s.run.Value || s.hindsight.value.last() != s.run.Benchmark {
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
	first := r.summary.Rows[0]
	if bar := marksOf(named(t, r, "means-0"), chart.Segments)[0].At; bar[0].X != *first.ValueLow || bar[1].X != *first.ValueHigh {
		t.Errorf("the interval is drawn as %v", bar)
	}
	if got, want := symbols(r.finding.plot, chart.Series(0))[0], xy(5, first.Value); got != want {
		t.Errorf("the sweep's first marker is at %v, want %v", got, want)
	}
	page := html(t, r)
	contains(t, page, "There is no benchmark", "Value by family.n", "Values of single runs", "value so far")
	for _, word := range []string{"NaN", "ratio to", "Ratio", "witness", "guarantee", "benchmark is"} {
		if strings.Contains(page, word) {
			t.Errorf("the page has %q", word)
		}
	}
}

func TestPoliciesAreCapped(t *testing.T) {
	r := &Report{}
	for i := range maxPolicies + 3 {
		var row Row
		row.Policy = fmt.Sprint("p", i)
		r.summary.Rows = append(r.summary.Rows, row)
	}
	r.choose()
	if len(r.points[0].series) != maxPolicies {
		t.Errorf("%d policies are drawn", len(r.points[0].series))
	}
	contains(t, strings.Join(r.omitted, " "), "first 16 policies")
}

func TestMissingPlotsAreExplained(t *testing.T) {
	contains(t, html(t, open(t, run(t, oneTrip, "x,y\n3,4\n", 0))), "No events of replication 0")
	contains(t, html(t, open(t, run(t, oneTrip, "x,y\n0,0\n", 1))), "The benchmark is 0")
	contains(t, html(t, open(t, run(t, "exact = true\n"+twoRequests, twoRequestsEdges, 1))), "An exact study stores no events")
}

func TestTimesHaveUnits(t *testing.T) {
	log := twoRequests + "\narrivals.file = 'in.csv'"
	for _, c := range []struct {
		scenario, input, label string
		end                    float64
	}{
		{twoRequests, twoRequestsEdges, "requests so far", 2},
		{log, "type,node,time\na,x,2024-05-06 08:00\nb,y,2024-05-06 08:30\n", "time (minutes)", 30},
		{log, "type,node,time\na,x,2024-05-06 08:00\nb,y,2024-05-07 08:00\n", "time (hours)", 24},
		{log, "type,node,time\na,x,0\nb,y,1800\n", "time (in the scenario's unit of time)", 1800},
		{oneTrip, "x,release\n1,2024-05-06 08:00\n", "time (seconds)", 2},
	} {
		value := named(t, open(t, run(t, c.scenario, c.input, 1)), "value-0")
		if end := lastOf(value.Marks[0]).X; value.X.Label != c.label || end != c.end {
			t.Errorf("%q: the axis is %q, and the run ends at %v", c.input, value.X.Label, end)
		}
	}
}

const markup = `</title></svg><script>document.title="ran"</script><img src=x>ε` + "\x01"

// withMarkup puts markup wherever a user's words reach the report.
func withMarkup(t *testing.T) *Report {
	quoted := `"` + strings.ReplaceAll(strings.TrimSuffix(markup, "\x01"), `"`, `""`) + `"`
	dir := run(t, `problem = "adwords"
policies = ["greedy"]
instance.edges = "in.csv"`, "type,node,bid,budget\n"+quoted+","+quoted+",1,2\n", 1)
	s, err := Summarize(dir)
	check(t, err)
	s.Notes, s.Command, s.Table[0].Cells[0] = []string{markup}, []string{markup}, markup
	s.Rows = append(s.Rows, s.Rows[0])
	s.Rows[1].Policy = markup
	r, err := New(t.Context(), dir, s)
	check(t, err)
	r.summary.Table[0].Cells = []string{markup, markup}
	r.dir, r.study.Program = "a<img>", markup
	r.study.Scenario, _ = json.Marshal(map[string]string{"about": markup})
	check(t, r.Retitle(map[string]string{findingPlot: markup}))
	return r
}

func TestNamesStayText(t *testing.T) {
	r := withMarkup(t)
	if page := html(t, r); strings.Contains(page, "<img") || strings.Count(page, "<script") != 1 || !strings.Contains(page, "&lt;img") {
		t.Error("a name became markup")
	}
	dir := t.TempDir()
	_, err := r.SavePlots(dir, []string{"svg"}, true)
	check(t, err)
	for _, name := range []string{"finding", "graph-0-0", "spending-0-hindsight"} {
		svg, err := os.ReadFile(filepath.Join(dir, name+".svg"))
		check(t, err)
		if text := string(svg); strings.Contains(text, "<script") || !strings.Contains(text, "&lt;") {
			t.Errorf("%s.svg is\n%s", name, text)
		}
	}
}

func TestAWarningStandsBesideTheFinding(t *testing.T) {
	r := open(t, frozen("matching"))
	r.summary.Notes = []string{"a plain note", "warning: too few runs"}
	top, _, _ := strings.Cut(html(t, r), `<section id="runs">`)
	if !strings.Contains(top, "too few runs") || strings.Contains(top, "a plain note") {
		t.Error(top)
	}
}
