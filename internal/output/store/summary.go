package store

import (
	"io"
	"path/filepath"
	"slices"

	"github.com/parquet-go/parquet-go"
)

// A Cell is a named value: a string, int, float64 or bool, or a pointer to one that may be nil.
type Cell struct {
	Name  string
	Value any
}

// WriteSummary stores summary.parquet. Every row has the same cells, with the same types.
func WriteSummary(dir string, rows [][]Cell) error {
	var columns []column
	for _, c := range rows[0] {
		columns = append(columns, column{c.Name, nodeOf(c.Value)})
	}
	return WriteFile(filepath.Join(dir, "summary.parquet"), func(out io.Writer) error {
		w := newWriter(out, newSchema("summary", columns))
		for _, c := range slices.Concat(rows...) {
			w.any(c.Value)
			if w.column == len(columns) {
				w.endRow()
			}
		}
		return w.finish()
	})
}

func nodeOf(v any) parquet.Node {
	switch v.(type) {
	case int:
		return counter
	case float64, *float64:
		return parquet.Optional(number)
	case bool:
		return boolean
	case *int:
		return parquet.Optional(counter)
	case *bool:
		return parquet.Optional(boolean)
	case *string:
		return parquet.Optional(word)
	}
	return word
}

func (w *writer) any(v any) {
	switch v := v.(type) {
	case int:
		w.integer(v)
	case float64:
		w.number(v)
	case bool:
		w.boolean(v)
	case string:
		w.text(v)
	case *int:
		maybe(w, v)
	case *float64:
		maybe(w, v)
	case *bool:
		maybe(w, v)
	case *string:
		maybe(w, v)
	}
}

func maybe[T any](w *writer, v *T) {
	if v == nil {
		w.null()
	} else {
		w.any(*v)
	}
}
