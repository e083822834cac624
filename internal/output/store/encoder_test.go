package store

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim/online"
)

// randomEvent has names that share an address but not a length, and names that share only their text.
func randomEvent(rng *rand.Rand, row int) *online.Event {
	const letters = "abcdefgh"
	e := &online.Event{
		Time: rng.NormFloat64(), Kind: events.Kind(letters[:1+rng.IntN(8)]), Request: rng.IntN(5) - 1,
		Type: letters[rng.IntN(9):], Value: float64(rng.IntN(3)), Columns: []float64{math.NaN(), math.NaN(), math.NaN()},
	}
	if row >= pageRows { // so the first page of these is all null
		e.Target, e.Columns[0], e.Columns[1] = fmt.Sprint("é", rng.IntN(2*maxRemembered)), float64(rng.IntN(9)-4), rng.Float64()
	}
	return e
}

// recordByCell is the simple twin of Tracer.Record, on the library's writer.
func recordByCell(w *writer, seq int, e *online.Event) {
	for _, cell := range []any{1, 2, "p", seq, e.Time, string(e.Kind)} {
		w.any(cell)
	}
	if e.Request == events.None {
		w.null()
	} else {
		w.integer(e.Request)
	}
	w.text(e.Type)
	w.text(e.Target)
	w.number(e.Value)
	if math.IsNaN(e.Columns[0]) {
		w.null()
	} else {
		w.integer(int(e.Columns[0]))
	}
	w.number(e.Columns[1])
	w.number(e.Columns[2])
	w.endRow()
}

func opened(t *testing.T, w *writer, data *bytes.Buffer) *parquet.File {
	must(t, w.finish())
	f, err := parquet.OpenFile(bytes.NewReader(data.Bytes()), int64(data.Len()))
	must(t, err)
	return f
}

func sameGroup(t *testing.T, got, want parquet.RowGroup) {
	for i := range want.ColumnChunks() {
		statistics := func(group parquet.RowGroup) string {
			c := group.ColumnChunks()[i].(*parquet.FileColumnChunk)
			low, high, known := c.Bounds()
			zeroless := func(v parquet.Value) any {
				if v.Kind() == parquet.Double && v.Double() == 0 {
					return 0
				}
				return v
			}
			return fmt.Sprint(zeroless(low), zeroless(high), known, c.NullCount(), c.NumValues())
		}
		if statistics(got) != statistics(want) {
			t.Errorf("column %d has the statistics %s, want %s", i, statistics(got), statistics(want))
		}
	}
	rows := func(group parquet.RowGroup) []parquet.Row {
		buffer := parquet.NewRowBuffer[any](group.Schema())
		_, err := parquet.CopyRows(buffer, group.Rows())
		must(t, err)
		all := make([]parquet.Row, group.NumRows())
		if n, err := buffer.Rows().ReadRows(all); n < len(all) || err != nil && err != io.EOF { //nolint:errorlint // EOF is never wrapped
			t.Fatal(n, err)
		}
		return all
	}
	gotRows := rows(got)
	for i, row := range rows(want) {
		if !gotRows[i].Equal(row) {
			t.Fatalf("row %d is %v, want %v", i, gotRows[i], row)
		}
	}
}

func TestChunksHoldWhatTheLibraryWouldWrite(t *testing.T) {
	s := &Study{EventColumns: []string{"whole", "x", "never"}, WholeColumns: []string{"whole"}}
	tracer, rng := NewTracer(s, t.TempDir()), rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{0, 1, 9, pageRows, groupRows + 3, 100} {
		var ours, theirs bytes.Buffer
		part, twin := newWriter(&ours, s.eventSchema()), newWriter(&theirs, s.eventSchema())
		tracer.Begin(1, 2, "p")
		for row := range size {
			e := randomEvent(rng, row)
			tracer.Record(e)
			recordByCell(twin, row, e)
		}
		chunk, err := tracer.Finish()
		must(t, err)
		must(t, new(Parts).copyChunk(&partFile{writer: part}, chunk))
		chunk.Release()

		got, want := opened(t, part, &ours).RowGroups(), opened(t, twin, &theirs).RowGroups()
		if len(got) != len(want) {
			t.Fatalf("%d rows make %d row groups, want %d", size, len(got), len(want))
		}
		for i := range want {
			sameGroup(t, got[i], want[i])
		}
	}
}

func TestAnAbandonedTracerWritesNothing(t *testing.T) {
	dir := t.TempDir()
	tracer := NewTracer(&Study{}, dir)
	tracer.Begin(0, 0, "p")
	tracer.Abandon()
	tracer.Record(&online.Event{Kind: "arrive"})
	chunk, err := tracer.Finish()
	left, _ := os.ReadDir(dir)
	if chunk != nil || err == nil || len(left) > 0 {
		t.Errorf("it gives the chunk %v and the error %v, and leaves %v", chunk, err, left)
	}
}
