package flow

import "slices"

// A ranking lists the left vertices by falling weight.
type ranking struct {
	classes [][]int32 // of equal weight
	class   []int32   // the class of each vertex
}

func newRanking(classes [][]int32, lefts int) ranking {
	r := ranking{classes: classes, class: make([]int32, lefts)}
	for i, class := range classes {
		for _, u := range class {
			r.class[u] = int32(i)
		}
	}
	return r
}

func (r ranking) hasTies() bool { return len(r.classes) < len(r.class) }

// addHeaviest makes an empty matching a heaviest one. It adds a class at a time, which is quickest
// while the searches are short. Once they have visited so many vertices, it adds the rest by halves.
func (m *Matcher) addHeaviest(r ranking, visits int) {
	for i, class := range r.classes {
		if m.visits >= visits {
			m.addByHalves(r, slices.Concat(r.classes[i:]...))
			return
		}
		m.Add(class)
	}
}

// addByHalves adds vertices that are listed by falling weight, and overwrites the list. It divides
// and conquers on the weights, after Spencer and Mayr (1984).
//
// It first adds them all, whatever they weigh. Every maximum matching covers those that this does not
// close, so only the closed part is open to choice. There the lighter half makes way for the heavier.
func (m *Matcher) addByHalves(r ranking, lefts []int32) {
	m.closedRights = m.closedRights[:0]
	m.Add(lefts)
	rivals := slices.DeleteFunc(lefts, func(u int32) bool { return m.lefts[u].seen != closed })
	if len(rivals) == 0 {
		return
	}
	first, last := r.class[rivals[0]], r.class[rivals[len(rivals)-1]]
	if first == last {
		return
	}
	middle := max(r.class[rivals[len(rivals)/2]], first+1)
	isLight := func(u int32) bool { return r.class[u] >= middle }
	m.reopen(rivals, isLight)
	half := slices.IndexFunc(rivals, isLight)
	m.addByHalves(r, rivals[:half])
	m.addByHalves(r, rivals[half:])
}

// reopen opens closedRights again, with the vertices that they hold and those whose searches closed
// them, and unmatches the left vertices that must leave. No search from this part can get out of it.
// The caller must fill it before any search from outside, which would not see what has become free.
func (m *Matcher) reopen(roots []int32, mustLeave func(u int32) bool) {
	open := func(u int32) { m.lefts[u].seen, m.lefts[u].look = 0, m.g.start[u] }
	for _, u := range roots {
		open(u)
	}
	for _, v := range m.closedRights {
		for h := &m.holds[v]; ; h = &m.holds[h.next] {
			if h.amount > 0 {
				open(h.left)
				if mustLeave(h.left) {
					m.lefts[h.left].waiting += h.amount
					m.spare[v] += h.amount
					h.amount = 0
				}
			}
			if h.next == 0 {
				break
			}
		}
		s := &m.sets[v>>6]
		s.unseen |= 1 << (v & 63)
		s.free |= uint64(min(m.spare[v], 1)) << (v & 63)
	}
}
