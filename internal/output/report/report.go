// Package report draws a result folder: as one HTML page, and as plots for a paper.
//
// The page opens with the finding and the plot that shows it. Then it sets each policy's
// decisions beside those of hindsight, in one run. All other plots lie behind choosers.
package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/chart"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/metrics"
)

// These caps keep the page small, whatever the study. The page says when one is reached.
const (
	maxPoints   = 12                 // that get plots of their own
	maxSettings = 6                  // of the other keys, for the curves over one key
	maxPolicies = chart.SeriesStyles // in one plot
	maxRows     = 400                // of the table
	maxNotes    = 40                 // under the table
	maxSwept    = 60                 // values on one curve
	maxNamed    = 12                 // values of a key that is no number
	maxSteps    = 250                // of one staircase
)

// A Summary is what the caller has computed from the folder's runs.
type Summary struct {
	// Rows are in order of point.
	Rows []Row
	// Table and Notes are as the terminal shows them, so that the two cannot disagree.
	Table []text.Column
	Notes []string
	// Done of the Total replications are in the rows.
	Done, Total int
	// Command is the words of the command that makes the report.
	Command []string
	// Own lists the policies that are not built in, whose code the folder does not hold.
	Own []string
	// UnknownProblem says that the running program lacks the study's problem, and so cannot replay it.
	UnknownProblem bool
	// Pictures, if set, gives the instances of the run that is drawn.
	Pictures Pictures
	// Worst is set if the study is of the instance that a search for the worst case found.
	Worst *Worst
}

// Worst describes the folder of a search.
type Worst struct {
	// Dir is that folder, and Traced the result folder that has events.
	Dir, Traced string
	// Replication is the one to draw, as the worst of so many Runs.
	Replication, Runs int
	// Files are the instance's tables.
	Files []File
}

// A File is shown as it stands.
type File struct{ Name, Text string }

// A Row is how one policy did at one point.
type Row struct {
	Point int
	// Swept has the point's value for each swept key.
	Swept []any
	metrics.Summary
	// Figures follow the study's.
	Figures []Figure
	// Exact says that the row is no estimate.
	Exact bool
}

// A Figure is the mean of one of the problem's own, or NaN, with its 95% interval if it has one.
type Figure struct {
	Mean      float64
	Low, High *float64
}

// A Report holds the plots of one study.
type Report struct {
	dir     string
	study   *store.Study
	summary Summary
	// replication is the one whose events are drawn.
	replication int

	policies []string // in the order of their styles
	points   []*point // those with plots of their own
	omitted  []string // what the caps left out

	finding   finding
	headlines []*plot // of the problem's own figures, over the finding's sweep
	sweeps    []*plot
}

// A plot is a chart with the words that the page sets under it.
type plot struct {
	chart.Chart
	caption string
	// policy, in a comparison, is the one with which the plot is shown, or "" for all.
	policy string
	// steps has a sentence for each position of a player that steps.
	steps []string
}

// A point is what is drawn of one point of the sweep.
type point struct {
	index  int
	series []*series

	plots       []*plot
	comparisons []*comparison
	missing     []string // why something is not drawn
}

// A series is what is drawn of one policy at one point.
type series struct {
	Row
	style int
	// scores has the ratio of each run, or its value if there is no benchmark.
	scores distribution
	// run is the one whose events are drawn, or nil if it is not stored.
	run *metrics.Run
	// trace and hindsight are nil if the folder lacks their events. Policies that met the same requests share a hindsight.
	trace, hindsight *trace
	backdrop         *backdrop
}

// New reads a result folder in bounded memory, and makes the plots.
func New(ctx context.Context, dir string, s Summary) (*Report, error) {
	study, err := store.ReadStudy(dir)
	if err != nil {
		return nil, err
	}
	if len(s.Rows) == 0 {
		return nil, fmt.Errorf("%s holds no finished run, so there is nothing to report", dir)
	}
	s.Rows = withReadableTables(s.Rows)
	r := &Report{dir: dir, study: study, summary: s}
	r.choose()
	if err := r.gather(ctx); err != nil {
		return nil, err
	}
	for _, p := range r.points {
		p.dropUntrueTraces()
		p.plots = slices.DeleteFunc([]*plot{r.meanPlot(p), r.distributionPlot(p), r.valuePlot(p)}, func(c *plot) bool { return c == nil })
		r.compare(p)
	}
	r.drawSweeps()
	return r, nil
}

// choose picks the points to draw, and at each the policies.
func (r *Report) choose() {
	var points []*point
	for _, row := range r.summary.Rows {
		if len(points) == 0 || points[len(points)-1].index != row.Point {
			points = append(points, &point{index: row.Point})
		}
		p := points[len(points)-1]
		if len(p.series) == maxPolicies {
			r.omit("A point's plots show only its first %d policies.", maxPolicies)
			continue
		}
		p.series = append(p.series, &series{Row: row})
		if len(r.policies) <= maxPolicies && !slices.Contains(r.policies, row.Policy) {
			r.policies = append(r.policies, row.Policy)
		}
	}
	r.points = spread(points, maxPoints)
	if len(points) > maxPoints {
		r.omit("Only %d of the %d points, evenly spaced, have plots of their own.", maxPoints, len(points))
	}
	for _, p := range r.points {
		var labels []string
		for _, s := range p.series {
			labels = append(labels, s.Policy)
		}
		for i, style := range r.styles(labels) {
			p.series[i].style = style
		}
	}
}

// styles gives each policy the same style in every plot, if there are enough styles for that.
func (r *Report) styles(labels []string) []int {
	own, inOrder := make([]int, len(labels)), make([]int, len(labels))
	for i, label := range labels {
		own[i], inOrder[i] = slices.Index(r.policies, label), i
	}
	if len(r.policies) > maxPolicies || slices.Contains(own, -1) {
		return inOrder
	}
	return own
}

func (r *Report) omit(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.omitted, note) {
		r.omitted = append(r.omitted, note)
	}
}

// spread picks at most n items, evenly from the first to the last.
func spread[T any](items []T, n int) []T {
	if len(items) <= n {
		return items
	}
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(n-1)]
	}
	return picked
}

// setting names a row's point by its swept values, less some keys.
func (r *Report) setting(row Row, without ...string) string {
	var parts []string
	for i, v := range row.Swept {
		if key := r.study.Swept[i]; !slices.Contains(without, key) {
			parts = append(parts, fmt.Sprintf("%s = %v", shortKey(key), v))
		}
	}
	return strings.Join(parts, ", ")
}

// shortKey drops the names of the tables that a key stands in, where the rest says enough.
func shortKey(key string) string {
	for _, table := range []string{"instance.", "policy."} {
		key = strings.TrimPrefix(key, table)
	}
	return key
}

// newPlot starts a plot of one point.
func (r *Report) newPlot(p *point, name, title string) *plot {
	return &plot{Chart: chart.Chart{Name: fmt.Sprintf("%s-%d", name, p.index), Title: title, Setting: r.setting(p.series[0].Row), Height: chart.Height}}
}
