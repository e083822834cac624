package export

import "github.com/hindsight/hindsight/internal/output/text"

// Formats names those that the package writes.
var Formats = []string{"latex", "markdown", "csv"}

// A Table is plain text, for WriteLaTeX to escape and lay out.
type Table struct {
	Caption string
	// Columns all have a cell for each row. One without a title holds marks on the column before it.
	Columns []text.Column
	// Groups divide the rows, in order.
	Groups []Group
}

// A Group is a run of rows that belong together.
type Group struct {
	Rows int
	// Note, if set, goes under the part of the table that has the rows. Groups may share one, which then stands once.
	Note string
}
