package experiments

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"reflect"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/output/inspection"
	"github.com/hindsight/hindsight/internal/point"
)

// An Inspection tells how a scenario and its files were understood: formats, columns, first rows and counts.
type Inspection struct{ findings inspection.Findings }

// WriteText prints what `simulate check` does.
func (in *Inspection) WriteText(w io.Writer) error {
	_, err := io.WriteString(w, in.findings.Text())
	return err
}

// MarshalJSON gives the object that `simulate check --json` prints.
func (in *Inspection) MarshalJSON() ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(in.findings)
	return text.Bytes(), err
}

// Check loads a scenario as Run does, and tells how it was understood. It prepares and runs
// no policy, so the scenario need not name one. It neither reads nor writes o.Out.
//
// With an InputError, the Inspection holds what was understood before the mistake. It is nil only if ctx is cancelled.
func Check(ctx context.Context, s *Scenario, o Options) (*Inspection, error) {
	return await(ctx, func() (*Inspection, error) { return inspect(ctx, s, o) }, func(*Inspection) {})
}

func inspect(ctx context.Context, s *Scenario, o Options) (*Inspection, error) {
	result := &Inspection{inspection.Findings{Points: []inspection.Point{}, Inputs: []inspection.Input{}, Notes: []string{}}}
	found := &result.findings
	if err := (Options{Workers: o.Workers, Trace: o.Trace}).check(false); err != nil {
		return result, badInput(err)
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
		p.describePoint(i, &found.Points[i])
	}
	found.Inputs = inspectedInputs(p.loader.Env.Readings)
	return result, badInput(err)
}

// inspectPoint gives what the stored study does not say of a point.
func inspectPoint(pt *point.Point) inspection.Point {
	found := inspection.Point{Arrivals: pt.Demand.Size, Horizon: pt.Demand.Forecast.Horizon()}
	if pt.Game != nil {
		found.Arrivals = float64(pt.Game.Announced)
	}
	return found
}

// describePoint adds what the study says of a point.
func (p *plan) describePoint(index int, found *inspection.Point) {
	stored := p.study.Points[index]
	found.Process, found.Replications = stored.Process, stored.Replications
	found.Facts, found.Policies = orEmpty(stored.Facts), orEmpty(stored.Policies)
	found.Values = map[string]json.RawMessage{}
	for i, a := range p.sweep.axes {
		found.Values[a.key] = stored.Values[i]
	}
}

// inspectedInputs drops the repeats that the points of a sweep make.
func inspectedInputs(readings []*input.Reading) []inspection.Input {
	inputs := []inspection.Input{}
	for _, r := range readings {
		inspected := inspection.Input{
			Key: r.Key, File: r.File, Format: r.Format, Facts: orEmpty(r.Facts),
			Columns: []inspection.Column{}, Ignored: orEmpty(r.Ignored), FirstRows: orEmpty(r.FirstRows),
			RowsRead: r.Read, RowsKept: r.Kept, RowsSkipped: r.Read - r.Kept, Span: orEmpty(r.Span),
		}
		for _, c := range r.Columns {
			inspected.Columns = append(inspected.Columns, inspection.Column(c))
		}
		readElsewhere := r.Format == "" && slices.ContainsFunc(readings, func(other *input.Reading) bool {
			return other.Key == r.Key && other.File == r.File && other.Format != ""
		})
		repeated := slices.ContainsFunc(inputs, func(other inspection.Input) bool { return reflect.DeepEqual(other, inspected) })
		if !readElsewhere && !repeated {
			inputs = append(inputs, inspected)
		}
	}
	// The arrivals are named first, but they speak of the instance's types.
	ofArrivals := func(input inspection.Input) bool { return strings.HasPrefix(input.Key, "arrivals.") }
	ofInstance := func(input inspection.Input) bool { return !ofArrivals(input) }
	return append(slices.DeleteFunc(slices.Clone(inputs), ofArrivals), slices.DeleteFunc(inputs, ofInstance)...)
}

// orEmpty keeps null out of JSON.
func orEmpty[T any](list []T) []T { return append([]T{}, list...) }
