package table

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maxFolderSample is about how many of a folder's first rows settle how numbers are written.
const maxFolderSample = 5000

// folderSource reads a folder's parts one after another, each with a reader of its own.
type folderSource struct {
	spec    *Spec
	schema  Schema
	header  []string
	pending []part
	total   int64 // rows, if the parts tell
	grid    bool
	sparse  bool // a part may leave out a column that is empty in it

	current   *Reader
	positions []int    // of each column in the current part, or -1
	constants [][]byte // of each column that the part's path holds, or nil
	cells     [][]byte
}

func (r *Reader) openFolder() error {
	parts, err := partsOf(r.spec.Path)
	if err != nil {
		return r.spec.failed(err)
	}
	f := &folderSource{spec: r.spec, schema: r.schema, grid: r.grid, sparse: isDelta(r.spec.Path)}
	f.pending = slices.DeleteFunc(parts, f.isEmpty)
	if len(f.pending) == 0 {
		return fmt.Errorf("%s: the folder holds no file with data", r.spec.Name)
	}
	first, err := f.survey(r)
	if err != nil {
		return err
	}
	format := "text"
	for _, name := range []string{"Parquet", "CSV", "JSON", "workbook"} {
		if strings.HasPrefix(first.format, name) {
			format = name
		}
	}
	r.format = fmt.Sprintf("folder of %d %s parts", len(f.pending), format)
	if isDelta(r.spec.Path) {
		r.format = "Delta Lake, " + r.format
	}
	r.Header, r.comma, r.src = slices.Clone(f.header), first.comma, f
	if first.typed != nil {
		r.typed = f
	}
	return nil
}

func (f *folderSource) specOf(p part) *Spec {
	spec := *f.spec
	spec.Path, spec.Name = filepath.Join(spec.Path, p.path), filepath.Join(spec.Name, p.path)
	spec.Inspect = nil
	return &spec
}

func (f *folderSource) openPart(p part, spec *Spec) (*Reader, error) {
	r := &Reader{spec: spec, schema: f.schema, grid: f.grid, found: map[string]*Column{}}
	// A part without a header must not be given the name of a column that its path holds.
	for name := range p.partition {
		if slices.ContainsFunc(f.schema.Bare, func(bare string) bool { return Fold(bare) == Fold(name) }) {
			r.schema.Bare = nil
		}
	}
	return r, r.openFile()
}

// isEmpty reports whether a part holds nothing, even once it is decompressed. Spark writes such parts.
func (f *folderSource) isEmpty(p part) bool {
	spec := f.specOf(p).quiet()
	if info, err := os.Stat(spec.Path); err != nil || info.Size() > 1024 {
		return false
	}
	text, err := ReadText(spec)
	return err == nil && len(bytes.TrimSpace(text)) == 0
}

// survey looks at the top of every part, to find the table's columns and fill r's sample.
// It gives the first part's reader, which is closed.
func (f *folderSource) survey(r *Reader) (first *Reader, _ error) {
	for _, p := range f.pending {
		top, err := f.openPart(p, f.specOf(p).quiet())
		if err != nil {
			return nil, err
		}
		top.src.close()
		if first == nil {
			first = top
			f.header = slices.Clone(top.Header)
			f.sparse = f.sparse || isSparse(top)
		}
		if err := checkAlike(first, top); err != nil {
			return nil, err
		}
		for _, name := range slices.Concat(top.Header, slices.Sorted(maps.Keys(p.partition))) {
			if !slices.Contains(f.header, name) {
				f.header = append(f.header, name)
			}
		}
		if top.typed != nil {
			f.total += top.typed.rows()
		}
		f.enter(top, p)
		for _, row := range top.sample[:min(len(top.sample), maxFolderSample-len(r.sample))] {
			r.sample = append(r.sample, f.arrange(nil, row))
		}
	}
	f.current = nil
	return first, nil
}

