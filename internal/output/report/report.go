// Package report draws a result folder: as one HTML page, as plots for a paper, and as CSV.
//
// Each figure is built once, as a chart of plain marks. The page and the paper plots both draw those.
package report

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

// These caps keep the page small, whatever the study. The page says when one is reached.
const (
	maxPoints   = 6    // that get figures of their own
	maxPolicies = 8    // one for each colour
	maxRows     = 400  // of the table
	maxNotes    = 40   // under the table
	maxSwept    = 60   // values on one curve
	maxSteps    = 250  // of one staircase
	maxMoves    = 1500 // requests and server events of one route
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
}

// A Row is how one policy did at one point.
type Row struct {
	Point int
	// Swept has the point's value for each swept key.
	Swept []any
	metrics.Summary
}

// A Report holds the figures of one study.
type Report struct {
	dir     string
	study   *store.Study
	summary Summary

	policies []string // those drawn, in the order of their colours
	rows     []Row    // of those policies
	points   []*point // those drawn
	sweeps   []*chart
	omitted  []string // what the caps left out
}

// A point is what is drawn of one point of the sweep.
type point struct {
	index  int
	series []*series
}

// A series is what is drawn of one policy at one point.
type series struct {
	Row
	style int
	// scores has the ratio of each run, or its value if there is no benchmark.
	scores distribution
	// first is the run whose events are drawn, or nil if it is not stored.
	first *metrics.Run
	trace trace
}

// New reads a result folder once, in bounded memory.
func New(ctx context.Context, dir string, s Summary) (*Report, error) {
	study, err := store.ReadStudy(dir)
	if err != nil {
		return nil, err
	}
	if len(s.Rows) == 0 {
		return nil, fmt.Errorf("%s holds no finished run, so there is nothing to report", dir)
	}
	r := &Report{dir: dir, study: study, summary: s}
	r.choose()
	r.sweeps = r.sweepCharts()
	return r, r.gather(ctx)
}

// choose picks the policies and points to draw.
func (r *Report) choose() {
	styles := map[string]int{}
	var points []*point
	for _, row := range r.summary.Rows {
		style, ok := styles[row.Policy]
		if !ok {
			style = len(styles)
			if style < maxPolicies {
				r.policies = append(r.policies, row.Policy)
			}
			styles[row.Policy] = style
		}
		if style >= maxPolicies {
			continue
		}
		if len(points) == 0 || points[len(points)-1].index != row.Point {
			points = append(points, &point{index: row.Point})
		}
		p := points[len(points)-1]
		p.series = append(p.series, &series{Row: row, style: style})
		r.rows = append(r.rows, row)
	}
	if len(styles) > maxPolicies {
		r.omit("Only the first %d of the %d policies are drawn.", maxPolicies, len(styles))
	}
	r.points = spread(points, maxPoints)
	if len(points) > maxPoints {
		r.omit("Only %d of the %d points, evenly spaced, have figures of their own.", maxPoints, len(points))
	}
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

// setting names a point by its swept values, less the key at skip.
func (r *Report) setting(row Row, skip int) string {
	var parts []string
	for i, v := range row.Swept {
		if i != skip {
			parts = append(parts, fmt.Sprintf("%s = %v", r.study.Swept[i], v))
		}
	}
	return strings.Join(parts, ", ")
}

// pointCharts gives a point's figures, but for its routes.
func (r *Report) pointCharts(p *point) []*chart {
	return slices.DeleteFunc([]*chart{r.meanChart(p), r.distributionChart(p), r.valueChart(p)}, func(c *chart) bool { return c == nil })
}
