// Package input holds what the loaders of instances share: files, names, columns and families.
package input

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// A Scope is a scenario's [instance], while one problem loads it. It is online.Input under another
// name, so its fields stay unexported.
type Scope struct {
	section *config.Section
	env     *Env
	main    string
	types   *Types
}

// NewScope takes the key of the problem's main table, whose options may stand directly in the section.
func NewScope(s *config.Section, env *Env, main string) *Scope {
	return &Scope{section: s, env: env, main: main}
}

// Section gives the keys.
func (s *Scope) Section() *config.Section { return s.section }

// Env gives the way to files and to the user.
func (s *Scope) Env() *Env { return s.env }

// File reads how the table under key is given, and gives nil if it is not.
func (s *Scope) File(key string) *table.Spec { return s.env.Table(s.section, key, key == s.main) }

// Main is the key of the problem's main table.
func (s *Scope) Main() string { return s.main }

// Types gives what ReadTypes has read, or nil.
func (s *Scope) Types() *Types { return s.types }

// Columns is a table in memory. It is online.Table under another name.
type Columns struct {
	rows    int
	numbers map[string][]float64
	texts   map[string][]string
}

func newColumns() *Columns {
	return &Columns{numbers: map[string][]float64{}, texts: map[string][]string{}}
}

// Len is the number of rows.
func (c *Columns) Len() int { return c.rows }

// Numbers gives a column of numbers.
func (c *Columns) Numbers(name string) []float64 {
	column, found := c.numbers[name]
	if !found {
		panic(fmt.Sprintf("the table was not asked for a column of numbers named %q", name))
	}
	return column
}

// Texts gives a column of names.
func (c *Columns) Texts(name string) []string {
	column, found := c.texts[name]
	if !found {
		panic(fmt.Sprintf("the table was not asked for a column of text named %q", name))
	}
	return column
}

// OnlyType is the name of the type in an instance that has no table of types.
const OnlyType = "request"

// ReadTypes reads the table of types, with a problem's own columns.
func (s *Scope) ReadTypes(numbers, texts []Column) (*Columns, error) {
	e := NewTypes(s.section, s.env, numbers...)
	for _, c := range texts {
		e.addText(c.Name)
	}
	if e.spec == nil {
		e.Names.Add([]byte(OnlyType))
	}
	if err := e.ReadOwn(); err != nil {
		return nil, err
	}
	e.Order()
	s.types = e.Types(nil)
	read := newColumns()
	read.rows = len(e.Names.List)
	read.texts["type"] = e.Names.List
	for _, c := range numbers {
		values, err := e.Values(c.Name, nil)
		if err != nil {
			return nil, err
		}
		read.numbers[c.Name] = values
	}
	for _, c := range texts {
		words := e.words(c.Name)
		if i := slices.Index(words, ""); i >= 0 && c.required() {
			return nil, s.section.Errorf("types", "type %q has no %s", e.Names.List[i], c.Name)
		}
		read.texts[c.Name] = words
	}
	return read, nil
}

// ReadTable reads the whole table that stands under key.
func (s *Scope) ReadTable(key string, numbers, texts []Column) (*Columns, error) {
	spec := s.File(key)
	numbers, constants := s.takeConstants(numbers)
	if spec == nil {
		return nil, s.section.Errorf(key, "the table is not given: name its file with --set %s=FILE", s.section.Name(key))
	}
	var schema table.Schema
	for _, c := range slices.Concat(texts, numbers) {
		if c.required() {
			schema.Required = append(schema.Required, c.Name)
		} else {
			schema.Optional = append(schema.Optional, c.Name)
		}
	}
	if spec.NoHeader {
		schema.Bare = schema.Required
	}
	r, err := table.Open(spec, schema)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	read := newColumns()
	for r.Next() {
		read.addRow(r, numbers, texts)
	}
	for name, v := range constants {
		read.numbers[name] = slices.Repeat([]float64{v}, read.rows)
	}
	return read, r.Err()
}

// takeConstants parts the columns for which the scenario has one number from the rest.
func (s *Scope) takeConstants(columns []Column) (rest []Column, constants map[string]float64) {
	constants = map[string]float64{}
	for _, c := range columns {
		if v := c.Constant(s.section); math.IsNaN(v) {
			rest = append(rest, c)
		} else {
			constants[c.Name] = v
		}
	}
	return rest, constants
}

func (c *Columns) addRow(r *table.Reader, numbers, texts []Column) {
	c.rows++
	for _, column := range numbers {
		v, cell := column.Default, r.Column(column.Name)
		if cell != nil {
			v = r.Number(cell, column.Rule)
		}
		c.numbers[column.Name] = append(c.numbers[column.Name], v)
	}
	for _, column := range texts {
		text, cell := "", r.Column(column.Name)
		if column.required() || !r.Blank(cell) {
			text = string(r.ID(cell))
		}
		c.texts[column.Name] = append(c.texts[column.Name], text)
	}
}

func (c Column) required() bool { return math.IsNaN(c.Default) }
