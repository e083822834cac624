package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// Recover deletes what a killed run left: drafts, and events or sequences that became visible
// before their runs, which a resume makes again. It also gives renamed files their names back.
// It never deletes a run. The caller must hold the lock on these parts.
func (c *Contents) Recover() error {
	drafts, err := c.drafts()
	if err != nil {
		return err
	}
	for _, path := range slices.Concat(drafts, c.orphans) {
		if err := os.Remove(path); err != nil {
			return err
		}
	}
	for _, part := range c.Parts {
		if err := part.restoreNames(); err != nil {
			return err
		}
		for _, table := range sideTables {
			if err := c.study.trim(part, table); err != nil {
				return err
			}
		}
	}
	return nil
}

func (c *Contents) drafts() (paths []string, err error) {
	for _, table := range Tables {
		entries, err := os.ReadDir(filepath.Join(c.dir, table))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for _, e := range entries {
			if first, isPart := keyOf(e.Name()); isPart && strings.HasPrefix(e.Name(), ".") && c.wanted(first) {
				paths = append(paths, filepath.Join(c.dir, table, e.Name()))
			}
		}
	}
	return paths, nil
}

func (p *Part) restoreNames() error {
	for _, table := range Tables {
		file, found := p.files[table]
		if !found || file.Path == file.properPath() {
			continue
		}
		if _, err := os.Lstat(file.properPath()); err == nil {
			return fmt.Errorf("%s should be named %s, but another part has that name; delete one of them", file.Path, p.Name())
		}
		if err := rename(file.Path, file.properPath()); err != nil {
			return err
		}
		file.Path = file.properPath()
		p.files[table] = file
	}
	return nil
}

// trim drops a side table's row groups that start after the part's last run. None spans a checkpoint.
func (s *Study) trim(part *Part, table string) error {
	file, found := part.files[table]
	if !found || file.last != nil && file.last.compare(part.Last) <= 0 {
		return nil
	}
	schema := sequenceSchema
	if table != sequencesTable {
		schema = s.eventSchema()
	}
	d, err := newDraft(file.Path)
	if err != nil {
		return err
	}
	defer d.discard()
	w := newWriter(d, schema)
	err = withFile(file.Path, func(old *parquet.File) error {
		for _, group := range old.RowGroups() {
			first, err := firstKey(file.Path, group)
			if err != nil || first.compare(part.Last) > 0 {
				return err
			}
			if _, err := w.WriteRowGroup(group); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	if err := w.finishPart(s, part.Last); err != nil {
		return err
	}
	return d.commit()
}

// Complete writes the files that a part lacks, and leaves its runs alone.
// repeat must run the replications of ToRepeat, and call add for each block, in order.
func (c *Contents) Complete(part *Part, repeat func(add func(*Block) error) error) error {
	p := &Parts{study: c.study, dir: c.dir, name: part.Name(), last: part.Last}
	defer p.Discard()
	err := repeat(func(b *Block) error {
		if b.Events != nil && slices.Contains(part.Lacks, eventsTable) {
			if err := p.addChunk(&p.events, eventsTable, b.Events); err != nil {
				return err
			}
		}
		if b.Hindsight != nil && slices.Contains(part.Lacks, hindsightTable) {
			if err := p.addChunk(&p.hindsight, hindsightTable, b.Hindsight); err != nil {
				return err
			}
		}
		if b.Generated != nil && slices.Contains(part.Lacks, sequencesTable) {
			return p.addSequences(b)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return p.Commit()
}
