package input

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// A Column is a number that each node, type or edge has.
type Column struct {
	Name string
	// Default is NaN if the column must be given.
	Default float64
	Rule    config.Rule
	// Time says that timestamps will do as well.
	Time bool
}

// Required is the Default of a column that has none.
var Required = math.NaN()

// Constant reads the one number that may stand for the column under [instance], or gives NaN.
func (c Column) Constant(s *config.Section) float64 { return s.Float(c.Name, math.NaN(), c.Rule) }

// Entities gathers the nodes, or the types, of an instance. A column of theirs may stand
// in their own table, in the main table, or as one number under [instance].
type Entities struct {
	Names Names

	noun    string // "node": the column that names one
	key     string // "nodes": the key of their own table
	section *config.Section
	env     *Env
	spec    *table.Spec
	columns []*attribute
	ordered int // so many names are in their final order
	sealed  bool
}

type attribute struct {
	Column
	constant float64   // or NaN
	values   []float64 // NaN where not given
	words    *Names    // for a column of names, which values then number
}

// NewEntities reads their keys from [instance]. It reads no file yet.
func NewEntities(s *config.Section, env *Env, noun, key string, columns ...Column) *Entities {
	e := &Entities{noun: noun, key: key, section: s, env: env, spec: env.Table(s, key, false)}
	for _, c := range columns {
		e.columns = append(e.columns, &attribute{Column: c, constant: c.Constant(s)})
	}
	return e
}

// Columns lists the names of the columns that a table may bring.
func (e *Entities) Columns() []string {
	var names []string
	for _, a := range e.columns {
		names = append(names, a.Name)
	}
	return names
}

// Generated names the n that a family makes, from 0, and reads their own table.
func (e *Entities) Generated(n int) error {
	e.Names.AddNumbers(0, n)
	return e.Seal()
}

// Seal fixes the names, in their present order, and reads their own table, which cannot add more.
func (e *Entities) Seal() error {
	e.sealed = true
	return e.ReadOwn()
}

// ReadOwn reads their own table, if there is one. Call it before reading the main table.
func (e *Entities) ReadOwn() error {
	defer func() { e.ordered = len(e.Names.List) }()
	if e.spec == nil {
		return nil
	}
	r, err := table.Open(e.spec, table.Schema{Required: []string{e.noun}, Optional: e.Columns()})
	if err != nil {
		return err
	}
	defer r.Close()
	if !slices.ContainsFunc(e.Columns(), func(name string) bool { return r.Column(name) != nil }) && len(r.Header) > 1 {
		e.spec.Notef("none of the columns %q is there, so the table gives only the order of the %s", e.Columns(), e.key)
	}
	known, read := int32(len(e.Names.List)), e.Rows(r)
	for r.Next() {
		id := read()
		if e.sealed && id >= known {
			r.Fail(r.Column(e.noun), "the instance has no %s %q: its %s run from %q to %q", e.noun, e.Names.List[id], e.key, e.Names.List[0], e.Names.List[known-1])
		}
		e.Require(r, id)
	}
	return r.Err()
}

// Require fails the row if it leaves one of them without a number that the table has a column for.
func (e *Entities) Require(r *table.Reader, id int32) {
	for _, a := range e.columns {
		if !a.has(id) && a.words == nil && math.IsNaN(a.constant) && r.Column(a.Name) != nil {
			r.Fail(r.Column(a.Name), "the number is missing")
		}
	}
}

// Rows returns a function that reads the one named in the table's current row, with
// whatever columns of theirs the row fills, and gives its number.
func (e *Entities) Rows(r *table.Reader) func() int32 {
	name, fill := r.Column(e.noun), e.Fill(r)
	return func() int32 {
		id := e.Names.Add(r.ID(name))
		if id >= table.MaxNames {
			r.Fail(name, "more than the limit of %d %s", table.MaxNames, e.key)
		}
		fill(id)
		return id
	}
}

