package store

import (
	"io"
	"math"
	"slices"
	"unsafe"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"
)

const (
	batchRows = 1024
	// groupRows caps a row group, which a writer holds in memory.
	groupRows = 1 << 18
)

var (
	counter = parquet.Encoded(parquet.Int(64), &parquet.DeltaBinaryPacked)
	word    = parquet.Encoded(parquet.String(), &parquet.RLEDictionary)
	number  = parquet.Leaf(parquet.DoubleType)
	boolean = parquet.Leaf(parquet.BooleanType)

	codec = &zstd.Codec{Level: zstd.SpeedFastest}
)

type column struct {
	name string
	node parquet.Node
}

// inOrder is a group whose columns keep their order. A parquet.Group sorts them by name.
type inOrder struct {
	parquet.Group
	fields []parquet.Field
}

func (g inOrder) Fields() []parquet.Field { return g.fields }

func newSchema(name string, columns []column) *parquet.Schema {
	g := inOrder{Group: parquet.Group{}}
	for _, c := range columns {
		g.Group[c.name] = c.node
		g.fields = append(g.fields, parquet.Group{c.name: c.node}.Fields()[0])
	}
	return parquet.NewSchema(name, g)
}

// A writer takes rows cell by cell, and hands them on in batches by column. It takes any type
// and encoding, but slowly, so the runs and the events come to it as row groups from an encoder.
type writer struct {
	*parquet.GenericWriter[any]
	cells   [][]parquet.Value
	level   []int // 1 for a column that may be null
	column  int   // of the next cell
	held    int   // whole rows in cells
	inGroup int
	rows    int64
	err     error
}

func newWriter(out io.Writer, schema *parquet.Schema) *writer {
	w := &writer{GenericWriter: parquet.NewGenericWriter[any](out, schema, parquet.Compression(codec))}
	for _, f := range schema.Fields() {
		w.cells, w.level = append(w.cells, make([]parquet.Value, batchRows)), append(w.level, 0)
		if f.Optional() {
			w.level[len(w.level)-1] = 1
		}
	}
	return w
}

// next gives the next cell, to be filled in place: copying a value that was just built stalls the processor.
func (w *writer) next() *parquet.Value {
	w.column++
	return &w.cells[w.column-1][w.held]
}

func (w *writer) null()          { *w.next() = parquet.NullValue() }
func (w *writer) integer(v int)  { *w.next() = parquet.Int64Value(int64(v)) }
func (w *writer) boolean(v bool) { *w.next() = parquet.BooleanValue(v) }

// number stores NaN as null, where the column allows that.
func (w *writer) number(v float64) {
	if math.IsNaN(v) && w.level[w.column] == 1 {
		w.null()
		return
	}
	*w.next() = parquet.DoubleValue(v)
}

// text stores "" as null, where the column allows that.
func (w *writer) text(s string) {
	if s == "" && w.level[w.column] == 1 {
		w.null()
		return
	}
	// The library only reads the bytes, so they need no copy.
	*w.next() = parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(s), len(s)))
}

func (w *writer) endRow() {
	w.column, w.held = 0, w.held+1
	w.rows++
	if w.held == batchRows {
		w.handOn()
	}
}

func (w *writer) handOn() {
	for i, c := range w.ColumnWriters() {
		cells := w.cells[i][:w.held]
		for k := range len(cells) * w.level[i] { // a required column needs no levels
			if !cells[k].IsNull() {
				cells[k] = cells[k].Level(0, 1, i)
			}
		}
		if w.err == nil && w.held > 0 {
			_, w.err = c.WriteRowValues(cells)
		}
	}
	w.inGroup, w.held = w.inGroup+w.held, 0
	if w.inGroup >= groupRows && w.err == nil {
		w.inGroup, w.err = 0, w.Flush()
	}
}

func (w *writer) finish() error {
	w.handOn()
	if w.err != nil {
		return w.err
	}
	return w.Close()
}

func extend(columns []column, names []string, node func(string) parquet.Node) []column {
	columns = slices.Clip(columns)
	for _, name := range names {
		columns = append(columns, column{name, parquet.Optional(node(name))})
	}
	return columns
}

// copyGroups appends row groups, which the library does without decoding them.
func (w *writer) copyGroups(groups []parquet.RowGroup) error {
	for _, group := range groups {
		if _, err := w.WriteRowGroup(group); err != nil {
			return err
		}
	}
	return nil
}

func namesOf(columns []column) (names []string) {
	for _, c := range columns {
		names = append(names, c.name)
	}
	return names
}
