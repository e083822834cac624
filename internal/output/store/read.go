package store

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// PartsOf lists the files of a table, in the order of their rows.
func PartsOf(dir, table string) ([]string, error) {
	entries, err := os.ReadDir(filepath.Join(dir, table))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var paths []string
	for _, e := range entries {
		if strings.HasPrefix(e.Name(), "part-") && strings.HasSuffix(e.Name(), ".parquet") {
			paths = append(paths, filepath.Join(dir, table, e.Name()))
		}
	}
	return paths, err
}

// PartWith gives the file of a table in which a replication lies if it is stored, or "".
func PartWith(dir, table string, key Key) (found string, err error) {
	paths, err := PartsOf(dir, table)
	for _, path := range paths {
		if first, ok := keyOf(path); ok && first.compare(key) <= 0 {
			found = path
		}
	}
	return found, err
}

// ReadRuns calls each for the rows of one file of runs.
func (s *Study) ReadRuns(path string, each func(*metrics.Run) error) error {
	var run metrics.Run
	figures := make([]float64, len(s.Figures))
	var words interner
	return scan(path, s.runSchema(), func(row []parquet.Value) error {
		run = metrics.Run{
			Point: int(row[0].Int64()), Replication: int(row[1].Int64()), Policy: words.of(row[2]), Arrivals: int(row[3].Int64()),
			Value: row[4].Double(), Benchmark: numberOf(row[5]), Kind: metrics.Kind(words.of(row[6])), Guarantee: row[7].Double(),
		}
		for i := range figures {
			figures[i] = numberOf(row[8+i])
		}
		run.SetFigures(figures)
		if feasible := row[8+len(s.Figures)]; !feasible.IsNull() {
			run.Feasible, run.HasFeasible = feasible.Double(), true
		}
		if rest := row[9+len(s.Figures):]; len(rest) > 0 && !rest[0].IsNull() {
			run.Expectation = &metrics.Expectation{
				Cases: int(rest[0].Int64()), Arrivals: rest[1].Double(),
				ValueFraction: words.of(rest[2]), BenchmarkFraction: words.of(rest[3]), RatioFraction: words.of(rest[4]),
			}
		}
		return each(&run)
	})
}

// numberOf gives NaN for a null.
func numberOf(v parquet.Value) float64 {
	if v.IsNull() {
		return math.NaN()
	}
	return v.Double()
}

// ReadSequences calls each for the rows of one file of an adversary's sequences.
func ReadSequences(path string, each func(point, replication int, policy string, request online.Generated)) error {
	var words interner
	return scan(path, sequenceSchema, func(row []parquet.Value) error {
		each(int(row[0].Int64()), int(row[1].Int64()), words.of(row[2]), online.Generated{Time: row[4].Double(), Type: words.of(row[5]), Definition: string(row[6].ByteArray())})
		return nil
	})
}

// An interner saves making a string for each row.
type interner map[string]string

func (in *interner) of(v parquet.Value) string {
	s, ok := (*in)[string(v.ByteArray())]
	if !ok {
		if *in == nil {
			*in = interner{}
		}
		s = string(v.ByteArray())
		(*in)[s] = s
	}
	return s
}

// A Damaged is a file that cannot be read.
type Damaged struct {
	Path  string
	Cause error
}

func (d *Damaged) Error() string { return fmt.Sprintf("%s is damaged: %v", d.Path, d.Cause) }

// withFile calls use with an open part. One that is there, but is no Parquet file, is Damaged.
func withFile(path string, use func(*parquet.File) error, options ...parquet.FileOption) (err error) {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return err
	}
	defer func() { // the library panics on some corrupt files
		if cause := recover(); cause != nil {
			err = &Damaged{path, fmt.Errorf("%v", cause)}
		}
	}()
	file, err := parquet.OpenFile(f, info.Size(), options...)
	if err != nil {
		return &Damaged{path, err}
	}
	return use(file)
}

// absent is the place of a column that a file lacks. Its cells read as null.
const absent = -1

// laterColumns are those that the folders of the first release lack.
var laterColumns = []string{"feasible", "wait", "online_bound"}

// withColumns also gives the place of each of the schema's columns. They are found by name, so a file may have more.
func withColumns(path string, schema *parquet.Schema, use func(groups []parquet.RowGroup, at []int) error) error {
	return withFile(path, func(file *parquet.File) error {
		var at []int
		for _, field := range schema.Fields() {
			leaf, ok := file.Schema().Lookup(field.Name())
			if !ok && slices.Contains(laterColumns, field.Name()) {
				at = append(at, absent)
				continue
			}
			if !ok || leaf.Node.Type().Kind() != field.Type().Kind() {
				return &Damaged{path, fmt.Errorf("it has no column %q of the right type", field.Name())}
			}
			at = append(at, leaf.ColumnIndex)
		}
		return use(file.RowGroups(), at)
	}, parquet.SkipPageIndex(true))
}

// scan calls each with the schema's columns of each row.
func scan(path string, schema *parquet.Schema, each func([]parquet.Value) error) error {
	return withColumns(path, schema, func(groups []parquet.RowGroup, at []int) (err error) {
		batch, picked := make([]parquet.Row, batchRows), make([]parquet.Value, len(at))
		for _, group := range groups {
			rows := group.Rows()
			for err == nil {
				var n int
				n, err = rows.ReadRows(batch)
				for _, row := range batch[:n] {
					for i, column := range at {
						if column != absent {
							picked[i] = row[column]
						}
					}
					if err := each(picked); err != nil {
						return errors.Join(err, rows.Close())
					}
				}
			}
			_ = rows.Close()
			if !errors.Is(err, io.EOF) {
				return &Damaged{path, err}
			}
			err = nil
		}
		return nil
	})
}