// Fill returns a function that reads, for one of them, the columns that the current row fills.
func (e *Entities) Fill(r *table.Reader) func(id int32) {
	var present []*attribute
	var columns []*table.Column
	for _, a := range e.columns {
		switch c := r.Column(a.Name); {
		case c == nil:
		case !math.IsNaN(a.constant):
			e.env.Note(fmt.Sprintf("%s = %v stands in place of the table's column", e.section.Name(a.Name), a.constant))
		default:
			present = append(present, a)
			columns = append(columns, c)
		}
	}
	return func(id int32) {
		for i, a := range present {
			var v float64
			switch c := columns[i]; {
			case a.words != nil && !r.Blank(c):
				v = float64(a.words.Add(r.ID(c)))
			case a.Time && !r.Empty(c):
				v = r.Time(c)
			case a.words == nil && !r.Empty(c):
				v = r.Number(c, a.Rule)
			default:
				continue
			}
			if a.has(id) && a.values[id] != v {
				r.Fail(columns[i], "%s %q has two values of %s, %s and %s; if the column is not the %s's, ignore it with columns = { %s = \"\" }",
					e.noun, e.Names.List[id], a.Name, a.show(a.values[id]), a.show(v), e.noun, a.Name)
			}
			if !r.Failed() {
				a.grow(int(id) + 1)
				a.values[id] = v
			}
		}
	}
}

func (a *attribute) has(id int32) bool { return int(id) < len(a.values) && !math.IsNaN(a.values[id]) }

func (a *attribute) grow(n int) {
	for len(a.values) < n {
		a.values = append(a.values, math.NaN())
	}
}

func (a *attribute) show(v float64) string {
	if a.words != nil {
		return strconv.Quote(a.words.List[int(v)])
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// Order puts them in their final order, and gives the new number of each old one.
func (e *Entities) Order() []int32 {
	if a, b, found := e.Names.alike(); found {
		e.env.Note(fmt.Sprintf("%q and %q look alike, but count as two %s", a, b, e.key))
	}
	old := e.Names.sortFrom(e.ordered)
	for _, a := range e.columns {
		if a.values != nil {
			a.grow(len(old))
			a.values = permute(a.values, old)
		}
	}
	renumbered := make([]int32, len(old))
	for id, was := range old {
		renumbered[was] = int32(id)
	}
	return renumbered
}

func (e *Entities) column(name string) *attribute {
	return e.columns[slices.IndexFunc(e.columns, func(a *attribute) bool { return a.Name == name })]
}

// Given reports whether the user gave the column, for any of them.
func (e *Entities) Given(name string) bool {
	a := e.column(name)
	return a.values != nil || !math.IsNaN(a.constant)
}

// Values gives a column, after Order. What the user gave goes before what a family did,
// and that before the default.
func (e *Entities) Values(name string, family []float64) ([]float64, error) {
	a := e.column(name)
	values, missing, first := make([]float64, len(e.Names.List)), 0, ""
	for id := range values {
		switch {
		case !math.IsNaN(a.constant):
			values[id] = a.constant
		case a.has(int32(id)):
			values[id] = a.values[id]
		case family != nil:
			values[id] = family[id]
		default:
			values[id] = a.Default
			if missing == 0 {
				first = e.Names.List[id]
			}
			missing++
		}
	}
	switch {
	case missing > 0 && math.IsNaN(a.Default):
		return nil, fmt.Errorf("%s %q has no %s; give it in the table %s, on one of its rows of the main table, or for all as %s",
			e.noun, first, name, e.key, e.section.Name(name))
	case missing > 0 && a.values != nil:
		given := fmt.Sprint(a.Default)
		if math.IsInf(a.Default, 1) {
			given = "an infinite one"
		}
		e.env.Note(fmt.Sprintf("%d of the %s have no %s (the first is %q), and get %s", missing, e.key, name, first, given))
	}
	return values, nil
}

// addText adds a column of names.
func (e *Entities) addText(name string) {
	e.columns = append(e.columns, &attribute{Column: Column{Name: name}, constant: math.NaN(), words: &Names{}})
}

// words gives a column of names, after Order. It is empty for one that has none.
func (e *Entities) words(name string) []string {
	a, words := e.column(name), make([]string, len(e.Names.List))
	for id := range words {
		if a.has(int32(id)) {
			words[id] = a.words.List[int(a.values[id])]
		}
	}
	return words
}
