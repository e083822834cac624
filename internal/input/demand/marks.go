package demand

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// A Mark is a number that each request carries, and that a log may have a column for.
type Mark struct {
	Name string
	Rule config.Rule
	// Drawn says that the problem can draw the mark where the log has none.
	Drawn bool
}

// LoggedMarks are the marks that a log holds.
type LoggedMarks struct {
	// Columns has, for each mark, its number in each row of the file, or NaN. It is nil for a mark without a column.
	Columns [][]float64
	// Incomplete says that some mark of some row is left to be drawn.
	Incomplete bool

	model  arrivals.Model
	rows   []int32   // the file's row for each request of the base sequence
	byType [][]int32 // the same, for each type
}

// NoRow stands for the row of a request whose type is not in the log.
const NoRow = -1

// Rows picks a row of the log for each request of a run, so that a row's marks stay together. In a
// replay that is the request's own row. Where the log is reordered, each row comes once. Where
// requests are drawn, each takes a random row of its type.
func (m *LoggedMarks) Rows(r *rand.Rand, types []int32, buffer []int32) []int32 {
	if m.model == arrivals.ModelOblivious {
		return append(buffer[:0], m.rows...)
	}
	left := m.byType
	if m.model.SameRequests() {
		left = make([][]int32, len(m.byType))
		for typ, rows := range m.byType {
			left[typ] = slices.Clone(rows)
		}
	}
	picked := buffer[:0]
	for _, typ := range types {
		if int(typ) >= len(left) || len(left[typ]) == 0 {
			picked = append(picked, NoRow)
			continue
		}
		rows := left[typ]
		i := r.IntN(len(rows))
		picked = append(picked, rows[i])
		if m.model.SameRequests() {
			rows[i] = rows[len(rows)-1]
			left[typ] = rows[:len(rows)-1]
		}
	}
	return picked
}

// markReader reads the marks' columns of a log.
type markReader struct {
	marks   []Mark
	columns []*table.Column
	values  [][]float64
}

func newMarkReader(r *table.Reader, marks []Mark) *markReader {
	m := &markReader{marks: marks, values: make([][]float64, len(marks))}
	for _, mark := range marks {
		m.columns = append(m.columns, r.Column(mark.Name))
	}
	if !slices.ContainsFunc(m.columns, func(c *table.Column) bool { return c != nil }) {
		return nil
	}
	return m
}

func (m *markReader) readRow(r *table.Reader) {
	for i, c := range m.columns {
		switch {
		case c == nil:
		case m.marks[i].Drawn && r.Empty(c):
			m.values[i] = append(m.values[i], math.NaN())
		default:
			m.values[i] = append(m.values[i], r.Number(c, m.marks[i].Rule))
		}
	}
}

// loggedMarks gives the marks of the base sequence, or nil if it has none.
func (b *builder) loggedMarks(model arrivals.Model) (*LoggedMarks, error) {
	b.noteMissingMarks()
	if b.base.marks == nil {
		if i := slices.IndexFunc(b.Marks, func(m Mark) bool { return !m.Drawn }); i >= 0 {
			return nil, b.section.Errorf("file", "each request needs a %s, so name a log that has that column", b.Marks[i].Name)
		}
		return nil, nil
	}
	m := &LoggedMarks{Columns: b.base.marks, model: model, rows: b.base.rows, byType: make([][]int32, b.typeCount())}
	for _, column := range m.Columns {
		m.Incomplete = m.Incomplete || column == nil || slices.ContainsFunc(column, math.IsNaN)
	}
	b.noteDrawnMarks(m)
	for request, typ := range b.base.Types {
		m.byType[typ] = append(m.byType[typ], b.base.rows[request])
	}
	return m, nil
}

// noteMissingMarks tells of each mark that a log has no column for, since the column may only have another name.
func (b *builder) noteMissingMarks() {
	if b.file == nil || b.base.Types == nil {
		return
	}
	for i, mark := range b.Marks {
		if mark.Drawn && (b.base.marks == nil || b.base.marks[i] == nil) {
			b.file.Notef("it has no column %s, so that is drawn at random; if yours has another name, add columns = { %s = \"...\" }", mark.Name, mark.Name)
		}
	}
}

// noteDrawnMarks counts the empty cells of each mark, since a drawn number could pass for a logged one.
func (b *builder) noteDrawnMarks(m *LoggedMarks) {
	for i, column := range m.Columns {
		if column == nil {
			continue
		}
		empty := 0
		for _, row := range m.rows {
			if math.IsNaN(column[row]) {
				empty++
			}
		}
		if empty > 0 {
			b.file.Notef("%d of the %d requests have no %s, so it is drawn for them", empty, len(m.rows), b.Marks[i].Name)
		}
	}
}
