package store

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/metrics"
)

const (
	runsTable      = "runs"
	eventsTable    = "events"
	hindsightTable = "hindsight"
	sequencesTable = "sequences"
)

// sideTables are those whose rows go with a part's runs. Only the runs decide what is done.
var sideTables = []string{eventsTable, hindsightTable, sequencesTable}

// Tables are the folders that hold parts.
var Tables = append([]string{runsTable}, sideTables...)

// Contents is what a folder holds, of the parts that were asked for.
type Contents struct {
	Parts []*Part

	study   *Study
	dir     string
	wanted  func(Key) bool
	orphans []string // files of side tables whose runs are not there
}

// A Part is a file of runs, with the files of the same name in the side tables.
type Part struct {
	First, Last Key
	// Lacks lists the side tables whose file is absent, or ends before the runs do.
	Lacks []string

	spans map[int]Span    // the replications that it has, by point
	files map[string]File // by table
}

// Name is that of the part's files.
func (p *Part) Name() string { return partName(p.First) }

// RunsPath is where the part's runs are.
func (p *Part) RunsPath() string { return p.files[runsTable].Path }

// Read checks the wanted parts of a folder, and calls each for the runs of each replication, in order.
// The error names every file that is at fault. It changes nothing, and is safe while a run writes.
func (s *Study) Read(dir string, wanted func(Key) bool, each func([]metrics.Run) error) (*Contents, error) {
	c := &Contents{study: s, dir: dir, wanted: wanted}
	files, err := s.Files(dir, runsTable, wanted)
	faults := []error{err}
	byFirst := map[Key]*Part{}
	for _, file := range files {
		part, err := s.readPart(file, each)
		if err != nil {
			faults = append(faults, s.advise(file.Path, err))
			continue
		}
		c.Parts = append(c.Parts, part)
		byFirst[part.First] = part
	}
	// A checkpoint stores the runs last. So side tables that are read after them are never behind.
	for _, table := range sideTables {
		files, err := s.Files(dir, table, wanted)
		faults = append(faults, err)
		for _, file := range files {
			if part, found := byFirst[file.first]; found {
				part.files[table] = file
			} else {
				c.orphans = append(c.orphans, file.Path)
			}
		}
		for _, part := range c.Parts {
			if s.lacks(part, table) {
				part.Lacks = append(part.Lacks, table)
			}
		}
	}
	return c, errors.Join(faults...)
}

func (s *Study) readPart(file File, each func([]metrics.Run) error) (*Part, error) {
	part := &Part{First: file.first, spans: map[int]Span{}, files: map[string]File{runsTable: file}}
	var runs []metrics.Run // of one replication
	err := s.ReadRuns(file.Path, func(r *metrics.Run) error {
		key := Key{r.Point, r.Replication}
		if !s.has(key) || len(runs) > 0 && key != part.Last || r.Policy != s.Points[r.Point].Policies[len(runs)] {
			return fmt.Errorf("%s: the run of %q at point %d, replication %d is not of this study", file.Path, r.Policy, r.Point, r.Replication)
		}
		part.Last = key
		runs = append(runs, *r)
		if len(runs) < len(s.Points[r.Point].Policies) {
			return nil
		}
		part.add(key)
		if err := each(runs); err != nil {
			return fmt.Errorf("%s: %w", file.Path, err)
		}
		runs = runs[:0]
		return nil
	})
	if err == nil && len(runs) > 0 {
		err = &Damaged{file.Path, errors.New("it ends within a replication")}
	}
	return part, err
}

// add notes a replication. A part has no gap within a point.
func (p *Part) add(k Key) {
	span, found := p.spans[k.Point]
	if !found {
		span.Start = k.Replication
	}
	span.End = k.Replication + 1
	p.spans[k.Point] = span
}

// due gives the replications of a part, at one point, that belong in a side table.
func (s *Study) due(part *Part, table string, point int) Span {
	span := part.spans[point]
	switch {
	case s.Points[point].Exact, table == sequencesTable && !s.Points[point].Adaptive, table == hindsightTable && !s.Points[point].Hindsight:
		span.End = span.Start
	case table != sequencesTable && s.Trace >= 0:
		span.End = max(span.Start, min(span.End, s.Trace))
	}
	return span
}

func (s *Study) lacks(part *Part, table string) bool {
	file, found := part.files[table]
	for point := range part.spans {
		span := s.due(part, table, point)
		if span.Start == span.End {
			continue
		}
		if !found || file.last != nil && file.last.compare(Key{point, span.End - 1}) < 0 {
			return true
		}
	}
	return false
}

// Incomplete lists the parts that lack the file of a side table.
func (c *Contents) Incomplete() []*Part {
	return slices.DeleteFunc(slices.Clone(c.Parts), func(p *Part) bool { return len(p.Lacks) == 0 })
}

// ToRepeat gives, for each point, the replications that must run again to make what a part lacks.
func (c *Contents) ToRepeat(part *Part) [][]Span {
	spans := make([][]Span, len(c.study.Points))
	for point, has := range part.spans {
		repeat := Span{has.Start, has.Start}
		for _, table := range part.Lacks {
			repeat.End = max(repeat.End, c.study.due(part, table, point).End)
		}
		if repeat.Start < repeat.End {
			spans[point] = []Span{repeat}
		}
	}
	return spans
}
