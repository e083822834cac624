package online

import "github.com/hindsight/hindsight/internal/input"

// An Output is a scenario's [instance], as a problem's Save writes it. It is the reverse of an [Input].
// The engine reports any error in writing.
type Output input.Output

// Key sets a key under [instance] to a string, a number, a bool, or a slice of them.
func (out *Output) Key(name string, value any) { (*input.Output)(out).Key(name, value) }

// Table starts a CSV file, and names it under the key. It gives the function that adds
// a row, which takes a name or a number for each column. Numbers keep every digit.
func (out *Output) Table(key string, columns ...string) (addRow func(cells ...any)) {
	return (*input.Output)(out).Table(key, columns...)
}
