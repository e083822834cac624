package report

import (
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/text"

	"github.com/hindsight/hindsight/metrics"
)

//go:embed page.html page.css slider.js
var assets embed.FS

type page struct {
	Title, About, Facts       string
	UnknownProblem            bool
	Warning                   string
	Reading, Notes, Omitted   []string
	Head                      []cell
	Rows                      [][]cell
	Sweeps                    []figure
	Points                    []section
	Scenario, Replay, Command string
	Style                     template.CSS
	Script                    template.JS
}

type cell struct {
	Text  string
	Right bool
}

// A section holds the figures of one point.
type section struct {
	Title           string
	Figures, Routes []figure
	Missing         []string
	End             string
}

// WriteHTML writes the page, which needs no other file.
func (r *Report) WriteHTML(w io.Writer) error {
	t, err := template.ParseFS(assets, "page.html")
	if err != nil {
		return err
	}
	style, _ := assets.ReadFile("page.css") // embedded, so they are there
	script, _ := assets.ReadFile("slider.js")
	var scenario struct{ About string }
	_ = json.Unmarshal(r.study.Scenario, &scenario) // the page can do without
	indented, _ := json.MarshalIndent(r.study.Scenario, "", "  ")
	folder, err := filepath.Abs(r.dir) // so that "." has a name
	if err != nil {
		return err
	}
	s := r.summary
	p := page{
		Title: filepath.Base(folder), About: scenario.About, Reading: r.reading(), Notes: s.Notes, Omitted: slices.Clone(r.omitted),
		Facts:  fmt.Sprintf("Problem: %s · Replications: %d", r.study.Problem, s.Done),
		Sweeps: figures(r.sweeps), Scenario: string(indented),
		Replay: shellLine(r.replayCommand()), Command: shellLine(s.Command), UnknownProblem: s.UnknownProblem,
		Style: template.CSS(style), Script: template.JS(script),
	}
	if len(r.study.Points) > 1 {
		p.Facts += fmt.Sprintf(", over %d points", len(r.study.Points))
	}
	p.Facts += " · Hindsight " + r.study.Program
	if s.Done < s.Total {
		p.Warning = fmt.Sprintf("This study is not complete: only %d of its %d replications are done.", s.Done, s.Total)
	}
	if len(p.Notes) > maxNotes {
		p.Omitted = append(p.Omitted, fmt.Sprintf("Only %d of the %d notes are shown; %s prints all.", maxNotes, len(p.Notes), program.Hint("summary")))
		p.Notes = p.Notes[:maxNotes]
	}
	p.setTable(s.Table, len(s.Rows))
	for _, point := range r.points {
		p.Points = append(p.Points, r.section(point))
	}
	return t.Execute(w, p)
}

func (p *page) setTable(columns []text.Column, rows int) {
	p.Rows = make([][]cell, min(rows, maxRows))
	if rows > maxRows {
		p.Omitted = append(p.Omitted, fmt.Sprintf("The table has only the first %d of the %d rows; --csv exports all.", maxRows, rows))
	}
	// The ratio and its interval move up beside the policy, so that a phone shows them first.
	at := func(title string) int {
		return slices.IndexFunc(columns, func(c text.Column) bool { return c.Title == title })
	}
	if from, ratio, to := at("policy")+1, at("ratio"), at("true ratio")+1; 0 < from && from < ratio && ratio < to {
		columns = slices.Concat(columns[:from], columns[ratio:to], columns[from:ratio], columns[to:])
	}
	for _, c := range columns {
		if strings.Join(c.Cells, "") == "" {
			continue
		}
		p.Head = append(p.Head, cell{c.Title, c.Right})
		for i := range p.Rows {
			p.Rows[i] = append(p.Rows[i], cell{c.Cells[i], c.Right})
		}
	}
}

func (r *Report) section(p *point) section {
	routes, end := r.routeCharts(p)
	s := section{Title: "Figures", Figures: figures(r.pointCharts(p)), Routes: figures(routes), End: strconv.FormatFloat(end, 'g', -1, 32)}
	if len(r.study.Swept) > 0 {
		s.Title = fmt.Sprintf("Point %d: %s", p.index, r.setting(p.series[0].Row, -1))
	}
	if p.measure() == byRatio && !slices.ContainsFunc(p.series, func(s *series) bool { return s.Ratio != nil }) {
		s.Missing = append(s.Missing, "The benchmark is 0, so there are no ratios.")
	}
	if !slices.ContainsFunc(p.series, func(s *series) bool { return s.trace.total != nil }) {
		s.Missing = append(s.Missing, fmt.Sprintf("No events of replication %d are stored, so nothing is drawn over time. %s stores them with --trace 1.", r.study.First, program.Hint("run")))
	} else if routes == nil && r.study.Paths != nil {
		s.Missing = append(s.Missing, "These places have no coordinates, so no paths are drawn.")
	}
	return s
}

// reading says what the figures mean, ahead of any number.
func (r *Report) reading() []string {
	some := func(f func(Row) bool) bool { return slices.ContainsFunc(r.summary.Rows, f) }
	if !some(func(row Row) bool { return row.BenchmarkKind != metrics.None }) {
		return []string{fmt.Sprintf("There is no benchmark, so policies are compared by their mean %s: %s.", r.noun(byValue), r.direction())}
	}
	lines := []string{"A ratio is a policy's mean value over the mean benchmark, so higher is better."}
	if r.study.Minimize {
		lines[0] = "A ratio is a policy's mean cost over the mean benchmark, so lower is better."
	}
	if !some(func(row Row) bool { return row.BenchmarkKind != metrics.Optimum }) {
		lines = append(lines, "The benchmark is the exact optimum.")
	}
	if some(func(row Row) bool { return row.BenchmarkKind == metrics.Bound }) {
		lines = append(lines, "Where the table says bound, the benchmark is only a bound on the optimum: the true ratio is no worse than shown, and the ratio shown may miss a guarantee that holds. Where a good solution was found in hindsight, the table gives the range of the true ratio.")
	}
	if some(func(row Row) bool { return row.BenchmarkKind == metrics.Witness }) {
		lines = append(lines, "Where the table says witness, the benchmark is only a feasible solution: the true ratio is no better than shown.")
	}
	if some(func(row Row) bool { return r.study.Points[row.Point].Drawn }) {
		lines = append(lines, "Outcomes are drawn at random and the benchmark is an expectation, so luck can take a ratio past 1.")
	}
	if some(func(row Row) bool { return row.Guarantee != nil }) {
		lines = append(lines, "A guarantee is a proven ratio to the optimum. With a random policy or arrivals it is about the mean, so single runs may do worse.")
	}
	return lines
}

// replayCommand leaves the commands of external policies for the reader to fill in.
func (r *Report) replayCommand() []string {
	if r.summary.UnknownProblem {
		return []string{"PROGRAM", "replay", Operand(r.dir)}
	}
	words := program.Command("replay", Operand(r.dir))
	for _, name := range r.summary.Own {
		words = append(words, "--external", name+"=COMMAND")
	}
	return words
}

// Operand keeps a path from being read as a flag.
func Operand(path string) string {
	if strings.HasPrefix(path, "-") {
		return "./" + path
	}
	return path
}

// shellLine quotes words for a POSIX shell.
func shellLine(words []string) string {
	plain := regexp.MustCompile(`^[\w./,:@+-]+$`)
	quoted := slices.Clone(words)
	for i, word := range words {
		if !plain.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
