package experiments

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/export"
	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/metrics"
)

// Export writes the summary's table in a format: "latex" or "markdown", which have the main
// columns, or "csv", which has them all. It leaves out the [Result.Notes], so read those too.
func (r *Result) Export(w io.Writer, format string) error {
	switch {
	case !slices.Contains(export.Formats, format):
		return badInput(config.Unknown("format", format, export.Formats))
	case len(r.Rows) == 0:
		return errors.New("there is no table, since no replication is done")
	case format == "csv":
		return export.WriteCSV(w, r.Rows)
	case format == "markdown":
		return export.WriteMarkdown(w, r.markdownColumns())
	}
	return export.WriteLaTeX(w, r.latexTable())
}

// markdownColumns have no caption and no page to fit, so they say everything themselves.
func (r *Result) markdownColumns() []text.Column {
	t := &summaryTable{rows: r.Rows}
	t.addSweep()
	t.addPolicy()
	t.addCounts()
	score := t.addPaperScores(r)
	if r.some(func(row Row) bool { return t.star(row) != "" }) {
		t.columns[score].Title += " (* best, or tied)"
	}
	t.addFigures(true)
	return text.Filled(t.columns)
}

func (r *Result) latexTable() export.Table {
	t := &summaryTable{rows: r.Rows, narrow: true}
	groups := t.addPaperSweep()
	t.addPolicy()
	caption := fmt.Sprintf("Results for the %s problem", r.Problem)
	switch first := r.Rows[0]; {
	case r.some(func(row Row) bool { return row.Expectation != nil || row.Replications != first.Replications }):
		t.addCounts()
	case first.Replications == 1:
		caption += ", from one run"
	default:
		caption += fmt.Sprintf(", as means of %d runs", first.Replications)
	}
	t.addPaperScores(r)
	sentences := []string{caption + "."}
	if r.hasBenchmark() {
		sentences = append(sentences, "The ratio is the policy's value over the benchmark in hindsight.")
	} else {
		t.addFigures(false) // only then is there room
	}
	for _, kind := range []metrics.Kind{metrics.Bound, metrics.Witness} {
		if r.mixesBenchmarks() && r.some(func(row Row) bool { return row.BenchmarkKind == kind }) {
			sentences = append(sentences, fmt.Sprintf("%s This benchmark is a %s, not the optimum.", kindMarks[kind], kind))
		}
	}
	sentences = append(sentences, r.ratioLegend()...)
	if r.Done < r.Total {
		sentences = append(sentences, fmt.Sprintf("Only %d of the %d replications are done.", r.Done, r.Total))
	}
	return export.Table{Caption: strings.Join(sentences, " "), Columns: text.Filled(t.columns), Groups: groups}
}

// kindMarks tell the kinds of benchmark apart, in a table that has several.
var kindMarks = map[metrics.Kind]string{metrics.Bound: "†", metrics.Witness: "‡"}

func (r *Result) mixesBenchmarks() bool {
	return r.some(func(row Row) bool { return row.BenchmarkKind != r.Rows[0].BenchmarkKind })
}

// widestSweep is the most characters that a page can spare for the swept keys.
const widestSweep = 20

// addPaperSweep adds the swept keys, and gives a group of rows for each point. If
// the keys are too wide, it adds the point's number, and the group's note has them.
func (t *summaryTable) addPaperSweep() (groups []export.Group) {
	keys, width := &summaryTable{rows: t.rows}, 0
	for i, f := range t.rows[0].Swept {
		keys.left(shortKey(f.Name, t.rows[0].Swept), func(r Row) string { return fmt.Sprint(r.Swept[i].Value) })
		widest := slices.MaxFunc(keys.columns[i].Cells, func(a, b string) int { return len(a) - len(b) })
		width += max(len(widest), len(keys.columns[i].Title))
	}
	if width > widestSweep {
		t.right("point", func(r Row) string { return fmt.Sprint(r.Point) })
	} else {
		t.columns = keys.columns
	}
	for i, row := range t.rows {
		if i == 0 || row.Point != t.rows[i-1].Point {
			groups = append(groups, export.Group{})
		}
		group := &groups[len(groups)-1]
		group.Rows++
		if width > widestSweep {
			group.Note = describePoint(row)
		}
	}
	return groups
}

// shortKey gives n for instance.family.n, unless another key or column could be taken for it.
func shortKey(key string, swept []Field) string {
	last := func(key string) string { return key[strings.LastIndex(key, ".")+1:] }
	clashes := slices.ContainsFunc(swept, func(f Field) bool { return f.Name != key && last(f.Name) == last(key) })
	if clashes || slices.Contains([]string{"benchmark", "value", "name"}, last(key)) {
		return sweptTitle(key)
	}
	return last(key)
}

func describePoint(row Row) string {
	var settings []string
	for _, f := range row.Swept {
		settings = append(settings, fmt.Sprintf("%s = %v", f.Name, f.Value))
	}
	return fmt.Sprintf("Point %d: %s", row.Point, strings.Join(settings, "; "))
}

// addPaperScores adds the columns that a paper wants. It gives the place of the one that ranks the policies.
func (t *summaryTable) addPaperScores(result *Result) (score int) {
	if !result.hasBenchmark() {
		score = len(t.columns)
		t.addValueAlone()
		return score
	}
	t.right("value", func(r Row) string { return text.Amount(r.Value) })
	if result.mixesBenchmarks() {
		t.right("benchmark", func(r Row) string { return text.Amount(r.Benchmark) })
		t.left("", func(r Row) string {
			if t.narrow {
				return kindMarks[r.BenchmarkKind]
			}
			return string(r.BenchmarkKind)
		})
	} else {
		t.right(string(t.rows[0].BenchmarkKind), func(r Row) string { return text.Amount(r.Benchmark) })
	}
	score = len(t.columns)
	t.addRatio(result.Minimize)
	if result.some(func(r Row) bool { return r.Guarantee != nil }) {
		t.addGuarantee()
	}
	return score
}
