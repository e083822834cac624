package roads

import "sync"

// A table holds the times of all pairs. A row has the times to one junction, since callers compare many vehicles for
// one pickup. It is filled when first needed.
type table struct {
	network *Network
	rows    []row
}

type row struct {
	once  sync.Once
	times []float64
}

func newTable(n *Network) *table {
	return &table{n, make([]row, n.junctions)}
}

// timesTo gives a row. If it is the first to ask, it fills the row with the caller's search.
func (t *table) timesTo(to int32, s *search) []float64 {
	row := &t.rows[to]
	row.once.Do(func() {
		row.times = make([]float64, len(t.rows))
		for from, ticks := range s.all(&t.network.in, to) {
			row.times[from] = float64(ticks) * t.network.tick
		}
	})
	return row.times
}

// bytes allows for the allocator, which rounds a row up by at most a fifth, and at most a page of 8 KiB.
func (t *table) bytes() float64 {
	junctions := float64(len(t.rows))
	return junctions * (56 + 8*junctions + min(8*junctions/5, 8192))
}
