package demand

import (
	"cmp"
	"fmt"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/system/memory"
)

// A log is a recorded sequence. Times is nil if it has none.
type log struct {
	arrivals.Sequence
	stamped bool    // its times were timestamps, and are now seconds
	span    float64 // the length of its window, if that was given
	// marks has each mark's column, in the order of the file, and rows each request's row there. Both may be nil.
	marks [][]float64
	rows  []int32
}

// readBase reads the file, or else lists each type as often as it counts.
func (b *builder) readBase() (err error) {
	if b.file != nil {
		b.base, err = b.readLog(b.file)
		if err != nil {
			return err
		}
		return b.reserve(float64(len(b.base.Types)), b.blameKey("file"))
	}
	total := floats.Sum(b.types.Count)
	if total > MaxArrivals {
		return b.section.Errorf("", "the types' counts sum to %.0f, past the limit of %d arrivals", total, MaxArrivals)
	} else if total == 0 {
		return b.section.Errorf("", "nothing can arrive, since every type's count is 0")
	}
	if err := b.reserve(total, blameCounts(total)); err != nil {
		return err
	}
	b.base.Types = make([]int32, 0, int(total))
	if b.types.Release != nil {
		b.base.Times = make([]float64, 0, int(total))
	}
	for typ, count := range b.types.Count {
		for range int(count) {
			b.base.Types = append(b.base.Types, int32(typ))
			if b.types.Release != nil {
				b.base.Times = append(b.base.Times, b.types.Release[typ])
			}
		}
	}
	b.base.sort()
	return nil
}

// typeOf gives the number of a type that a log names, known to the instance or not.
func (b *builder) typeOf(name []byte) int32 {
	if typ := b.types.Names.Find(name); typ >= 0 {
		return typ
	}
	return int32(len(b.types.Names.List)) + b.unknownTypes.Add(name)
}

// recentNames is quicker than a map for the few names that fill most of a long log.
type recentNames [1 << 12]struct {
	name string
	typ  int32
}

func (r *recentNames) typeOf(name []byte, b *builder) int32 {
	var end uint64 // names mostly differ at their ends
	for _, c := range name[max(0, len(name)-6):] {
		end = end<<8 | uint64(c)
	}
	slot := &r[end*0x9e3779b97f4a7c15>>52]
	if slot.name != string(name) || len(name) == 0 {
		slot.typ = b.typeOf(name)
		slot.name = ""
		if int(slot.typ) < len(b.types.Names.List) {
			slot.name = b.types.Names.List[slot.typ]
		}
	}
	return slot.typ
}

// logSchema lets a log do without types if the instance has only one.
func (b *builder) logSchema(withMarks bool) table.Schema {
	schema := table.Schema{Required: []string{"type"}, Optional: []string{"time"}, Bare: []string{"type"}, Time: "time"}
	if b.Unknown != RejectUnknown && len(b.types.Names.List) == 1 {
		schema.Required, schema.Optional = nil, []string{"type", "time"}
	}
	for _, mark := range b.Marks {
		if withMarks && !mark.Drawn {
			schema.Required = append(schema.Required, mark.Name)
		} else if withMarks {
			schema.Optional = append(schema.Optional, mark.Name)
		}
	}
	return schema
}

func (b *builder) readLog(spec *table.Spec) (log, error) {
	whole := *spec
	whole.Limit = 0 // it keeps the first in time, so it applies after sorting
	r, err := table.Open(&whole, b.logSchema(spec == b.file))
	if err != nil {
		return log{}, err
	}
	defer r.Close()
	l, err := b.readRows(r, spec)
	if err != nil {
		return l, err
	}
	if l.sort() {
		spec.Notef("the rows are not in order of time, so they are sorted")
	}
	time := r.Column("time")
	if time != nil {
		var start float64
		start, l.span = r.Window(time, l.Times[0])
		floats.AddConst(-start, l.Times)
		l.stamped = time.Stamped()
	}
	if b.once {
		l.keepFirstOfEachType(b.typeCount())
	} else if spec == b.file && !b.section.Has("once") && b.Unknown == RejectUnknown {
		b.noteBidLog(&l, r.Header, time)
	}
	if spec.Limit > 0 && spec.Limit < len(l.Types) {
		l.truncate(spec.Limit)
		l.span = 0
	}
	err = b.dealWithUnknown(spec, &l)
	return l, err
}

