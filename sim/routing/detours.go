package routing

import "slices"

// shortens reports whether a detour beats the direct way by more than rounding.
func shortens(detour, direct float64) bool { return detour < direct && detour < direct*(1-1e-12) }

// closure gives the lower triangle of the shortest ways, by Floyd and Warshall, or nil if
// no detour shortens a trip.
func closure(d [][]float64) [][]float64 {
	short, via, changed := make([][]float64, len(d)), make([]float64, len(d)), false
	for i := range d {
		short[i] = slices.Clone(d[i][:i+1])
	}
	for k := range d {
		for i := range via {
			via[i] = short[max(i, k)][min(i, k)]
		}
		for i, row := range short {
			for j, second := range via[:len(row)] {
				if detour := via[i] + second; shortens(detour, row[j]) {
					row[j], changed = detour, true
				}
			}
		}
	}
	if !changed {
		return nil
	}
	return short
}

// closureThrough is closure for the used locations of a larger matrix. A detour may pass any location.
func closureThrough(matrix [][]float64, used []int) [][]float64 {
	short, changed := make([][]float64, len(used)), false
	for i, u := range used {
		ways := shortestFrom(matrix, u)
		for _, v := range used[:i+1] {
			short[i] = append(short[i], ways[v])
			changed = changed || ways[v] < matrix[u][v]
		}
	}
	if !changed {
		return nil
	}
	return short
}

// shortestFrom is Dijkstra's algorithm on a full matrix.
func shortestFrom(matrix [][]float64, source int) []float64 {
	ways := slices.Clone(matrix[source])
	open := make([]int, len(matrix))
	for v := range open {
		open[v] = v
	}
	for nearest := source; len(open) > 0; {
		u := open[nearest]
		open = slices.Delete(open, nearest, nearest+1)
		nearest = 0
		for i, v := range open {
			if detour := ways[u] + matrix[u][v]; shortens(detour, ways[v]) {
				ways[v] = detour
			}
			if ways[v] < ways[open[nearest]] {
				nearest = i
			}
		}
	}
	return ways
}
