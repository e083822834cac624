package store

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"time"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// A part ends once one of its files has so many bytes or row groups. The second keeps
// the footer, which is held in memory, small.
const (
	partBytes  = 256 << 20
	partGroups = 1000
)

// A checkpoint makes the part in hand visible. While the part is below growBytes, the next
// checkpoint replaces it with a longer copy. So parts stay few, and no run is ever there twice.
const (
	checkpointEvery = 2 * time.Second
	growBytes       = 32 << 20
)

// A Block is consecutive replications of one point.
type Block struct {
	// Runs go by replication, then by policy.
	Runs []metrics.Run
	// Generated holds an adversary's sequence for each run.
	Generated [][]online.Generated
	// Events is nil if the block is not traced, and Hindsight also if it has no benchmark.
	Events, Hindsight *Chunk
}

// Release frees the block's events.
func (b *Block) Release() {
	b.Events.Release()
	b.Hindsight.Release()
}

var sequenceSchema = newSchema("sequences", []column{
	{"point", counter}, {"replication", counter}, {"policy", word}, {"request", counter}, {"time", number},
	{"type", word}, {"definition", parquet.Optional(parquet.String())},
})

// Parts writes blocks, in order, into files of bounded size. The files of one part share
// a name, which is that of its first point and replication.
type Parts struct {
	study                              *Study
	dir, name                          string
	runs, events, hindsight, sequences *partFile
	runEncoder                         *encoder
	heldRuns                           int // in runEncoder, and not yet in the file
	groups                             int
	last                               Key  // the last replication added
	growing                            bool // a checkpoint has stored the start of this part
	saved                              time.Time
	every                              time.Duration // between checkpoints
}

type partFile struct {
	*writer
	draft *draft
}

// NewParts starts writing into a folder.
func NewParts(s *Study, dir string) *Parts {
	return &Parts{study: s, dir: dir, saved: time.Now(), every: checkpointEvery}
}

// open starts a table's draft, unless it has one. The draft of a growing part begins with the rows that are stored.
func (p *Parts) open(file **partFile, table string, schema func() *parquet.Schema) error {
	if *file != nil {
		return nil
	}
	d, err := newDraft(filepath.Join(p.dir, table, p.name))
	if err != nil {
		return err
	}
	*file = &partFile{newWriter(d, schema()), d}
	if !p.growing {
		return nil
	}
	err = withFile(d.path, func(old *parquet.File) error {
		groups := old.RowGroups()
		p.groups += len(groups)
		return (*file).copyGroups(groups)
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// Add appends a block. After an error, only Discard may be called.
func (p *Parts) Add(b *Block) error {
	first := b.Runs[0]
	// A part has no gap within a point, so that parts in order of name give each point's runs in order.
	follows := first.Point == p.last.Point && first.Replication == p.last.Replication+1
	if !follows && first.Replication != p.study.First {
		if err := p.Commit(); err != nil {
			return err
		}
	}
	if p.name == "" {
		p.name = partName(Key{first.Point, first.Replication})
	}
	p.last = Key{first.Point, b.Runs[len(b.Runs)-1].Replication}
	if err := p.open(&p.runs, runsTable, p.study.runSchema); err != nil {
		return err
	}
	if err := p.addRuns(b.Runs); err != nil {
		return err
	}
	// The first part has events even if none is traced, so that readers find the columns.
	if b.Events != nil || first.Point == 0 && first.Replication == p.study.First {
		if err := p.addChunk(&p.events, eventsTable, b.Events); err != nil {
			return err
		}
	}
	if b.Hindsight != nil {
		if err := p.addChunk(&p.hindsight, hindsightTable, b.Hindsight); err != nil {
			return err
		}
	}
	if b.Generated != nil {
		if err := p.addSequences(b); err != nil {
			return err
		}
	}
	return p.checkpointIfDue()
}

func (p *Parts) checkpointIfDue() error {
	full, small := p.groups >= partGroups, true
	for _, f := range p.files() {
		if f.err != nil {
			return f.err
		}
		small = small && f.Size() < growBytes
		full = full || f.Size() >= partBytes || f == p.sequences && f.rows >= partGroups*groupRows
	}
	if !full && time.Since(p.saved) < p.every {
		return nil
	}
	name := p.name
	if err := p.Commit(); err != nil {
		return err
	}
	if small && !full {
		p.name, p.growing = name, true
	}
	return nil
}

// addChunk adds events to one of the two tables that hold them.
func (p *Parts) addChunk(file **partFile, table string, chunk *Chunk) error {
	if err := p.open(file, table, p.study.eventSchema); err != nil || chunk == nil {
		return err
	}
	return p.copyChunk(*file, chunk)
}

func (p *Parts) copyChunk(file *partFile, chunk *Chunk) error {
	f, err := chunk.open()
	if err != nil {
		return err
	}
	p.groups += len(f.RowGroups())
	return file.copyGroups(f.RowGroups())
}

func (p *Parts) addSequences(b *Block) error {
	if err := p.open(&p.sequences, sequencesTable, func() *parquet.Schema { return sequenceSchema }); err != nil {
		return err
	}
	w := p.sequences
	for i, sequence := range b.Generated {
		for k, made := range sequence {
			w.integer(b.Runs[i].Point)
			w.integer(b.Runs[i].Replication)
			w.text(b.Runs[i].Policy)
			w.integer(k)
			w.number(made.Time)
			w.text(made.Type)
			w.text(made.Definition)
			w.endRow()
		}
	}
	return nil
}

// files lists the open files. Runs come last: a part counts once its runs are visible.
func (p *Parts) files() []*partFile {
	return slices.DeleteFunc([]*partFile{p.events, p.hindsight, p.sequences, p.runs}, func(f *partFile) bool { return f == nil })
}

// Commit ends the part in hand, and makes it visible.
func (p *Parts) Commit() error {
	defer p.Discard()
	if err := p.flushRuns(); err != nil {
		return err
	}
	for _, f := range p.files() {
		if err := f.finishPart(p.study, p.last); err != nil {
			return err
		}
	}
	for _, f := range p.files() {
		if err := f.draft.commit(); err != nil {
			return err
		}
	}
	return nil
}

// Discard drops the part in hand.
func (p *Parts) Discard() {
	for _, f := range p.files() {
		f.draft.discard()
	}
	p.runEncoder, p.heldRuns = nil, 0
	p.runs, p.events, p.hindsight, p.sequences, p.groups = nil, nil, nil, nil, 0
	p.name, p.growing, p.saved = "", false, time.Now()
}
