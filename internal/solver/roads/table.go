package roads

import (
	"math"
	"slices"
	"sync"
)

// A table holds the times of all pairs. A row has the times to one junction, since callers compare many vehicles for
// one pickup. It is filled when first needed.
type table struct {
	network *Network
	rows    []row
}

type row struct {
	once    sync.Once
	derived bool // from the rows of the junctions just before it, which is far cheaper than a search
	times   []float64
}

// newTable marks rows as derived where no two of them are neighbours, so that a derived row waits only for searched
// ones. A junction with many roads in is searched, or its one row would cost many searches.
func newTable(n *Network) *table {
	const mostRoadsIn = 4
	t := &table{n, make([]row, n.junctions)}
	toDerived := func(a arc) bool { return t.rows[a.to].derived }
	for u := range int32(n.junctions) {
		in, out := n.in.from(u), n.out.from(u)
		t.rows[u].derived = len(in) <= mostRoadsIn && !slices.ContainsFunc(in, toDerived) && !slices.ContainsFunc(out, toDerived)
	}
	return t
}

// timesTo gives a row. If it is the first to ask, it fills the row, with the caller's search.
func (t *table) timesTo(to int32, s *search) []float64 {
	row := &t.rows[to]
	row.once.Do(func() {
		if row.derived {
			row.times = t.derive(to, s)
		} else {
			row.times = t.search(to, s)
		}
	})
	return row.times
}

func (t *table) search(to int32, s *search) []float64 {
	times, tick := make([]float64, len(t.rows)), t.network.tick
	for from, ticks := range s.all(&t.network.in, to) {
		times[from] = float64(ticks) * tick
	}
	return times
}

// derive tries each road into a junction as the last of the path.
func (t *table) derive(to int32, s *search) []float64 {
	times := slices.Repeat([]float64{math.Inf(1)}, len(t.rows))
	for _, a := range t.network.in.from(to) {
		last := float64(a.ticks) * t.network.tick
		for from, time := range t.timesTo(a.to, s) {
			times[from] = min(times[from], time+last)
		}
	}
	times[to] = 0
	return times
}

// bytes allows for the allocator, which rounds a row up by at most a fifth, and at most a page of 8 KiB.
func (t *table) bytes() float64 {
	junctions := float64(len(t.rows))
	return junctions * (56 + 8*junctions + min(8*junctions/5, 8192))
}
