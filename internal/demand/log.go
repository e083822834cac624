package demand

import (
	"fmt"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/table"
)

// A log is a recorded sequence. Times is nil if it has none.
type log struct {
	arrivals.Sequence
	stamped bool    // its times were timestamps, and are now seconds
	span    float64 // the length of its window, if that was given
}

// readBase reads the file, or else lists each type as often as it counts.
func (b *builder) readBase() (err error) {
	if b.file != nil {
		b.base, err = b.readLog(b.file)
		return err
	}
	total := floats.Sum(b.types.Count)
	if total > MaxArrivals {
		return b.section.Errorf("", "the types' counts sum to %.0f, past the limit of %d arrivals", total, MaxArrivals)
	} else if total == 0 {
		return b.section.Errorf("", "nothing can arrive, since every type's count is 0")
	}
	b.base.Types = make([]int32, 0, int(total))
	for kind, count := range b.types.Count {
		for range int(count) {
			if b.base.Types = append(b.base.Types, int32(kind)); b.types.Release != nil {
				b.base.Times = append(b.base.Times, b.types.Release[kind])
			}
		}
	}
	b.base.sort()
	return nil
}

// kind gives the number of a type that a log names, known to the instance or not.
func (b *builder) kind(name []byte) (kind int32, known bool) {
	if kind = b.types.Names.Find(name); kind >= 0 {
		return kind, true
	}
	return int32(len(b.types.Names.List)) + b.strangers.Add(name), false
}

func (b *builder) readLog(spec *table.Spec) (l log, err error) {
	r, err := table.Open(spec, table.Schema{Required: []string{"type"}, Optional: []string{"time"}, Bare: []string{"type"}})
	if err != nil {
		return l, err
	}
	defer r.Close()
	name, time := r.Column("type"), r.Column("time")
	unknown, example := 0, ""
	for r.Next() {
		kind, known := b.kind(r.ID(name))
		if !known {
			if unknown++; unknown == 1 {
				example = string(r.ID(name))
			}
		}
		if l.Types = append(l.Types, kind); time != nil {
			l.Times = append(l.Times, r.Time(time))
		}
		if len(l.Types) > MaxArrivals {
			r.Fail(nil, "more than the limit of %d arrivals", MaxArrivals)
		}
	}
	if err := r.Err(); err != nil {
		return l, err
	}
	if unknown == len(l.Types) {
		return l, fmt.Errorf("%s: the instance knows none of its types: the first is %.60q, where the instance has %.60q; "+
			"if the file is a table, name its column with columns = { type = \"...\" }", spec.Name, example, b.types.Names.List[0])
	} else if unknown > 0 {
		spec.Notef("%d of the %d requests have a type that the instance does not know, such as %.60q; they arrive and are rejected", unknown, len(l.Types), example)
	}
	if l.sort() {
		spec.Notef("the rows are not in order of time, so they are sorted")
	}
	if l.stamped = time != nil && time.Stamped(); l.stamped {
		floats.AddConst(-l.Times[0], l.Times)
	}
	return l, nil
}

// sort is stable, and reports whether it had anything to do.
func (l *log) sort() bool {
	if slices.IsSorted(l.Times) {
		return false
	}
	rows := make([]int32, len(l.Times))
	for i := range rows {
		rows[i] = int32(i)
	}
	sort.Sort(&byTime{l.Sequence, rows})
	return true
}

// byTime sorts in place, since a log may fill much of the memory.
type byTime struct {
	arrivals.Sequence
	rows []int32
}

func (s *byTime) Len() int { return len(s.rows) }

func (s *byTime) Less(i, j int) bool {
	return s.Times[i] < s.Times[j] || s.Times[i] == s.Times[j] && s.rows[i] < s.rows[j]
}

func (s *byTime) Swap(i, j int) {
	s.Times[i], s.Times[j] = s.Times[j], s.Times[i]
	s.Types[i], s.Types[j] = s.Types[j], s.Types[i]
	s.rows[i], s.rows[j] = s.rows[j], s.rows[i]
}
