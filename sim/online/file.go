package online

import (
	"bytes"
	"io"

	"golang.org/x/text/unicode/norm"

	"github.com/hindsight/hindsight/internal/input/table"
)

// A File is one that the scenario names. Use it where [Input.Table] is too simple: to check
// each row, to read timestamps, or to read a format of your own.
type File struct{ spec *table.Spec }

// File gives the file that the scenario names under key, or nil if it names none. It reads nothing yet.
func (in *Input) File(key string) *File {
	spec := in.scope().File(key)
	if spec == nil {
		return nil
	}
	return &File{spec}
}

// Note tells the user something about the file that is no error.
func (f *File) Note(format string, args ...any) { f.spec.Notef(format, args...) }

// Head gives the first lines of a text file, by which to tell its format. It gives nil for any other file.
func (f *File) Head() []byte { return bytes.Join(table.Head(f.spec), []byte("\n")) }

// ReadText hands the file's content to read, unpacked if it is compressed. An error gets the file's name.
func (f *File) ReadText(read func(io.Reader) error) error { return table.StreamText(f.spec, read) }

// A Schema names the columns that Load looks for. The scenario's `columns` can map each to the file's own.
type Schema struct {
	Required, Optional []string
	// Times are those of them that may hold timestamps. The scenario's from and to select by the first.
	Times []string
}

// Open starts to read the file as a table. The caller closes the rows.
func (f *File) Open(s Schema) (*Rows, error) {
	schema := table.Schema{Required: s.Required, Optional: s.Optional, Exclusive: true}
	if len(s.Times) > 0 {
		schema.Time, schema.OtherTimes = s.Times[0], s.Times[1:]
	}
	if f.spec.NoHeader {
		schema.Bare = s.Required
	}
	r, err := table.Open(f.spec, schema)
	if err != nil {
		return nil, err
	}
	return &Rows{r, schema.Time, f.spec.Skip != nil}, nil
}

// Rows walks a table. A bad cell gives 0 or "" and fails its row, so check Err once, after the loop.
//
// With skip_bad_rows, Err ends a reading that has met new bad rows. Return that error as any other:
// the engine calls Load again, and Next then passes over those rows.
type Rows struct {
	r     *table.Reader
	clock string
	skips bool
}

// Has reports whether the table has a column of the schema.
func (r *Rows) Has(column string) bool { return r.r.Column(column) != nil }

// Missing is the error for an optional column that turns out to be needed.
func (r *Rows) Missing(column string) error { return r.r.Missing(column) }

// Next moves to the next row, and reports whether there is one.
func (r *Rows) Next() bool { return r.r.Next() }

// Index is the row's number in the whole file, from 0.
func (r *Rows) Index() int { return r.r.Row() }

// Empty reports whether the row has nothing in a column, or the table lacks it.
func (r *Rows) Empty(column string) bool { return r.r.Empty(r.r.Column(column)) }

// Number gives a cell that obeys the rule.
func (r *Rows) Number(column string, rule Rule) float64 {
	return r.r.Number(r.column(column), rule.orFinite())
}

// Text gives a name, which must not be empty. An accented letter always comes in the same encoding.
func (r *Rows) Text(column string) string { return string(norm.NFC.Bytes(r.r.ID(r.column(column)))) }

// Time gives a cell of one of the schema's Times: a number as it stands, or a timestamp in seconds.
// All such columns share one clock. Subtract [Rows.Start] to get the time in a run.
func (r *Rows) Time(column string) float64 {
	if column == r.clock {
		return r.r.Time(r.column(column))
	}
	return r.r.TimeBeside(r.column(column), r.column(r.clock))
}

// Start gives the Time at which a run starts, after the last row. That is the scenario's from.
// Without it, it is 0 for numbers, and for timestamps the earliest, which the caller passes.
func (r *Rows) Start(earliest float64) float64 {
	start, _ := r.r.Window(r.column(r.clock), earliest)
	return start
}

// Fail marks the row as bad. The message gets the file, the line and the column, which may be "".
func (r *Rows) Fail(column, format string, args ...any) {
	r.r.Fail(r.r.Column(column), format, args...)
}

// SkipsBadRows reports whether the scenario has skip_bad_rows, for a row that is only doubtful.
func (r *Rows) SkipsBadRows() bool { return r.skips }

// Failed reports whether the row is bad.
func (r *Rows) Failed() bool { return r.r.Failed() }

// Err is the first error. A table without rows is one.
func (r *Rows) Err() error { return r.r.Err() }

// Close releases the file.
func (r *Rows) Close() { r.r.Close() }

func (r *Rows) column(name string) *table.Column {
	c := r.r.Column(name)
	if c == nil {
		panic("the table has no column " + name + "; ask Has first")
	}
	return c
}
