package graphs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/table"
)

// advice says what to use for numbers that the edges ignore.
func (l *loader) advice() string {
	if len(l.Edge) == 0 {
		return `this problem has no weights on edges; for a node's weight, name the column with columns = { weight = "..." }, ` +
			`and for a number on each edge, use the problem weighted-matching (value), adwords (bid) or rewards (probability)`
	}
	var names []string
	for _, c := range l.Edge {
		names = append(names, c.Name)
	}
	return fmt.Sprintf(`an edge has only a %s; to use another column, name it with columns = { %s = "..." }`, strings.Join(names, " and a "), names[0])
}

// A conflict is a row that gives an edge again, with another number.
type conflict struct {
	row, typ, node int32
	column         int
	first, second  float64
}

// refuse reads the table again, and fails the row of each conflict. So the error says where the
// first one stands, and with skip_bad_rows they are skipped and counted as other bad rows are.
func (l *loader) refuse(conflicts []conflict) error {
	slices.SortStableFunc(conflicts, func(a, b conflict) int { return cmp.Compare(a.row, b.row) })
	conflicts = slices.CompactFunc(conflicts, func(a, b conflict) bool { return a.row == b.row })
	r, err := table.Open(l.edges, l.schema())
	if err != nil {
		return err
	}
	defer r.Close()
	request := cmp.Or(l.Request, "request")
	for row := int32(0); r.Next(); row++ {
		if len(conflicts) == 0 || conflicts[0].row != row {
			continue
		}
		c := conflicts[0]
		conflicts = conflicts[1:]
		name := l.Edge[c.column].Name
		r.Fail(r.Column(name), "the edge from %q to %q is given twice, with %v and %v; a %s that varies between %ss needs the %s's id as its type",
			l.types.Names.List[c.typ], l.nodes.Names.List[c.node], c.first, c.second, name, request, request)
	}
	return cmp.Or(r.Err(), fmt.Errorf("%s: the file changed while it was read", l.edges.Name))
}

// readHoldingNotes is read, but it drops the notes of a reading that must be done again, whose
// count of skipped rows is not yet the whole.
func (l *loader) readHoldingNotes() (*Generated, error) {
	tell := l.edges.Note
	if l.edges.Skip == nil || tell == nil {
		return l.read()
	}
	var notes []string
	l.edges.Note = func(note string) { notes = append(notes, note) }
	g, err := l.read()
	l.edges.Note = tell
	if !l.edges.Skip.Restarting() {
		for _, note := range notes {
			tell(note)
		}
	}
	return g, err
}
