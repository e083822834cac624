package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// A Key is a replication of a point.
type Key struct{ Point, Replication int }

func (k Key) compare(other Key) int {
	return cmp.Or(k.Point-other.Point, k.Replication-other.Replication)
}

// KeyOf gives the first key of a part, or of its draft, from the name.
func KeyOf(path string) (k Key, ok bool) {
	_, err := fmt.Sscanf(strings.TrimPrefix(filepath.Base(path), "."), "part-%d-%d.parquet", &k.Point, &k.Replication)
	return k, err == nil
}

// Check reads a part's footer.
func Check(path string) error {
	return withFile(path, func(*parquet.File) error { return nil })
}

// Recover undoes what a killed run left of the parts that are ours: drafts, and events or
// sequences that became visible before their runs. last has the last key of each part of runs, by name.
func (s *Study) Recover(dir string, ours func(Key) bool, last map[string]Key) error {
	for table, schema := range map[string]*parquet.Schema{"runs": nil, "events": s.eventSchema(), "sequences": sequenceSchema} {
		entries, err := os.ReadDir(filepath.Join(dir, table))
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
		for _, e := range entries {
			if first, isPart := KeyOf(e.Name()); !isPart || !ours(first) {
				continue
			}
			path := filepath.Join(dir, table, e.Name())
			if end, counts := last[e.Name()]; !counts {
				err = os.Remove(path)
			} else if err = nil; schema != nil {
				err = trim(path, schema, end)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// trim drops the row groups that start after a key. None spans a checkpoint.
func trim(path string, schema *parquet.Schema, last Key) error {
	var d *draft
	err := withFile(path, func(file *parquet.File) (err error) {
		groups := file.RowGroups()
		keep := len(groups)
		for ; keep > 0; keep-- {
			if first, err := firstKey(groups[keep-1]); err != nil {
				return &Damaged{path, err}
			} else if first.compare(last) <= 0 {
				break
			}
		}
		if keep == len(groups) {
			return nil
		}
		if d, err = newDraft(path); err != nil {
			return err
		}
		w := newWriter(d, schema)
		if err := w.copyGroups(groups[:keep]); err != nil {
			return err
		}
		return w.finish()
	})
	if d == nil {
		return err
	}
	defer d.discard()
	if err != nil {
		return err
	}
	return d.commit()
}

func firstKey(group parquet.RowGroup) (Key, error) {
	rows, first := group.Rows(), make([]parquet.Row, 1)
	defer func() { _ = rows.Close() }()
	if n, err := rows.ReadRows(first); n == 0 {
		return Key{}, cmp.Or(err, io.EOF)
	}
	return Key{int(first[0][0].Int64()), int(first[0][1].Int64())}, nil
}

// copyGroups appends row groups, which the library does without decoding them.
func (w *writer) copyGroups(groups []parquet.RowGroup) error {
	for _, group := range groups {
		if _, err := w.WriteRowGroup(group); err != nil {
			return err
		}
	}
	return nil
}
