package input

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// Unused watches the columns that a loader does not read, so that no numbers are dropped in silence.
// A column with a name counts if it holds numbers. One without, such as the third of an edge
// list, counts if its values differ, since many collections fill it with ones.
type Unused struct {
	reader *table.Reader
	named  []int // the positions in the header that are still in doubt
	found  []int // the positions to tell of

	numbered map[int][]byte // the first value of each column that the header only numbers

	first   [][]byte // the first row's cells past the header
	started bool
	differs bool
}

// WatchUnused starts watching the columns of r that the schema leaves over.
func WatchUnused(r *table.Reader, spec *table.Spec, schema table.Schema) *Unused {
	u := &Unused{reader: r, numbered: map[int][]byte{}}
	ours := slices.Concat(schema.Required, schema.Optional)
	for i, header := range r.Header {
		accounted := slices.ContainsFunc(ours, func(name string) bool {
			theirs, mapped := spec.Columns[name]
			turnedOff := mapped && theirs == ""
			// The reader itself tells of a header that looks like one of ours, misspelt.
			hinted := !mapped && r.Column(name) == nil
			alike := table.Fold(header) == table.Fold(name) || config.Misspelt(table.Fold(header), table.Fold(name))
			return r.Column(name) == r.At(i) || alike && (turnedOff || hinted)
		})
		if !accounted && !isRowIndex(header) {
			u.named = append(u.named, i)
		}
		if header == strconv.Itoa(i+1) {
			u.numbered[i] = nil
		}
	}
	return u
}

// isRowIndex reports whether a header is one that R or pandas puts over the row numbers.
func isRowIndex(header string) bool {
	return header == "" || strings.HasPrefix(header, "Unnamed: ") || strings.HasPrefix(header, "__index_level_")
}

// Row looks at the reader's current row.
func (u *Unused) Row() {
	if len(u.named) > 0 {
		u.named = slices.DeleteFunc(u.named, u.judge)
	}
	if !u.differs {
		u.compare()
	}
}

// judge reports whether the row shows what a column of the header holds, and keeps the column if that is numbers.
func (u *Unused) judge(i int) bool {
	r, c := u.reader, u.reader.At(i)
	if r.Empty(c) {
		return false
	}
	if first, numbered := u.numbered[i]; numbered {
		if first == nil {
			u.numbered[i] = bytes.Clone(r.ID(c))
			return false
		}
		if sameValue(r.ID(c), first) {
			return false
		}
	}
	if r.IsNumber(c) && r.Numeric(c) {
		u.found = append(u.found, i)
	}
	return true
}

// compare compares the cells past the header with those of the first row.
func (u *Unused) compare() {
	r := u.reader
	start := len(r.Header)
	for i := range max(r.Width()-start, len(u.first)) {
		var cell []byte
		if c := r.At(start + i); !r.Empty(c) {
			cell = r.ID(c)
		}
		if !u.started {
			u.first = append(u.first, bytes.Clone(cell))
		} else if i >= len(u.first) || !sameValue(cell, u.first[i]) {
			u.found = append(u.found, start+i)
			u.differs = true
			break
		}
	}
	u.started = true
}

func sameValue(a, b []byte) bool {
	if bytes.Equal(a, b) {
		return true
	}
	x, errA := strconv.ParseFloat(string(a), 64)
	y, errB := strconv.ParseFloat(string(b), 64)
	return errA == nil && errB == nil && x == y
}

// Note tells of the columns that were found, and gives advice on what to use.
func (u *Unused) Note(spec *table.Spec, advice string) {
	slices.Sort(u.found)
	var names []string
	for _, i := range u.found {
		switch {
		case i < len(u.reader.Header):
			names = append(names, fmt.Sprintf("%.60q", u.reader.Header[i]))
		case i == 2:
			names = append(names, "3 (the third column)")
		default:
			names = append(names, strconv.Itoa(i+1))
		}
	}
	const most = 10
	if len(names) > most {
		names = append(names[:most], fmt.Sprintf("and %d more", len(names)-most))
	}
	if len(names) == 1 {
		spec.Notef("the values in column %s are ignored: %s", names[0], advice)
	} else if len(names) > 1 {
		spec.Notef("the values in columns %s are ignored: %s", strings.Join(names, ", "), advice)
	}
}
