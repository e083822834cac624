package table

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// isParquet takes any folder for a Parquet table in parts.
func isParquet(path string) bool {
	f, err := os.Open(path)
	if err != nil {
		return false
	}
	defer f.Close()
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return true
	}
	var magic [5]byte
	_, _ = io.ReadFull(f, magic[:])
	return string(magic[:4]) == "PAR1" && magic[4] < ' '
}

// Parts lists a table's files: itself, or those under a folder, but for hidden ones and markers like _SUCCESS.
func Parts(path string) (files []string, err error) {
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return nil, err
	}
	err = filepath.WalkDir(path, func(name string, entry fs.DirEntry, err error) error {
		switch hidden := name != path && strings.ContainsAny(filepath.Base(name)[:1], "._"); {
		case err != nil:
			return err
		case hidden && entry.IsDir():
			return fs.SkipDir
		case !hidden && !entry.IsDir():
			files = append(files, name)
		}
		return nil
	})
	// By length first, so that part-2 comes before part-10.
	slices.SortStableFunc(files, func(a, b string) int { return cmp.Or(cmp.Compare(filepath.Dir(a), filepath.Dir(b)), len(a)-len(b)) })
	return files, err
}

// parquetSource reads only the columns that are asked for, each through a cursor of its own.
type parquetSource struct {
	reader  *Reader
	files   []string
	name    string
	handle  *os.File
	file    *parquet.File
	row     int64 // in the file, from 0
	total   int64 // rows of the first file
	cursors []*cursor
	probe   int // a column that is seldom null
}

func (r *Reader) openParquet() error {
	files, err := Parts(r.spec.Path)
	if err != nil {
		return r.spec.failed(err)
	}
	if len(files) == 0 {
		return fmt.Errorf("%s: the folder holds no Parquet file", r.spec.Name)
	}
	p := &parquetSource{reader: r, files: files}
	if err := p.nextFile(); err != nil {
		return err
	}
	for _, c := range p.file.Root().Columns() {
		r.Header = append(r.Header, c.Name())
	}
	r.src, r.typed, p.total, p.cursors = p, p, p.file.NumRows(), make([]*cursor, len(r.Header))
	return nil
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

func (p *parquetSource) nextFile() (err error) {
	p.close()
	path := p.files[0]
	if p.files, p.name, p.row = p.files[1:], p.reader.spec.Name, -1; filepath.Base(path) != filepath.Base(p.reader.spec.Path) {
		p.name = filepath.Join(p.name, filepath.Base(path))
	}
	clear(p.cursors)
	if p.handle, err = os.Open(path); err != nil {
		return err
	}
	return p.guard(func() error {
		info, err := p.handle.Stat()
		if err != nil {
			return err
		}
		var tail [8]byte
		if _, err := p.handle.ReadAt(tail[:], max(0, info.Size()-8)); err != nil || !bytes.HasSuffix(tail[:], []byte("PAR1")) || int64(binary.LittleEndian.Uint32(tail[:])) > info.Size() {
			return errors.New("it has no footer")
		}
		if p.file, err = parquet.OpenFile(p.handle, info.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true), parquet.ReadBufferSize(1<<18)); err != nil {
			return err
		}
		rows := int64(0)
		for _, group := range p.file.RowGroups() {
			rows += group.NumRows()
		}
		if rows != p.file.NumRows() || rows > MaxRows || rows < 0 {
			return fmt.Errorf("it claims %d rows, where its row groups have %d and the limit is %d", p.file.NumRows(), rows, MaxRows)
		}
		return nil
	})
}

func (p *parquetSource) place() string {
	if p.row < 0 {
		return p.name
	}
	return fmt.Sprintf("%s: row %d", p.name, p.row+1)
}

func (p *parquetSource) close() {
	if p.handle != nil {
		_ = p.handle.Close()
	}
}

var aRow = [][]byte{}

func (p *parquetSource) next() ([][]byte, error) {
	for {
		if p.row++; p.row < p.file.NumRows() {
			if !p.empty() || p.reader.err != nil {
				return aRow, p.reader.err
			}
		} else if len(p.files) == 0 {
			return nil, nil
		} else if err := p.nextFile(); err != nil {
			return nil, err
		}
	}
}

// empty reports whether every flat column is null in this row. Mostly, one that is read anyway tells.
func (p *parquetSource) empty() bool {
	if c := p.cursors[p.probe]; c != nil && !p.value(p.reader, p.probe).IsNull() {
		return false
	}
	for i, c := range p.cursors {
		if c != nil && !p.value(p.reader, i).IsNull() {
			p.probe = i
			return false
		}
	}
	for i, name := range p.reader.Header {
		if isFlat(p.file.Root().Column(name)) && !p.value(p.reader, i).IsNull() {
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
}

// value points to a column's value in the current row, since copying one is slow.
// After an error, which it hands to the reader, that is null.
func (p *parquetSource) value(r *Reader, column int) *parquet.Value {
	if c := p.cursors[column]; c != nil && p.row-c.first < int64(len(c.batch)) {
		return &c.batch[p.row-c.first]
	}
	if p.cursors[column] == nil {
		p.cursors[column] = &cursor{}
		leaf := p.file.Root().Column(r.Header[column])
		if !isFlat(leaf) {
			r.err = cmp.Or(r.err, fmt.Errorf("%s: column %q is nested, or not in this part, so it cannot be read", p.name, r.Header[column]))
			return new(parquet.Value)
		}
		allowOldLZ4(leaf)
		p.cursors[column].kind = typeOf(leaf.Type())
		for _, group := range p.file.RowGroups() {
			p.cursors[column].chunks = append(p.cursors[column].chunks, group.ColumnChunks()[leaf.Index()])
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

func (c *cursor) advance() (err error) {
	c.first, c.batch = c.first+int64(len(c.batch)), slices.Grow(c.batch[:0], 1024)
	switch {
	case c.values != nil:
		var n int
		n, err = c.values.ReadValues(c.batch[:cap(c.batch)])
		if c.batch = c.batch[:n]; n == 0 && (err == nil || errors.Is(err, io.EOF)) {
			parquet.Release(c.page)
			c.values = nil
		}
	case c.pages != nil:
		if c.page, err = c.pages.ReadPage(); err == nil {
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

func (p *parquetSource) rows() int64 { return int64(p.total) }
