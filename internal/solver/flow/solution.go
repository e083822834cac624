package flow

// A Match says that a type goes to a node so many times.
type Match struct{ Type, Node, Count int32 }

// Matching gives a heaviest matching for counts of types. A pair may come more than once.
// The choice among equal optima does not depend on earlier calls.
func (o *Optimum) Matching(counts []int32) (matches []Match) {
	a := o.borrow()
	defer o.assigners.Put(a)
	a.eachMatch(counts, func(typ, node, count int32) { matches = append(matches, Match{typ, node, count}) })
	return matches
}

// Unmatched is the node of a request that [Optimum.Assign] leaves out.
const Unmatched = -1

// Assign gives the node of each request in a heaviest matching, or Unmatched. Of the requests
// of one type, the earliest are matched. A type past the graph's has no neighbours.
func (o *Optimum) Assign(types []int32) (nodes []int32) {
	a := o.borrow()
	defer o.assigners.Put(a)
	clear(a.counts)
	nodes = make([]int32, len(types))
	a.next = append(a.next[:0], nodes...)
	for k := len(types) - 1; k >= 0; k-- {
		nodes[k] = Unmatched
		if typ := types[k]; int(typ) < o.types {
			a.counts[typ]++
			a.next[k], a.first[typ] = a.first[typ], int32(k)
		}
	}
	a.eachMatch(a.counts, func(typ, node, count int32) {
		for range count {
			k := a.first[typ]
			nodes[k], a.first[typ] = node, a.next[k]
		}
	})
	return nodes
}

// An assigner is the memory for finding a matching itself, which calls pass on to each other.
type assigner struct {
	solver
	counts []int32
	first  []int32 // the earliest request of each type that has no node yet
	next   []int32 // the request of the same type that follows each
}

func (o *Optimum) borrow() *assigner {
	if a, ok := o.assigners.Get().(*assigner); ok {
		return a
	}
	return &assigner{solver: solver{Optimum: o}, counts: make([]int32, o.types), first: make([]int32, o.types)}
}

// eachMatch solves for counts of types, and calls f for every pair in the matching.
func (a *assigner) eachMatch(counts []int32, f func(typ, node, count int32)) {
	a.history = history{} // so that the method, and with it the matching, depends on the counts alone
	a.solve(counts)
	a.each(f)
}
