package online

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/system/memory"
)

// An Input is a scenario's [instance], as a problem's Load sees it.
//
// Its tables may be in any format that the engine reads, and are stored with the results.
// Load should read its keys before its tables, and return a table's error as it is.
type Input input.Scope

func (in *Input) scope() *input.Scope { return (*input.Scope)(in) }

// Keys reads the keys under [instance], as in in.Keys().Int("capacity", 30, 1, 1000).
func (in *Input) Keys() *Params { return (*Params)(in.scope().Section()) }

// Note tells the user something that is no error.
func (in *Input) Note(format string, args ...any) {
	in.scope().Env().Note(fmt.Sprintf(format, args...))
}

// CheckKeys gives the first wrong value or unknown key. Load may call it once it has asked for
// every key and file, so that a misspelt key is reported as such, and not by its consequences.
func (in *Input) CheckKeys() error { return in.scope().Section().Close() }

// Family reads instance.family. It gives the name of the one that the scenario chooses, or "" if
// there is none, and that family's own keys. redraw is for the [Source].
func (in *Input) Family(names ...string) (name string, keys *Params, redraw bool) {
	chosen, section, redraw := input.ChooseFamily(in.scope().Section(), in.scope().Main(), names)
	if chosen >= 0 {
		name = names[chosen]
	}
	return name, (*Params)(section), redraw
}

// ReserveMemory says how many bytes the instance will take: once, and again in each worker. The engine
// then runs fewer workers if it must. If even one cannot fit, the error blames the key.
func (in *Input) ReserveMemory(key string, shared, perWorker float64) error {
	env := in.scope().Env()
	blame := func(err error) error { return in.Keys().Errorf(key, "%w", err) }
	env.InstanceNeed = memory.Need{Shared: shared, PerWorker: perWorker, Blame: blame}
	return memory.Available().Check(env.InstanceNeed)
}

// Cache computes a heavy part of an instance once for all the points of a sweep, such as a map
// while the fleet's size varies. The key must be comparable, and tell all that the value depends on.
func (in *Input) Cache(key any, compute func() any) any { return in.scope().Env().Keep(key, compute) }

// A Column is a column that Load asks a table for. One number under [instance], with the
// column's name as its key, stands for a whole column of numbers.
type Column struct {
	Name string
	Rule Rule
	// Optional lets the table lack the column. It then holds Default.
	Optional bool
	Default  float64
	// Text asks for names, and not for numbers.
	Text bool
}

func internalColumns(columns []Column) (numbers []input.Column, texts []input.Column) {
	for _, c := range columns {
		column := input.Column{Name: c.Name, Default: input.Required, Rule: c.Rule.orFinite()}
		if c.Optional {
			column.Default = c.Default
		}
		if c.Text {
			texts = append(texts, column)
		} else {
			numbers = append(numbers, column)
		}
	}
	return numbers, texts
}

// Table reads the table that the scenario names under key. It is an error if there is none.
func (in *Input) Table(key string, columns ...Column) (*Table, error) {
	numbers, texts := internalColumns(columns)
	t, err := in.scope().ReadTable(key, numbers, texts)
	return (*Table)(t), err
}

// Types reads the table `types`, which has a row for each type of request. Row i describes the
// type numbered i, whose name is in the text column "type". The table may also have the columns
// count, rate and group, which the arrival processes use. Without the table there is one type.
//
// If Load does not call Types, a log may name any types, and the run's TypeNames lists them.
func (in *Input) Types(columns ...Column) (*Table, error) {
	numbers, texts := internalColumns(columns)
	t, err := in.scope().ReadTypes(numbers, texts)
	return (*Table)(t), err
}

// A Table holds the columns that were asked for. Asking it for another is a panic.
type Table input.Columns

// Len is the number of rows.
func (t *Table) Len() int { return (*input.Columns)(t).Len() }

// Numbers gives a column of numbers.
func (t *Table) Numbers(name string) []float64 { return (*input.Columns)(t).Numbers(name) }

// Texts gives a column of names.
func (t *Table) Texts(name string) []string { return (*input.Columns)(t).Texts(name) }
