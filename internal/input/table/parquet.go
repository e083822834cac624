package table

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/parquet-go/parquet-go"
)

func isParquet(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	var magic [5]byte
	_, _ = io.ReadFull(f, magic[:])
	return string(magic[:4]) == "PAR1" && magic[4] < ' '
}

// parquetSource reads only the columns that are asked for, each through a cursor of its own.
type parquetSource struct {
	reader  *Reader
	name    string
	columns []string
	handle  *os.File
	file    *parquet.File
	hints   writerHints
	row     int64 // from 0
	total   int64
	cursors []*cursor
	probe   int // a column that is seldom null
}

func (r *Reader) openParquet() error {
	handle, err := os.Open(r.spec.Path)
	if err != nil {
		return r.spec.failed(err)
	}
	p := &parquetSource{reader: r, name: r.spec.Name, handle: handle, row: -1}
	if err := p.guard(p.readFooter); err != nil {
		p.close()
		return err
	}
	p.addRangeIndex()
	p.cursors = make([]*cursor, len(p.columns))
	r.Header, r.format = slices.Clone(p.columns), "Parquet"
	r.src, r.typed = p, p
	return nil
}

// addRangeIndex adds the column that pandas stores as a range in the metadata alone.
func (p *parquetSource) addRangeIndex() {
	switch index := p.hints.index; {
	case index.Name == "" || slices.Contains(p.columns, index.Name):
	case index.length() == p.total:
		p.columns = append(p.columns, index.Name)
	default:
		p.reader.spec.Notef("pandas stored the index %q as a range that does not fit these rows, so it is lost; write the file with index=True", index.Name)
	}
}

// guard turns the library's panics on corrupt files into errors.
func (p *parquetSource) guard(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		if err != nil {
			err = fmt.Errorf("%s: the Parquet file is damaged, cut short, or of a kind that cannot be read: %w", p.name, err)
		}
	}()
	return f()
}

func (p *parquetSource) readFooter() error {
	info, err := p.handle.Stat()
	if err != nil {
		return err
	}
	var tail [8]byte
	_, err = p.handle.ReadAt(tail[:], max(0, info.Size()-8))
	if err != nil || !bytes.HasSuffix(tail[:], []byte("PAR1")) || int64(binary.LittleEndian.Uint32(tail[:])) > info.Size() {
		return errors.New("it has no footer")
	}
	p.file, err = parquet.OpenFile(p.handle, info.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(1<<18))
	if err != nil {
		return err
	}
	for _, group := range p.file.RowGroups() {
		p.total += group.NumRows()
	}
	if p.total != p.file.NumRows() || p.total > MaxRows || p.total < 0 {
		return fmt.Errorf("it claims %d rows, where its row groups have %d and the limit is %d", p.file.NumRows(), p.total, MaxRows)
	}
	for _, c := range p.file.Root().Columns() {
		p.columns = append(p.columns, string(toUTF8([]byte(c.Name()))))
	}
	p.hints, err = readHints(p.file)
	return err
}

func (p *parquetSource) rows() int64 { return p.total }

func (p *parquetSource) place() string {
	if p.row < 0 {
		return p.name
	}
	return fmt.Sprintf("%s: row %d", p.name, p.row+1)
}

func (p *parquetSource) close() { _ = p.handle.Close() }

var aRow = [][]byte{}

func (p *parquetSource) next() ([][]byte, error) {
	for p.row+1 < p.total {
		p.row++
		if !p.empty() || p.reader.err != nil {
			return aRow, p.reader.err
		}
	}
	return nil, nil
}

// empty reports whether every flat column is null in this row. Mostly, one that is read anyway tells.
func (p *parquetSource) empty() bool {
	if p.probe < len(p.cursors) && p.cursors[p.probe] != nil && !p.value(p.reader, p.probe).IsNull() {
		return false
	}
	for i, c := range p.cursors {
		if c != nil && !p.value(p.reader, i).IsNull() {
			p.probe = i
			return false
		}
	}
	stored := p.file.Root().Columns()
	for i := range p.columns {
		if (i >= len(stored) || isFlat(stored[i])) && !p.value(p.reader, i).IsNull() {
			return false
		}
	}
	return true
}

func isFlat(c *parquet.Column) bool { return c != nil && c.Leaf() && !c.Repeated() }

// A cursor holds a batch of one column's values.
type cursor struct {
	kind    cellType
	chunks  []parquet.ColumnChunk
	pages   parquet.Pages
	page    parquet.Page
	values  parquet.ValueReader
	batch   []parquet.Value
	first   int64 // the row of batch[0]
	scratch []byte
	noted   bool        // the user has been told of text that is not UTF-8
	index   *rangeIndex // set if the values are not stored, but counted
}

// value points to a column's value in the current row, since copying one is slow.
// After an error, which it hands to the reader, that is null.
func (p *parquetSource) value(r *Reader, column int) *parquet.Value {
	if c := p.cursors[column]; c != nil && p.row-c.first < int64(len(c.batch)) {
		return &c.batch[p.row-c.first]
	}
	if p.cursors[column] == nil {
		p.cursors[column] = &cursor{}
		stored := p.file.Root().Columns()
		if column < len(stored) && !isFlat(stored[column]) {
			r.err = cmp.Or(r.err, fmt.Errorf("%s: column %q is nested, so it cannot be read", p.name, p.columns[column]))
			return new(parquet.Value)
		}
		if err := p.guard(func() error { p.openCursor(column); return nil }); err != nil {
			r.err = cmp.Or(r.err, err)
			return new(parquet.Value)
		}
	}
	c := p.cursors[column]
	for p.row-c.first >= int64(len(c.batch)) {
		if err := p.guard(c.advance); err != nil {
			if _, isRow := errors.AsType[badRow](r.err); isRow || r.err == nil {
				r.err = err
			}
			return new(parquet.Value)
		}
	}
	return &c.batch[p.row-c.first]
}

func (p *parquetSource) openCursor(column int) {
	c, stored := p.cursors[column], p.file.Root().Columns()
	if column == len(stored) {
		c.index = &p.hints.index
		return
	}
	leaf := stored[column]
	useOurLZ4(leaf)
	c.kind = p.typeOf(leaf)
	for _, group := range p.file.RowGroups() {
		c.chunks = append(c.chunks, group.ColumnChunks()[leaf.Index()])
	}
}

func (c *cursor) advance() (err error) {
	c.first += int64(len(c.batch))
	c.batch = slices.Grow(c.batch[:0], 1024)
	switch {
	case c.index != nil:
		for i := range int64(cap(c.batch)) {
			c.batch = append(c.batch, parquet.Int64Value(c.index.Start+(c.first+i)*c.index.Step))
		}
	case c.values != nil:
		var n int
		n, err = c.values.ReadValues(c.batch[:cap(c.batch)])
		c.batch = c.batch[:n]
		if n == 0 && (err == nil || errors.Is(err, io.EOF)) {
			parquet.Release(c.page)
			c.values = nil
		}
	case c.pages != nil:
		c.page, err = c.pages.ReadPage()
		if err == nil {
			c.values = c.page.Values()
		} else if errors.Is(err, io.EOF) {
			err, c.pages = c.pages.Close(), nil
		}
	case len(c.chunks) > 0:
		c.pages, c.chunks = c.chunks[0].Pages(), c.chunks[1:]
	default:
		return errors.New("a column has fewer values than there are rows")
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
