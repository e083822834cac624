package store

import (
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
	study   *Study
	dir     string
	encoder *encoder
	chunk   *Chunk

	point, replication, seq int
	policy                  string
	unkeyed                 int // the run's last events, which wait for addKeys
}

// NewTracer returns a tracer for one goroutine.
func NewTracer(s *Study, dir string) *Tracer { return &Tracer{study: s, dir: dir} }

// Begin starts a run.
func (t *Tracer) Begin(point, replication int, policy string) {
	t.addKeys()
	t.point, t.replication, t.policy, t.seq = point, replication, policy, 0
	if t.encoder == nil {
		t.encoder = newEncoder(t.study.eventSchema())
	}
	if t.chunk == nil {
		t.chunk = &Chunk{dir: t.dir}
		t.encoder.start(t.chunk)
	}
}

// Record takes the run's next event.
func (t *Tracer) Record(e *online.Event) {
	c, added := t.encoder.columns[:10], t.encoder.columns[10:] // in the order of eventColumns
	c[4].number(e.Time)
	c[5].text(string(e.Kind))
	if e.Request == events.None {
		c[6].null()
	} else {
		c[6].present()
		c[6].integer(e.Request)
	}
	c[7].textOrNull(e.Type)
	c[8].textOrNull(e.Target)
	c[9].number(e.Value)
	for i := range added {
		added[i].numberOrNull(e.Columns[i])
	}
	t.unkeyed++
	if t.encoder.inPage == pageRows-1 { // this row ends a page
		t.addKeys()
	}
	t.encoder.endRow()
}

// addKeys fills the columns that say which run an event is of, for many events at once.
func (t *Tracer) addKeys() {
	if t.unkeyed == 0 {
		return
	}
	c := t.encoder.columns
	c[0].series(t.point, 0, t.unkeyed)
	c[1].series(t.replication, 0, t.unkeyed)
	c[2].repeatText(t.policy, t.unkeyed)
	c[3].series(t.seq, 1, t.unkeyed)
	t.seq += t.unkeyed
	t.unkeyed = 0
}

// Finish gives the events since the last call, or nil if no run has begun.
func (t *Tracer) Finish() (*Chunk, error) {
	chunk := t.chunk
	t.chunk = nil
	if chunk == nil {
		return nil, nil
	}
	t.addKeys()
	if err := t.encoder.finish(); err != nil {
		chunk.Release()
		t.encoder = nil
		return nil, err
	}
	return chunk, nil
}

// Abandon drops the events in hand, and keeps any more of them from the folder. Another goroutine
// may call it during Record, though not during Begin or Finish.
func (t *Tracer) Abandon() { t.chunk.Release() }
