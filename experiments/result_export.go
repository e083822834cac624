package experiments

import (
	"errors"
	"fmt"
	"io"
	"math"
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
// widestBesideLetters is how many of those are left beside a column of letters.
const (
	widestSweep         = 20
	widestBesideLetters = 14
)

// addPaperSweep adds the swept keys, and gives a group of rows for each point. Keys
// that are too wide share one column of letters, which the groups' notes explain.
func (t *summaryTable) addPaperSweep() (groups []export.Group) {
	swept := t.rows[0].Swept
	var keys []text.Column
	for i, f := range swept {
		keys = append(keys, text.Column{Title: shortKey(f.Name, swept), Cells: t.sweptCells(i)})
	}
	wide := tooWide(keys)
	letters, notes := t.letterSettings(keys, wide)
	for i, column := range keys {
		if !wide[i] {
			t.columns = append(t.columns, column)
		} else if i == slices.Index(wide, true) {
			t.columns = append(t.columns, text.Column{Title: "setting", Cells: letters})
		}
	}
	for i, row := range t.rows {
		if i == 0 || row.Point != t.rows[i-1].Point {
			groups = append(groups, export.Group{Note: notes[i]})
		}
		groups[len(groups)-1].Rows++
	}
	return groups
}

// tooWide marks the columns that must go for the rest to fit, the widest first.
func tooWide(columns []text.Column) []bool {
	widths, total := make([]int, len(columns)), 0
	for i, c := range columns {
		widest := slices.MaxFunc(c.Cells, func(a, b string) int { return len(a) - len(b) })
		widths[i] = max(len(widest), len(c.Title))
		total += widths[i]
	}
	wide := make([]bool, len(columns))
	for room := widestSweep; total > room; room = widestBesideLetters {
		i := slices.Index(widths, slices.Max(widths))
		wide[i] = true
		total -= widths[i]
		widths[i] = 0
	}
	return wide
}

// letterSettings gives each row a letter for its values of the wide keys, and a note that says what the letter means.
func (t *summaryTable) letterSettings(keys []text.Column, wide []bool) (letters, notes []string) {
	letters, notes = make([]string, len(t.rows)), make([]string, len(t.rows))
	if !slices.Contains(wide, true) {
		return letters, notes
	}
	known := map[string]string{}
	for i, row := range t.rows {
		var parts []string
		for k, f := range row.Swept {
			if wide[k] {
				parts = append(parts, f.Name+" = "+keys[k].Cells[i])
			}
		}
		setting := strings.Join(parts, "; ")
		if known[setting] == "" {
			known[setting] = letter(len(known))
		}
		letters[i] = known[setting]
		notes[i] = fmt.Sprintf("Setting %s: %s", letters[i], setting)
	}
	return letters, notes
}

// letter counts from 0 as A to Z, and then AA, AB and so on.
func letter(n int) string {
	last := string(rune('A' + n%26))
	if n < 26 {
		return last
	}
	return letter(n/26-1) + last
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

// addPaperScores adds the columns that a paper wants. It gives the place of the one that ranks the policies.
func (t *summaryTable) addPaperScores(result *Result) (score int) {
	if !result.hasBenchmark() {
		score = len(t.columns)
		t.addValueAlone()
		t.dropEmptyIntervals(func(r Row) (low, high *float64) { return r.ValueLow, r.ValueHigh })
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
	t.dropEmptyIntervals(func(r Row) (low, high *float64) { return r.RatioLow, r.RatioHigh })
	if result.some(func(r Row) bool { return r.Guarantee != nil }) {
		t.addGuarantee()
	}
	return score
}

// dropEmptyIntervals puts words in place of an interval without width, such as a deterministic row's.
func (t *summaryTable) dropEmptyIntervals(ends func(Row) (low, high *float64)) {
	at := slices.IndexFunc(t.columns, func(c text.Column) bool { return c.Title == "95% interval" })
	for i, row := range t.rows {
		low, high := ends(row)
		if low != nil && high != nil && *high-*low <= 1e-12*math.Abs(*high) {
			t.columns[at].Cells[i] = "no spread"
		}
	}
}
