package tour

// A memo keeps the times that were last asked for. A local search asks for the same few again and
// again, and a table of all pairs would take longer to fill than the search does to run.
type memo struct {
	time    func(a, b int32) float64
	entries []memoEntry
}

type memoEntry struct {
	pair uint64 // 0 for none
	time float64
}

const memoSize = 1 << 12

// reset forgets every time, and takes another source of them, which must be symmetric.
func (m *memo) reset(time func(a, b int32) float64) {
	m.time = time
	m.entries = append(m.entries[:0], make([]memoEntry, memoSize)...)
}

func (m *memo) between(a, b int32) float64 {
	low, high := uint64(min(a, b)), uint64(max(a, b))
	pair := low<<32 + high + 1
	entry := &m.entries[(low*61+high)%memoSize]
	if entry.pair != pair {
		*entry = memoEntry{pair, m.time(a, b)}
	}
	return entry.time
}
