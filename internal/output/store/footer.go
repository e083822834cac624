package store

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// Each file of a part has these keys in its Parquet metadata, unless the first release wrote it.
const (
	stampKey = "hindsight.study" // the study's Stamp
	lastKey  = "hindsight.last"  // the point and replication up to which the file is complete
)

// A Key is a replication of a point.
type Key struct{ Point, Replication int }

func (k Key) compare(other Key) int {
	return cmp.Or(k.Point-other.Point, k.Replication-other.Replication)
}

// partName is the name of the files of the part that starts at a key.
func partName(first Key) string {
	return fmt.Sprintf("part-%05d-%012d.parquet", first.Point, first.Replication)
}

// keyOf gives the key in the name of a part's file, of its draft, or of a copy such as "part-0-0 (1).parquet".
func keyOf(path string) (k Key, ok bool) {
	_, err := fmt.Sscanf(strings.TrimPrefix(filepath.Base(path), "."), "part-%d-%d", &k.Point, &k.Replication)
	return k, err == nil
}

// finishPart ends a part's file, with a footer that says whose it is and how far it goes.
func (w *writer) finishPart(s *Study, last Key) error {
	if s.Stamp != "" {
		w.SetKeyValueMetadata(stampKey, s.Stamp)
	}
	w.SetKeyValueMetadata(lastKey, fmt.Sprint(last.Point, last.Replication))
	return w.finish()
}

// A File is one table's file of a part.
type File struct {
	Path  string
	first Key  // of the part
	last  *Key // nil if the footer does not say
}

func (f File) properPath() string { return filepath.Join(filepath.Dir(f.Path), partName(f.first)) }

// Files lists a table's files of the wanted parts, in the order of their rows. It leaves out
// any file that is damaged, of another study, or a second copy, and names it in the error.
func (s *Study) Files(dir, table string, wanted func(Key) bool) ([]File, error) {
	paths, err := PartsOf(dir, table)
	if err != nil {
		return nil, err
	}
	var faults []error
	byPart := map[Key]File{}
	for _, path := range paths {
		if key, _ := keyOf(path); !wanted(key) {
			continue
		}
		file, err := s.readFooter(path, table)
		if err != nil {
			faults = append(faults, s.advise(path, err))
			continue
		}
		if twin, found := byPart[file.first]; found {
			extra := file
			if file.Path != file.properPath() {
				file = twin
			} else {
				extra = twin
			}
			faults = append(faults, fmt.Errorf("a part is there twice; delete %s, which is the copy", extra.Path))
		}
		byPart[file.first] = file
	}
	var files []File
	for first, file := range byPart {
		if wanted(first) {
			files = append(files, file)
		}
	}
	slices.SortFunc(files, func(a, b File) int { return a.first.compare(b.first) })
	return files, errors.Join(faults...)
}

// Every wants every part.
func Every(Key) bool { return true }

var errForeign = errors.New("belongs to another study")

func (s *Study) readFooter(path, table string) (File, error) {
	first, named := keyOf(path)
	file := File{Path: path, first: first}
	err := withFile(path, func(f *parquet.File) (err error) {
		if stamp, _ := f.Lookup(stampKey); stamp != s.Stamp {
			return fmt.Errorf("%s %w: it has %s, and study.json has %s", path, errForeign, describeStamp(stamp), describeStamp(s.Stamp))
		}
		var last Key
		text, _ := f.Lookup(lastKey)
		if _, err := fmt.Sscan(text, &last.Point, &last.Replication); err == nil {
			file.last = &last
		}
		switch {
		case table != runsTable && !named:
			return fmt.Errorf("%s does not have the name of a part", path)
		case table != runsTable:
			return nil
		case len(f.RowGroups()) == 0:
			return &Damaged{path, errors.New("it has no runs")}
		}
		// Runs say where their part starts, whatever the file has been renamed to.
		file.first, err = firstKey(path, f.RowGroups()[0])
		return err
	}, parquet.SkipPageIndex(true))
	return file, err
}

func describeStamp(stamp string) string {
	if stamp == "" {
		return "no stamp"
	}
	return fmt.Sprintf("the stamp %.12q", stamp)
}

// advise adds to a file's fault which shard it is of, and what to do.
func (s *Study) advise(path string, fault error) error {
	if k, named := keyOf(path); named && s.Shards > 0 && s.has(k) {
		fault = fmt.Errorf("shard %d: %w", s.ShardOf()(k), fault)
	}
	if errors.Is(fault, errForeign) {
		return fmt.Errorf("%w; move it out of the folder, and resume to make whatever is then missing", fault)
	}
	return fmt.Errorf("%w; delete %s and resume, to make it again", fault, path)
}

func (s *Study) has(k Key) bool {
	return k.Point >= 0 && k.Point < len(s.Points) && k.Replication >= s.First && k.Replication < s.First+s.Points[k.Point].Replications
}

// firstKey gives the key of a row group's first row.
func firstKey(path string, group parquet.RowGroup) (Key, error) {
	point, hasPoint := group.Schema().Lookup("point")
	replication, hasReplication := group.Schema().Lookup("replication")
	if !hasPoint || !hasReplication {
		return Key{}, &Damaged{path, errors.New(`it lacks the column "point" or "replication"`)}
	}
	rows := group.Rows()
	defer func() { _ = rows.Close() }()
	first := make([]parquet.Row, 1)
	if n, err := rows.ReadRows(first); n == 0 {
		return Key{}, &Damaged{path, cmp.Or(err, io.EOF)}
	}
	return Key{int(first[0][point.ColumnIndex].Int64()), int(first[0][replication.ColumnIndex].Int64())}, nil
}
