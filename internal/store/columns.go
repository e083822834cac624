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

// A writer takes rows cell by cell, and hands them on in batches by column. Each problem
// adds its own columns, so the rows cannot be one Go struct.
type writer struct {
	*parquet.GenericWriter[any]
	cells   [][]parquet.Value
	level   []int // 1 for a column that may be null
	column  int   // of the next cell
	inGroup int
	rows    int64
	err     error
}

func newWriter(out io.Writer, schema *parquet.Schema) *writer {
	w := &writer{GenericWriter: parquet.NewGenericWriter[any](out, schema, parquet.Compression(codec))}
	for _, f := range schema.Fields() {
		w.cells, w.level = append(w.cells, make([]parquet.Value, 0, batchRows)), append(w.level, 0)
		if f.Optional() {
			w.level[len(w.level)-1] = 1
		}
	}
	return w
}

func (w *writer) put(v parquet.Value, level int) {
	w.cells[w.column] = append(w.cells[w.column], v.Level(0, level, w.column))
	w.column++
}

func (w *writer) null()          { w.put(parquet.NullValue(), 0) }
func (w *writer) integer(v int)  { w.put(parquet.Int64Value(int64(v)), w.level[w.column]) }
func (w *writer) boolean(v bool) { w.put(parquet.BooleanValue(v), w.level[w.column]) }

// number stores NaN as null, where the column allows that.
func (w *writer) number(v float64) {
	if math.IsNaN(v) && w.level[w.column] == 1 {
		w.null()
		return
	}
	w.put(parquet.DoubleValue(v), w.level[w.column])
}

// text stores "" as null, where the column allows that.
func (w *writer) text(s string) {
	if s == "" && w.level[w.column] == 1 {
		w.null()
		return
	}
	// The library only reads the bytes, so they need no copy.
	w.put(parquet.ByteArrayValue(unsafe.Slice(unsafe.StringData(s), len(s))), w.level[w.column])
}

func (w *writer) endRow() {
	w.column = 0
	if w.rows++; len(w.cells[0]) == batchRows {
		w.handOn()
	}
}

func (w *writer) handOn() {
	w.inGroup += len(w.cells[0])
	for i, c := range w.ColumnWriters() {
		if w.err == nil && len(w.cells[i]) > 0 {
			_, w.err = c.WriteRowValues(w.cells[i])
		}
		w.cells[i] = w.cells[i][:0]
	}
	if w.inGroup >= groupRows && w.err == nil {
		w.inGroup, w.err = 0, w.Flush()
	}
}

func (w *writer) finish() error {
	if w.handOn(); w.err != nil {
		return w.err
	}
	return w.Close()
}

func (w *writer) reuse(out io.Writer) {
	w.Reset(out)
	w.inGroup, w.rows, w.err = 0, 0, nil
}

func extend(columns []column, names []string, node func(string) parquet.Node) []column {
	columns = slices.Clip(columns)
	for _, name := range names {
		columns = append(columns, column{name, parquet.Optional(node(name))})
	}
	return columns
}
