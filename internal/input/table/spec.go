package table

import "fmt"

// A Spec names a file and says how to read it.
type Spec struct {
	Path     string
	Name     string            // what messages call it
	Place    string            // the line of a scenario that names it, or empty
	Columns  map[string]string // our name for a column, to the file's
	Limit    int               // keep so many rows, or all if 0
	Encoding string
	Decimal  string // "." or ",", or empty to tell from the content
	// From and To select a window of the schema's time column. To is not in it.
	From, To   string
	TimeFormat string
	TimeUnit   string // one of TimeUnits if the times are numbers that count from an epoch, or empty
	Sheet      string
	// Skip is nil unless bad rows are to be skipped.
	Skip *Skipped
	Note func(string)

	// Joined lists the file's columns for a time that is given as a list. Columns holds the first of them.
	Joined map[string][]string
	// NoHeader says that the first row is data. A number in Columns is then a position, from 1.
	NoHeader bool
	// Inspect, if set, is told how the table was understood, once it has been read.
	Inspect func(*Reader)
	// OnTimestamps, if set, is called when a column turns out to hold timestamps.
	OnTimestamps func()

	// Rows, if set, is the table itself, with its header first. There is then no file.
	Rows [][]string

	workbook bool
}

// Notef tells the user something about the file.
func (s *Spec) Notef(format string, args ...any) {
	if s.Note != nil {
		s.Note(s.Name + ": " + fmt.Sprintf(format, args...))
	}
}

// named adds where the file was named, to an error whose cause lies there.
func (s *Spec) named(err error) error {
	if s.Place == "" {
		return err
	}
	return fmt.Errorf("%w (named at %s)", err, s.Place)
}
