package online

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/system/fault"
)

// A Sequence is the requests of one run, in order of time. Nothing in it may be changed.
type Sequence struct {
	Times []float64
	Types []int32
	// Marks has a slice for each of the problem's marks, with a number for each request.
	Marks [][]float64
}

// Requests are a sequence, with the names of its types and marks.
type Requests struct {
	Sequence
	// TypeNames has the instance's own types, and then those that only a log names.
	TypeNames []string

	layout *layout
}

// TypeName is the user's name for the type of a request.
func (r *Requests) TypeName(request int) string {
	typ := int(r.Types[request])
	if typ >= len(r.TypeNames) { // a Trial need not name its types
		return strconv.Itoa(typ)
	}
	return r.TypeNames[typ]
}

// Mark gives one of the problem's marks, for each request.
func (r *Requests) Mark(name string) []float64 {
	i := slices.Index(r.layout.marks, name)
	if i < 0 {
		Abort(r.layout.faultf("it asks for the mark %q, but its Marks are %q", name, r.layout.marks))
	}
	return r.Marks[i]
}

// addMarks fills the columns of an arrive event that are named after marks.
func (r *Requests) addMarks(e *Event) {
	for mark, numbers := range r.Marks {
		if column := r.layout.markColumns[mark]; column >= 0 && e.Request != events.None {
			e.Columns[column] = numbers[e.Request]
		}
	}
}

// An Event is one row of a trace.
type Event struct {
	Time float64
	Kind events.Kind
	// Request is its number in the run, or events.None.
	Request int
	// Type and Target are the user's names for the request's type, and for what it was given to. They may be empty.
	Type, Target string
	// Value is what the event adds to the run's value.
	Value float64
	// Columns has a number for each of the problem's EventColumns. NaN stands for null.
	Columns []float64
}

// fill keeps the memory of Columns, which must have its full length.
func (e *Event) fill(time float64, kind events.Kind, request int, target string, value float64, columns []float64) {
	e.Time, e.Kind, e.Request = time, kind, request
	e.Type, e.Target, e.Value = "", target, value
	for i := copy(e.Columns, columns); i < len(e.Columns); i++ {
		e.Columns[i] = math.NaN()
	}
}

// A layout is what a problem has declared of its marks, figures and events.
type layout struct {
	problem     string
	marks       []string
	markColumns []int // for each mark, the event column of the same name, or -1
	figures     []Figure
	columns     int
	whole       []wholeColumn
}

// A wholeColumn is an event column that is stored as integers.
type wholeColumn struct {
	name  string
	index int
}

func newLayout[I, P any](p *Problem[I, P]) layout {
	l := layout{problem: p.Name, figures: p.Figures, columns: len(p.EventColumns)}
	for _, mark := range p.Marks {
		l.marks = append(l.marks, mark.Name)
		l.markColumns = append(l.markColumns, slices.IndexFunc(p.EventColumns, func(c EventColumn) bool { return c.Name == mark.Name }))
	}
	for i, column := range p.EventColumns {
		if column.Integer {
			l.whole = append(l.whole, wholeColumn{column.Name, i})
		}
	}
	return l
}

// faultf makes an error that blames the problem, and not the policy that happened to be running.
func (l *layout) faultf(format string, args ...any) error {
	return fault.InProblem{Problem: l.problem, Err: fmt.Errorf(format, args...)}
}

func (l *layout) figure(name string, average bool) int {
	i := slices.IndexFunc(l.figures, func(f Figure) bool { return f.Name == name })
	switch {
	case i < 0:
		Abort(l.faultf("it gives the figure %q, which is not among its Figures", name))
	case l.figures[i].Average != average:
		Abort(l.faultf("the figure %q has Average = %v: call Observe for an average, and SetFigure for any other", name, !average))
	}
	return i
}

// checkEvent holds in an untraced run too, so that tracing cannot change whether a study fails.
func (l *layout) checkEvent(kind events.Kind, request, requests int, columns []float64) {
	switch {
	case kind == "":
		Abort(l.faultf("it emits an event that has no kind"))
	case len(columns) > l.columns:
		Abort(l.faultf("its %q event has %d added columns, but its EventColumns list %d", kind, len(columns), l.columns))
	case request < events.None || request >= requests:
		Abort(l.faultf("its %q event is of request %d, but there are %d", kind, request, requests))
	}
	for _, c := range l.whole {
		if c.index >= len(columns) {
			break
		}
		v := columns[c.index]
		if float64(int64(v)) != v && !math.IsNaN(v) {
			Abort(l.faultf("its %q event has %v in the column %q, which is Integer", kind, v, c.name))
		}
	}
}
