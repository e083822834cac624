package store

import (
	"errors"
	"io"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
)

// An Event is a row of the events table, or of the table hindsight.
type Event struct {
	Point        int
	Policy, Kind string
	Type, Target string
	Time, Value  float64
	// Request and Mover are -1 where there is none.
	Request, Mover int
	// X and Y are NaN where there is none.
	X, Y float64
}

// ReadTrace calls each for the events that one file holds of one replication at some points.
// It skips row groups by their statistics, so its cost hardly grows with the number traced.
func (s *Study) ReadTrace(path string, points []int, replication int, each func(*Event) error) error {
	schema := s.eventSchema()
	return withColumns(path, schema, func(groups []parquet.RowGroup, at []int) error {
		t := traceReader{path: path, at: map[string]int{}, points: points, replication: replication, batch: make([]parquet.Row, batchRows)}
		if s.Paths != nil {
			t.paths = *s.Paths
		}
		for i, field := range schema.Fields() {
			t.at[field.Name()] = at[i]
		}
		for _, group := range groups {
			if err := t.read(group, each); err != nil {
				return err
			}
		}
		return nil
	})
}

type traceReader struct {
	path        string
	at          map[string]int
	points      []int
	paths       Paths // with empty names if nothing moves
	replication int
	batch       []parquet.Row
	words       interner
}

func (t *traceReader) bounds(group parquet.RowGroup, name string) (low, high int) {
	if chunk, ok := group.ColumnChunks()[t.at[name]].(*parquet.FileColumnChunk); ok {
		if low, high, ok := chunk.Bounds(); ok {
			return int(low.Int64()), int(high.Int64())
		}
	}
	return 0, math.MaxInt
}

func (t *traceReader) read(group parquet.RowGroup, each func(*Event) error) error {
	first, last := t.bounds(group, "point")
	if low, high := t.bounds(group, "replication"); t.replication < low || t.replication > high ||
		!slices.ContainsFunc(t.points, func(p int) bool { return first <= p && p <= last }) {
		return nil
	}
	rows := group.Rows()
	defer func() { _ = rows.Close() }()
	for {
		n, err := rows.ReadRows(t.batch)
		for _, row := range t.batch[:n] {
			replication := int(row[t.at["replication"]].Int64())
			if replication > t.replication && first == last {
				return nil
			}
			if replication != t.replication || !slices.Contains(t.points, int(row[t.at["point"]].Int64())) {
				continue
			}
			if err := each(new(t.event(row))); err != nil {
				return err
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return &Damaged{t.path, err}
		}
	}
}

func (t *traceReader) event(row []parquet.Value) Event {
	whole := func(name string) int {
		if i, ok := t.at[name]; ok && !row[i].IsNull() {
			return int(row[i].Int64())
		}
		return -1
	}
	number := func(name string) float64 {
		if i, ok := t.at[name]; ok && !row[i].IsNull() {
			return row[i].Double()
		}
		return math.NaN()
	}
	name := func(column string) string {
		if cell := row[t.at[column]]; !cell.IsNull() {
			return string(cell.ByteArray())
		}
		return ""
	}
	return Event{
		Type: name("type"), Target: name("target"),
		Point: whole("point"), Policy: t.words.of(row[t.at["policy"]]), Kind: t.words.of(row[t.at["kind"]]),
		Time: number("time"), Value: number("value"), Request: whole("request"), Mover: whole(t.paths.Mover), X: number(t.paths.X), Y: number(t.paths.Y),
	}
}
