package experiments

import (
	"context"
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/point"
)

// An Inspection is how a scenario and its files were understood.
type Inspection struct {
	Problem string           `json:"problem"`
	Inputs  []InspectedInput `json:"inputs"`
	Points  []InspectedPoint `json:"points"`
	Notes   []string         `json:"notes"`
}

// An InspectedInput is how one file was read. A file that a sweep reads in two ways has two.
type InspectedInput struct {
	// Key is where the scenario names the file, such as instance.edges.
	Key  string `json:"key"`
	File string `json:"file"`
	// Format is empty if the file was not read. It and Facts are for people, and their wording may change.
	Format string   `json:"format"`
	Facts  []string `json:"facts"`
	// Columns are those in use, and Ignored names the others.
	Columns []InspectedColumn `json:"columns"`
	Ignored []string          `json:"ignored"`
	// FirstRows holds up to five rows as they were parsed, with a cell for each of Columns.
	FirstRows [][]string `json:"first_rows"`
	// The counts are 0 for a file that is no table, such as TSPLIB's.
	RowsRead    int `json:"rows_read"`
	RowsKept    int `json:"rows_kept"`
	RowsSkipped int `json:"rows_skipped"`
	// Span is the earliest and the latest time, written as in FirstRows. It is empty if the table has no times.
	Span []string `json:"span"`
}

// An InspectedColumn is a column of a file, with the part that it plays.
type InspectedColumn struct {
	// Name is the file's. A time that is joined from several columns has a name such as "Date + Time".
	Name string `json:"name"`
	// Part is our name for it, such as node. It is empty for a resource's column and in a matrix.
	Part string `json:"part"`
	// Type is text, number or timestamp.
	Type string `json:"type"`
}

// An InspectedPoint is what one point of the sweep would run.
type InspectedPoint struct {
	// Values has the value of each swept key, as JSON.
	Values  map[string]json.RawMessage `json:"values"`
	Facts   []string                   `json:"facts"`
	Process string                     `json:"process"`
	// Arrivals is the mean number of requests in a run, or 0 if an adversary decides it.
	Arrivals float64 `json:"arrivals"`
	Horizon  float64 `json:"horizon"`
	// Replications is the most that would run. It is 0 if it is left to the default and another point failed.
	Replications int      `json:"replications"`
	Policies     []string `json:"policies"`
}

// Check loads a scenario as Run does, and tells how it was understood. It prepares and runs
// no policy, so the scenario need not name one. It neither reads nor writes o.Out.
//
// With an InputError, the Inspection holds what was understood before the mistake. It is nil only if ctx is cancelled.
func Check(ctx context.Context, s *Scenario, o Options) (*Inspection, error) {
	return await(ctx, func() (*Inspection, error) { return inspect(ctx, s, o) }, func(*Inspection) {})
}

func inspect(ctx context.Context, s *Scenario, o Options) (*Inspection, error) {
	found := &Inspection{Points: []InspectedPoint{}, Inputs: []InspectedInput{}, Notes: []string{}}
	if err := (Options{Workers: o.Workers, Trace: o.Trace}).check(false); err != nil {
		return found, badInput(err)
	}
	notes := &notebook{tell: func(note string) { found.Notes = append(found.Notes, note) }}
	o.Note = notes.add
	p := blankPlan(o)
	defer p.close()
	p.loader.Env.Inspect = true

	err := p.load(ctx, s, func(pt *point.Point) { found.Points = append(found.Points, inspectPoint(pt)) })
	if err == nil {
		err = p.admitShards(o.Shards)
	}
	if entry := p.loader.Entry; entry != nil {
		found.Problem = entry.Problem.Name
	}
	for i := range found.Points {
		found.Points[i].fill(p, i)
	}
	found.Inputs = inspectedInputs(p.loader.Env.Readings)
	return found, badInput(err)
}

// inspectPoint gives what the stored study does not say of a point.
func inspectPoint(pt *point.Point) InspectedPoint {
	found := InspectedPoint{Arrivals: pt.Demand.Size, Horizon: pt.Demand.Forecast.Horizon()}
	if pt.Game != nil {
		found.Arrivals = float64(pt.Game.Announced)
	}
	return found
}

// fill adds what the study says of the point.
func (found *InspectedPoint) fill(p *plan, index int) {
	stored := p.study.Points[index]
	found.Process, found.Replications = stored.Process, stored.Replications
	found.Facts, found.Policies = orEmpty(stored.Facts), orEmpty(stored.Policies)
	found.Values = map[string]json.RawMessage{}
	for i, a := range p.sweep.axes {
		found.Values[a.key] = stored.Values[i]
	}
}

// inspectedInputs drops the repeats that the points of a sweep make.
func inspectedInputs(readings []*input.Reading) []InspectedInput {
	inputs := []InspectedInput{}
	for _, r := range readings {
		inspected := InspectedInput{
			Key: r.Key, File: r.File, Format: r.Format, Facts: orEmpty(r.Facts),
			Columns: []InspectedColumn{}, Ignored: orEmpty(r.Ignored), FirstRows: orEmpty(r.FirstRows),
			RowsRead: r.Read, RowsKept: r.Kept, RowsSkipped: r.Read - r.Kept, Span: orEmpty(r.Span),
		}
		for _, c := range r.Columns {
			inspected.Columns = append(inspected.Columns, InspectedColumn(c))
		}
		readElsewhere := r.Format == "" && slices.ContainsFunc(readings, func(other *input.Reading) bool {
			return other.Key == r.Key && other.File == r.File && other.Format != ""
		})
		repeated := slices.ContainsFunc(inputs, func(other InspectedInput) bool { return reflect.DeepEqual(other, inspected) })
		if !readElsewhere && !repeated {
			inputs = append(inputs, inspected)
		}
	}
	// The arrivals are named first, but they speak of the instance's types.
	ofArrivals := func(input InspectedInput) bool { return strings.HasPrefix(input.Key, "arrivals.") }
	ofInstance := func(input InspectedInput) bool { return !ofArrivals(input) }
	return append(slices.DeleteFunc(slices.Clone(inputs), ofArrivals), slices.DeleteFunc(inputs, ofInstance)...)
}

// orEmpty keeps null out of JSON.
func orEmpty[T any](list []T) []T { return append([]T{}, list...) }
