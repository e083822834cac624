package assign

// An arcSorter sorts arcs by falling ticks, and keeps the order of ties. It is a merge
// sort, since the library's sort would take longer than the solution that follows.
type arcSorter struct{ buffer []arc }

func (s *arcSorter) sort(arcs []arc) {
	if len(arcs) <= 16 {
		insertionSort(arcs)
		return
	}
	half := len(arcs) / 2
	s.sort(arcs[:half])
	s.sort(arcs[half:])
	s.buffer = append(s.buffer[:0], arcs...)
	halves, left, right := s.buffer, 0, half
	for left < half && right < len(halves) {
		// Written so that the compiler needs no branch, which would be hard to predict.
		fromRight := 0
		if halves[right].ticks > halves[left].ticks {
			fromRight = 1
		}
		arcs[left+right-half] = halves[left+fromRight*(right-left)]
		left, right = left+1-fromRight, right+fromRight
	}
	copy(arcs[left+right-half:], halves[left:half]) // a rest of the right half is in place already
}

func insertionSort(arcs []arc) {
	for i, a := range arcs {
		for ; i > 0 && arcs[i-1].ticks < a.ticks; i-- {
			arcs[i] = arcs[i-1]
		}
		arcs[i] = a
	}
}
