package flow

// A Start is a matching for [Matcher.StartFrom], in which no right vertex comes twice.
type Start []pair

type pair struct{ left, right int32 }

// Start gives one pair for each right vertex that is matched.
func (m *Matcher) Start() (s Start) {
	for v, h := range m.holds[:len(m.spare)] {
		if h.amount > 0 {
			s = append(s, pair{h.left, int32(v)})
		}
	}
	return s
}

// StartFrom matches those pairs whose supply and capacity are there, and returns how many. Call it
// right after Reset, and only if all left vertices weigh the same. It has no branch to mispredict.
func (m *Matcher) StartFrom(s Start) (matched int) {
	for _, p := range s {
		l, spare := &m.lefts[p.left], &m.spare[p.right]
		amount := min(l.waiting, *spare, 1)
		l.waiting, *spare, m.holds[p.right] = l.waiting-amount, *spare-amount, hold{left: p.left, amount: amount}
		m.sets[p.right>>6].free &^= uint64(1-min(*spare, 1)) << (p.right & 63)
		matched += int(amount)
	}
	return matched
}
