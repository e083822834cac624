package store

import (
	"math"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// A typedColumn holds the cells of one page in a slice of their own type, and encodes them at once.
// It is a counter, a number or a word, and takes only cells of that type.
type typedColumn struct {
	// The page in hand.
	levels   []byte // for each row of an optional column, 0 if it is null and otherwise 1
	integers []int64
	numbers  []float64
	indices  []int32
	texts    []string // the words that follow those of indices

	// The row group in hand.
	words       dictionary
	integerSpan extremes[int64]
	numberSpan  extremes[float64]
	pages       []byte
	index       pageIndex // its offsets count from the start of pages
	nulls       int64
	rawSize     int64 // of its pages before compression

	name     string
	typ      format.Type
	encoding format.Encoding
	optional bool
}

// A pageIndex lets a reader skip the pages of a column by their bounds.
type pageIndex struct {
	bounds format.ColumnIndex
	places format.OffsetIndex
}

func newTypedColumn(f parquet.Field) typedColumn {
	c := typedColumn{name: f.Name(), typ: format.Type(f.Type().Kind()), encoding: format.Plain, optional: f.Optional()}
	if f.Encoding() != nil {
		c.encoding = f.Encoding().Encoding()
	}
	c.startGroup()
	return c
}

func (c *typedColumn) startGroup() {
	c.words.startGroup()
	c.integerSpan = extremes[int64]{math.MaxInt64, math.MinInt64}
	c.numberSpan = extremes[float64]{math.Inf(1), math.Inf(-1)}
	c.pages, c.index, c.nulls, c.rawSize = c.pages[:0], pageIndex{}, 0, 0
}

// These add a cell to a required column.
func (c *typedColumn) integer(v int)    { c.integers = append(c.integers, int64(v)) }
func (c *typedColumn) number(v float64) { c.numbers = append(c.numbers, v) }
func (c *typedColumn) text(s string)    { c.texts = append(c.texts, s) }

// series adds n evenly spaced integers.
func (c *typedColumn) series(first, step, n int) {
	integers := c.integers
	for i := range n {
		integers = append(integers, int64(first+i*step))
	}
	c.integers = integers
}

// repeatText adds a word n times, which must be once or more.
func (c *typedColumn) repeatText(s string, n int) {
	c.text(s)
	c.lookUpTexts()
	indices := c.indices
	index := indices[len(indices)-1]
	for range n - 1 {
		indices = append(indices, index)
	}
	c.indices = indices
}

// lookUpTexts turns the words that wait into indices.
func (c *typedColumn) lookUpTexts() {
	c.indices = c.words.appendIndices(c.indices, c.texts)
	c.texts = c.texts[:0]
}

// These start a row of an optional column. After present comes the cell.
func (c *typedColumn) null()    { c.levels = append(c.levels, 0) }
func (c *typedColumn) present() { c.levels = append(c.levels, 1) }

// numberOrNull stores NaN as null. A counter takes the number's whole part.
func (c *typedColumn) numberOrNull(v float64) {
	switch {
	case math.IsNaN(v):
		c.null()
	case c.typ == format.Int64:
		c.present()
		c.integer(int(v))
	default:
		c.present()
		c.number(v)
	}
}

// textOrNull stores "" as null.
func (c *typedColumn) textOrNull(s string) {
	if s == "" {
		c.null()
		return
	}
	c.present()
	c.text(s)
}
