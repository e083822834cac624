package report

import (
	"embed"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/chart"
	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/text"
)

//go:embed page.html page.css page.js
var assets embed.FS

const (
	mostOpenRows = 12 // of a table that is shown without a click
	mostWarnings = 2  // beside the finding
)

type page struct {
	Title, About, Facts string
	Finding, More       string
	Plot                *figure
	Headlines           []*figure
	Warnings            []string
	Reading, Omitted    []string

	RunsTitle string
	Runs      []runSection
	Policies  []string
	Files     []File

	Head      []cell
	Rows      [][]cell
	TableOpen bool
	Notes     []string
	Details   []detail

	Scenario, Replay, Command string
	UnknownProblem            bool
	Style                     template.CSS
	Script                    template.JS

	charts chart.Page
}

type cell struct {
	Text  string
	Right bool
}

type figure struct {
	Name, Title, Setting, Caption, Policy string
	Steps                                 []string
	SVG                                   template.HTML
}

// A runSection shows one run at one point.
type runSection struct {
	Title, Loser string
	First        bool // it is shown when the page opens
	Missing      []string
	Pictures     []picture
}

type picture struct {
	Title, Help string
	Player      *player
	Panels      []*figure
}

// A detail is one choice among the further plots.
type detail struct {
	Title   string
	Figures []*figure
}

// WriteHTML writes the page, which needs no other file.
func (r *Report) WriteHTML(w io.Writer) error {
	t, err := template.ParseFS(assets, "page.html")
	if err != nil {
		return err
	}
	style, _ := assets.ReadFile("page.css") // embedded, so they are there
	script, _ := assets.ReadFile("page.js")
	p := &page{Style: template.CSS(style), Script: template.JS(script), Reading: r.reading(), Omitted: slices.Clone(r.omitted)}
	if err := p.setHeading(r); err != nil {
		return err
	}
	p.Finding, p.More, p.Headlines = r.finding.sentence, r.finding.more, p.figures(r.headlines...)
	if r.finding.plot != nil {
		p.Plot = p.figures(r.finding.plot)[0]
	}
	p.setRuns(r)
	p.setTable(r.summary.Table, len(r.summary.Rows))
	p.setNotes(r.summary)
	p.setDetails(r)
	scenario, _ := json.MarshalIndent(r.study.Scenario, "", "  ") // it was read as JSON
	p.Scenario, p.Replay, p.Command = string(scenario), shellLine(r.replayCommand()), shellLine(r.summary.Command)
	p.UnknownProblem = r.summary.UnknownProblem
	return t.Execute(w, p)
}

func (p *page) setHeading(r *Report) error {
	dir := r.dir
	p.RunsTitle = "One run"
	if slices.ContainsFunc(r.points, func(p *point) bool { return p.series[0].hindsight != nil }) {
		p.RunsTitle += ", beside hindsight"
	}
	if worst := r.summary.Worst; worst != nil {
		dir, p.Files, p.RunsTitle = worst.Dir, worst.Files, "The instance, and a run on it"
		if worst.Runs > 1 {
			p.RunsTitle = fmt.Sprintf("The instance, and the worst of %d runs on it", worst.Runs)
		}
	}
	folder, err := filepath.Abs(dir) // so that "." has a name
	if err != nil {
		return err
	}
	var scenario struct{ About string }
	_ = json.Unmarshal(r.study.Scenario, &scenario) // the page can do without
	p.Title, p.About = filepath.Base(folder), scenario.About
	var runs chart.Span
	for _, row := range r.summary.Rows {
		runs.Add(float64(row.Replications))
	}
	counts := slices.Compact([]string{fmt.Sprintf("%.0f", runs.Low), fmt.Sprintf("%.0f", runs.High)})
	p.Facts = fmt.Sprintf("Problem: %s · Runs of each policy: %s", r.study.Problem, strings.Join(counts, " to "))
	if !slices.ContainsFunc(r.summary.Rows, func(row Row) bool { return !row.Exact }) {
		p.Facts = fmt.Sprintf("Problem: %s · No sampling error", r.study.Problem)
	}
	if len(r.study.Points) > 1 {
		p.Facts += fmt.Sprintf(" · Points: %d", len(r.study.Points))
	}
	p.Facts += " · Hindsight " + r.study.Program
	return nil
}