func (b *builder) readRows(r *table.Reader, spec *table.Spec) (l log, err error) {
	name, time, marks, recent := r.Column("type"), r.Column("time"), newMarkReader(r, b.Marks), new(recentNames)
	rows := memory.Need{Shared: 4 * float64(r.Rows()), Blame: func(err error) error { return fmt.Errorf("%s: %w", spec.Name, err) }}
	if time != nil {
		rows.Shared += 8 * float64(r.Rows())
	}
	if err := memory.Available().Check(b.InstanceNeed, rows); err != nil {
		return l, err
	}
	l.Types = make([]int32, 0, r.Rows())
	if time != nil {
		l.Times = make([]float64, 0, r.Rows())
	}
	readsAll := time != nil || b.once || spec.Limit == 0
	for (readsAll || len(l.Types) < spec.Limit) && r.Next() {
		var typ int32
		if name != nil {
			typ = recent.typeOf(r.ID(name), b)
		}
		if marks != nil {
			marks.readRow(r)
			l.rows = append(l.rows, int32(len(l.Types)))
			l.marks = marks.values
		}
		l.Types = append(l.Types, typ)
		if time != nil {
			l.Times = append(l.Times, r.Time(time))
		}
		if len(l.Types) > MaxArrivals {
			return l, r.Errorf(nil, "more than the limit of %d arrivals", MaxArrivals)
		}
	}
	return l, r.Err()
}

// dealWithUnknown tells the user of the requests whose type the instance does not know, and may drop them.
func (b *builder) dealWithUnknown(spec *table.Spec, l *log) error {
	known, unknown, example := len(b.types.Names.List), 0, ""
	for _, typ := range l.Types {
		if int(typ) >= known {
			example = cmp.Or(example, b.unknownTypes.List[int(typ)-known])
			unknown++
		}
	}
	if unknown == 0 || b.Unknown == AcceptUnknown {
		return nil
	}
	if unknown == len(l.Types) {
		return fmt.Errorf("%s: the instance knows none of its types: the first is %.60q, where the instance has %.60q; "+
			"if the file is a table, name its column with columns = { type = \"...\" }", spec.Name, example, b.types.Names.List[0])
	}
	fate := "they arrive and are rejected"
	if b.Unknown == DropUnknown {
		fate = "they are left out"
	}
	spec.Notef("%d of the %d requests have a type that the instance does not know, such as %.60q; %s", unknown, len(l.Types), example, fate)
	if b.Unknown == DropUnknown {
		l.keepIf(func(typ int32) bool { return int(typ) < known })
		b.unknownTypes = input.Names{}
	}
	return nil
}

// keepIf drops the other requests. It asks about them in order.
func (l *log) keepIf(wanted func(typ int32) bool) {
	kept := 0
	for request, typ := range l.Types {
		if !wanted(typ) {
			continue
		}
		l.Types[kept] = typ
		if l.Times != nil {
			l.Times[kept] = l.Times[request]
		}
		if l.rows != nil {
			l.rows[kept] = l.rows[request]
		}
		kept++
	}
	l.truncate(kept)
}

func (l *log) truncate(n int) {
	l.Types = l.Types[:n]
	if l.Times != nil {
		l.Times = l.Times[:n]
	}
	if l.rows != nil {
		l.rows = l.rows[:n]
	}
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
	if l.rows != nil {
		l.rows = rows
	}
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