// isSparse reports whether a part is JSON, whose writers leave out the keys that are null.
func isSparse(r *Reader) bool { return strings.HasPrefix(r.format, "JSON") }

func checkAlike(first, other *Reader) error {
	sorted := func(r *Reader) []string { return slices.Sorted(slices.Values(r.Header)) }
	switch {
	case (first.typed == nil) != (other.typed == nil), isSparse(first) != isSparse(other):
		return fmt.Errorf("%s: its format is not that of %s; a folder must hold the parts of one table, and nothing else", other.spec.Name, first.spec.Name)
	case first.typed == nil && !isSparse(first) && !first.spec.NoHeader && !slices.Equal(sorted(first), sorted(other)):
		return fmt.Errorf("%s: its columns are %.60q, where %s has %.60q; give each part the same header, or if none has one, set header = false", other.spec.Name, other.Header, first.spec.Name, first.Header)
	}
	return nil
}

// enter makes a part the current one, and finds the table's columns in it.
func (f *folderSource) enter(r *Reader, p part) {
	f.current = r
	f.positions = make([]int, len(f.header))
	f.constants = make([][]byte, len(f.header))
	for i, name := range f.header {
		f.positions[i] = slices.Index(r.Header, name)
		if i < len(r.Header) && r.Header[i] == name { // which tells apart columns of one name
			f.positions[i] = i
		}
		if value, ok := p.partition[name]; ok || f.sparse {
			f.constants[i] = append([]byte{}, strings.TrimSpace(value)...)
		}
	}
}

// arrange appends a row of the current part, in the order of the table's columns.
func (f *folderSource) arrange(cells, row [][]byte) [][]byte {
	for i, at := range f.positions {
		switch {
		case at < 0:
			cells = append(cells, f.constants[i])
		case at < len(row):
			cells = append(cells, row[at])
		default:
			cells = append(cells, nil)
		}
	}
	return cells
}

func (f *folderSource) next() ([][]byte, error) {
	for {
		if f.current != nil {
			row, err := f.current.src.next()
			if err != nil || row != nil && f.current.typed != nil {
				return row, err
			}
			if row != nil && !f.isFooter(row) {
				f.cells = f.arrange(f.cells[:0], f.current.cells)
				return f.cells, nil
			}
		}
		if len(f.pending) == 0 {
			return nil, nil
		}
		if err := f.nextPart(); err != nil {
			return nil, err
		}
	}
}

// isFooter reports whether a row of the current part is its last, and no data.
func (f *folderSource) isFooter(row [][]byte) bool {
	r := f.current
	r.cells = row
	if r.lines != nil && r.lines.nearEnd() && r.isFooter() {
		return true
	}
	r.read++
	return false
}

func (f *folderSource) nextPart() error {
	r, err := f.openPart(f.pending[0], f.specOf(f.pending[0]))
	if err != nil {
		return err
	}
	f.close()
	f.enter(r, f.pending[0])
	f.pending = f.pending[1:]
	return nil
}

func (f *folderSource) place() string {
	if f.current == nil {
		return f.spec.Name
	}
	return f.current.src.place()
}

func (f *folderSource) close() {
	if f.current != nil {
		f.current.src.close()
	}
}

func (f *folderSource) rows() int64 { return f.total }

func (f *folderSource) text(r *Reader, column int) []byte {
	if at := f.positions[column]; at >= 0 {
		return f.current.typed.text(r, at)
	}
	if f.constants[column] == nil && r.err == nil {
		r.err = fmt.Errorf("%s: this part has no column %q, which others have", f.current.spec.Name, f.header[column])
	}
	return f.constants[column]
}

func (f *folderSource) number(r *Reader, column int) (float64, bool) {
	if at := f.positions[column]; at >= 0 {
		return f.current.typed.number(r, at)
	}
	return 0, false
}

func (f *folderSource) instant(r *Reader, column int) (instant, bool) {
	if at := f.positions[column]; at >= 0 {
		return f.current.typed.instant(r, at)
	}
	return instant{}, false
}