func (p *page) figures(plots ...*plot) (list []*figure) {
	for _, c := range plots {
		list = append(list, &figure{c.Name, c.Title, c.Setting, strings.TrimSpace(c.caption), c.policy, c.steps, p.charts.SVG(&c.Chart)})
	}
	return list
}

func (r *Report) pointTitle(p *point) string {
	if len(r.study.Swept) == 0 {
		return "Single runs"
	}
	return fmt.Sprintf("Point %d: %s", p.index, r.setting(p.series[0].Row))
}

// setRuns opens on the point at which a policy loses most.
func (p *page) setRuns(r *Report) {
	var all []*series
	for _, point := range r.points {
		p.addRun(r, point)
		all = append(all, point.series...)
	}
	if loser := r.loser(all); loser != nil {
		p.Runs[slices.Index(r.points, r.pointAt(loser.Point))].First = true
	}
}

// addRun shows the value so far, where the problem has no picture of its own.
func (p *page) addRun(r *Report, point *point) {
	s := runSection{Title: r.pointTitle(point), Missing: point.missing}
	for _, c := range point.comparisons {
		s.Pictures = append(s.Pictures, picture{c.title, c.help, c.player, p.figures(c.panels...)})
		s.Loser = r.loser(point.series).Policy
	}
	for _, traced := range point.traced() {
		if s.Loser != "" && !slices.Contains(p.Policies, traced.Policy) {
			p.Policies = append(p.Policies, traced.Policy)
		}
	}
	if value := point.standIn(); value != nil {
		s.Pictures = append(s.Pictures, picture{Panels: p.figures(value)})
	}
	p.Runs = append(p.Runs, s)
}

// standIn gives the plot of the value so far, if there is no other picture of the run.
func (p *point) standIn() *plot {
	if len(p.comparisons) > 0 || len(p.traced()) == 0 {
		return nil
	}
	return p.plots[len(p.plots)-1]
}

// setDetails lists the plots that do not stand higher on the page.
func (p *page) setDetails(r *Report) {
	for i, c := range r.sweeps {
		if i > 0 && !slices.Contains(r.headlines, c) { // the first is the finding's
			p.Details = append(p.Details, detail{strings.TrimSuffix(c.Title+", "+c.Setting, ", "), p.figures(c)})
		}
	}
	for _, point := range r.points {
		plots := slices.DeleteFunc(slices.Clone(point.plots), func(c *plot) bool { return c == point.standIn() })
		if len(r.summary.Rows) == len(point.series) && len(r.sweeps) == 0 && r.finding.plot != nil { // the first is the finding's
			plots = plots[1:]
		}
		if len(plots) > 0 {
			p.Details = append(p.Details, detail{r.pointTitle(point), p.figures(plots...)})
		}
	}
}

// setNotes keeps in sight what may make the finding wrong.
func (p *page) setNotes(s Summary) {
	if s.Done < s.Total {
		p.Warnings = append(p.Warnings, fmt.Sprintf("This study is not complete: only %d of its %d replications are done.", s.Done, s.Total))
	}
	warnings := slices.DeleteFunc(slices.Clone(s.Notes), func(note string) bool { return !strings.HasPrefix(note, "warning:") })
	if len(warnings) > mostWarnings {
		warnings = append(warnings[:mostWarnings], "The notes under the table have more warnings.")
	}
	p.Warnings = append(p.Warnings, warnings...)
	p.Notes = s.Notes
	if len(p.Notes) > maxNotes {
		p.Omitted = append(p.Omitted, fmt.Sprintf("Only %d of the %d notes are shown; %s prints all.", maxNotes, len(p.Notes), program.Hint("summary")))
		p.Notes = p.Notes[:maxNotes]
	}
}

func (p *page) setTable(columns []text.Column, rows int) {
	p.Rows = make([][]cell, min(rows, maxRows))
	p.TableOpen = rows <= mostOpenRows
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
	for _, c := range text.Filled(columns) {
		p.Head = append(p.Head, cell{c.Title, c.Right})
		for i := range p.Rows {
			p.Rows[i] = append(p.Rows[i], cell{c.Cells[i], c.Right})
		}
	}
}
