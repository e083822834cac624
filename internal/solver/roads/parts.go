package roads

import "slices"

// LargestPart marks the largest set of junctions that can all reach each other. Of equal sets it takes the one with
// the lowest junction. It is Kosaraju's algorithm, with no recursion.
func LargestPart(junctions int, roads []Road) (kept []bool) {
	out, in := newGraph(junctions, roads), newGraph(junctions, reversed(roads))
	seen := make([]bool, junctions)
	var finished []int32
	for u := range int32(junctions) {
		finished = depthFirst(&out, u, seen, finished)
	}

	clear(seen)
	var part, largest []int32
	for _, u := range slices.Backward(finished) {
		part = depthFirst(&in, u, seen, part[:0])
		if len(part) == 0 || len(part) < len(largest) {
			continue
		}
		if len(part) > len(largest) || slices.Min(part) < slices.Min(largest) {
			part, largest = largest, part
		}
	}

	kept = make([]bool, junctions)
	for _, u := range largest {
		kept[u] = true
	}
	return kept
}

// depthFirst appends the unseen junctions that a root reaches, each after all that it leads to.
func depthFirst(g *graph, root int32, seen []bool, finished []int32) []int32 {
	if seen[root] {
		return finished
	}
	type frame struct{ junction, nextArc int32 }
	seen[root] = true
	stack := []frame{{root, g.first[root]}}
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		if top.nextArc == g.first[top.junction+1] {
			finished = append(finished, top.junction)
			stack = stack[:len(stack)-1]
			continue
		}
		v := g.arcs[top.nextArc].to
		top.nextArc++
		if !seen[v] {
			seen[v] = true
			stack = append(stack, frame{v, g.first[v]})
		}
	}
	return finished
}
