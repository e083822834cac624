package store

import (
	"bytes"
	"io"
	"math"
	"os"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim/online"
)

// HindsightPolicy stands in the column policy of the table hindsight, unless each policy met a sequence of its own.
const HindsightPolicy = "hindsight"

var eventColumns = []column{
	{"point", counter}, {"replication", counter}, {"policy", word}, {"seq", counter}, {"time", number}, {"kind", word},
	{"request", parquet.Optional(counter)}, {"type", parquet.Optional(word)}, {"target", parquet.Optional(word)}, {"value", number},
}

// ReservedForEvents lists the names that a problem's event columns cannot have.
func ReservedForEvents() []string { return namesOf(eventColumns) }

func (s *Study) eventSchema() *parquet.Schema {
	return newSchema("events", extend(eventColumns, s.EventColumns, func(name string) parquet.Node {
		if slices.Contains(s.WholeColumns, name) {
			return counter
		}
		return number
	}))
}

// A Tracer encodes events on a worker's own goroutine, so that tracing scales with workers.
type Tracer struct {
	study *Study
	dir   string
	w     *writer
	chunk *Chunk
	whole []bool // for each added column

	point, replication, seq int
	policy                  string
}

// NewTracer returns a tracer for one goroutine.
func NewTracer(s *Study, dir string) *Tracer {
	t := &Tracer{study: s, dir: dir}
	for _, name := range s.EventColumns {
		t.whole = append(t.whole, slices.Contains(s.WholeColumns, name))
	}
	return t
}

// Begin starts a run.
func (t *Tracer) Begin(point, replication int, policy string) {
	t.point, t.replication, t.policy, t.seq = point, replication, policy, 0
	if t.chunk != nil {
		return
	}
	t.chunk = &Chunk{dir: t.dir}
	if t.w == nil {
		t.w = newWriter(t.chunk, t.study.eventSchema())
	} else {
		t.w.reuse(t.chunk)
	}
}

// Record takes the run's next event.
func (t *Tracer) Record(e *online.Event) {
	w := t.w
	w.integer(t.point)
	w.integer(t.replication)
	w.text(t.policy)
	w.integer(t.seq)
	w.number(e.Time)
	w.text(string(e.Kind))
	if e.Request == events.None {
		w.null()
	} else {
		w.integer(e.Request)
	}
	w.text(e.Type)
	w.text(e.Target)
	w.number(e.Value)
	for i, v := range e.Columns {
		if t.whole[i] && !math.IsNaN(v) {
			w.integer(int(v))
		} else {
			w.number(v)
		}
	}
	w.endRow()
	t.seq++
}

// Finish gives the events since the last call, or nil if no run has begun.
func (t *Tracer) Finish() (*Chunk, error) {
	chunk := t.chunk
	t.chunk = nil
	if chunk == nil {
		return nil, nil
	}
	if err := t.w.finish(); err != nil {
		chunk.Release()
		t.w = nil
		return nil, err
	}
	return chunk, nil
}

// A Chunk is a small Parquet file of events on its way into a part. It lies in memory,
// unless it grows large.
type Chunk struct {
	dir    string
	memory []byte
	file   *os.File
	size   int64
}

const chunkInMemory = 4 << 20

func (c *Chunk) Write(p []byte) (n int, err error) {
	c.size += int64(len(p))
	if c.file == nil && c.size <= chunkInMemory {
		c.memory = append(c.memory, p...)
		return len(p), nil
	}
	if c.file == nil {
		if c.file, err = createHidden(c.dir, "chunk"); err != nil {
			return 0, err
		}
		_ = os.Remove(c.file.Name()) // where an open file can lose its name, a kill then leaves nothing
		if _, err = c.file.Write(c.memory); err != nil {
			return 0, err
		}
		c.memory = nil
	}
	return c.file.Write(p)
}

func (c *Chunk) open() (*parquet.File, error) {
	var data io.ReaderAt = bytes.NewReader(c.memory)
	if c.file != nil {
		data = c.file
	}
	return parquet.OpenFile(data, c.size)
}

// Release frees the chunk, which may be nil.
func (c *Chunk) Release() {
	if c != nil && c.file != nil {
		(&draft{File: c.file}).discard()
	}
}
