package flow

// A Match says that a type goes to a node so many times.
type Match struct{ Type, Node, Count int32 }

// Matching gives a heaviest matching for counts of types. A pair may come more than once.
// It solves afresh, so that the choice among equal optima does not depend on earlier calls.
func (o *Optimum) Matching(counts []int32) (matches []Match) {
	s := &solver{Optimum: o}
	s.use(o.quick())
	s.solve(counts)
	s.matcher.Each(func(typ, node, count int32) {
		if o.Weighted { // the nodes are on the left
			typ, node = node, typ
		}
		matches = append(matches, Match{typ, node, count})
	})
	return matches
}

// Unmatched is the node of a request that [Optimum.Assign] leaves out.
const Unmatched = -1

// Assign gives the node of each request in a heaviest matching, or Unmatched. Of the requests
// of one type, the earliest are matched. A type past the graph's has no neighbours.
func (o *Optimum) Assign(types []int32) (nodes []int32) {
	counts := make([]int32, o.types)
	for _, typ := range types {
		if int(typ) < o.types {
			counts[typ]++
		}
	}
	due := make([][]Match, o.types)
	for _, match := range o.Matching(counts) {
		due[match.Type] = append(due[match.Type], match)
	}
	nodes = make([]int32, len(types))
	for k, typ := range types {
		if int(typ) >= o.types || len(due[typ]) == 0 {
			nodes[k] = Unmatched
			continue
		}
		match := &due[typ][0]
		nodes[k] = match.Node
		match.Count--
		if match.Count == 0 {
			due[typ] = due[typ][1:]
		}
	}
	return nodes
}
