package routing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/table"
	"github.com/hindsight/hindsight/internal/tour"
)

// An atlas is a network as a file gives it: a distance for each pair, or else roads.
type atlas struct {
	file     string
	names    problem.Names
	distance func(a, b int) float64
	roads    [][]road
	drawn    [][2]float64
	matrix   [][]float64 // of a table of distances, whose every location may lie on a detour
}

type road struct {
	to     int32
	length float64
}

// settle gives the instance its space, for an origin and the vertex of each type.
func (a *atlas) settle(in *instance, origin int, sites []int) error {
	used := slices.Compact(slices.Sorted(slices.Values(append(slices.Clip(sites), origin))))
	if len(used) > tour.MaxRequests+1 {
		return fmt.Errorf("%s: %d locations are past routing's limit of %d; set a limit", a.file, len(used), tour.MaxRequests+1)
	}
	index := make([]int32, len(a.names.List)) // of a vertex in used
	for i, v := range used {
		index[v] = int32(i)
	}
	in.origin = vertex(origin)
	for _, v := range sites {
		in.places = append(in.places, vertex(v))
	}
	s := &network{names: func(v int32) string { return a.names.List[v] }, drawn: a.drawn}
	if in.space = s; a.roads != nil {
		in.shape = onGraph
		return a.shortestPaths(s, used, index, origin)
	}
	in.shape = inMatrix
	d := make([][]float64, len(used))
	for i, u := range used {
		d[i] = make([]float64, len(used))
		for j, v := range used[:i] {
			d[i][j] = a.distance(u, v)
			d[j][i] = d[i][j]
		}
	}
	s.between = func(u, v int32) float64 { return d[index[u]][index[v]] }
	var short [][]float64
	if len(a.matrix) > len(used) {
		short = closureThrough(a.matrix, used)
	} else {
		short = closure(d)
	}
	if short != nil {
		in.closure = &network{between: func(u, v int32) float64 { return short[max(index[u], index[v])][min(index[u], index[v])] }}
	}
	return nil
}

// shortestPaths runs Dijkstra's algorithm from each vertex that a server may be sent to.
func (a *atlas) shortestPaths(s *network, used []int, index []int32, origin int) error {
	if len(used)*len(a.roads) > 200_000_000 {
		return fmt.Errorf("%s: %d locations of requests times %d vertices is past the limit of 200 million", a.file, len(used), len(a.roads))
	}
	distance, next := make([][]float64, len(used)), make([][]int32, len(used))
	var queue events.Queue[int32]
	for i, source := range used {
		d := slices.Repeat([]float64{math.Inf(1)}, len(a.roads))
		d[source], distance[i], next[i] = 0, d, make([]int32, len(a.roads))
		for queue.Push(0, 0, int32(source)); queue.Len() > 0; {
			far, u := queue.Pop()
			if far > d[u] {
				continue
			}
			for _, r := range a.roads[u] {
				if far+r.length < d[r.to] {
					d[r.to], next[i][r.to] = far+r.length, u
					queue.Push(d[r.to], 0, r.to)
				}
			}
		}
		if math.IsInf(d[origin], 1) {
			return fmt.Errorf("%s: the graph is not connected: no path leads from the origin %q to %q", a.file, a.names.List[origin], a.names.List[source])
		}
	}
	s.between = func(v, to int32) float64 { return distance[index[to]][v] }
	s.next = func(v, to int32) int32 { return next[index[to]][v] }
	return nil
}

// readGraph reads roads that can be driven both ways.
func readGraph(spec *table.Spec) (*atlas, error) {
	names := []string{"from", "to", "length"}
	r, err := table.Open(spec, table.Schema{Required: names, Bare: names})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	a := &atlas{file: spec.Name}
	for r.Next() {
		u, v := a.names.Add(r.ID(r.Column("from"))), a.names.Add(r.ID(r.Column("to")))
		length := r.Number(r.Column("length"), config.NonNegative)
		a.roads = append(a.roads, make([][]road, len(a.names.List)-len(a.roads))...)
		a.roads[u], a.roads[v] = append(a.roads[u], road{v, length}), append(a.roads[v], road{u, length})
	}
	return a, r.Err()
}

// readMatrix reads a square table. Its first row and first column name the locations, or
// else it is all numbers, and they count from 0.
func readMatrix(spec *table.Spec) (*atlas, error) {
	r, err := table.OpenGrid(spec)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	a, n := &atlas{file: spec.Name}, len(r.Header)
	var d [][]float64
	named, skip := false, 0
	for first := true; r.Next(); first = false {
		if first && (r.Blank(r.At(0)) || !r.IsNumber(r.At(0))) {
			named = true
			if r.Blank(r.At(0)) || !isNamedByFirstRowOnly(r) {
				skip, n = 1, n-1
			}
			for i := range n {
				if a.names.Add(r.ID(r.At(i+skip))) != int32(i) {
					r.Fail(r.At(i+skip), "this location is named twice")
				}
			}
			continue
		}
		i := len(d)
		if i == n || r.Width() != n+skip {
			r.Fail(nil, "the matrix is not square: it has %d columns of distances, but this is row %d, and has %d", n, i+1, r.Width()-skip)
			break
		}
		if skip == 1 && a.names.Find(r.ID(r.At(0))) != int32(i) {
			r.Fail(r.At(0), "the rows must come in the order of the columns, so this should be %q", a.names.List[i])
		}
		d = append(d, make([]float64, n))
		for j := range n {
			switch d[i][j] = r.Number(r.At(j+skip), config.NonNegative); {
			case j == i && d[i][j] != 0:
				r.Fail(r.At(j+skip), "a location's distance from itself must be 0")
			case j < i && math.Abs(d[i][j]-d[j][i]) > 1e-9*d[j][i]:
				r.Fail(r.At(j+skip), "the matrix must be symmetric, but this is %v and the way back is %v", d[i][j], d[j][i])
			case j < i:
				d[j][i] = d[i][j] // so that rounding in the way back does not pass for a detour
			}
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	if len(d) != n || n == 0 {
		return nil, fmt.Errorf("%s: the matrix is not square: it has %d rows and %d columns of distances", spec.Name, len(d), n)
	}
	if !named {
		a.names.AddNumbers(0, n)
	}
	a.matrix = d
	a.distance = func(u, v int) float64 { return d[u][v] }
	return a, nil
}

// isNamedByFirstRowOnly reports whether the second row starts with the distance 0, not with a name.
func isNamedByFirstRowOnly(r *table.Reader) bool {
	second := r.Sample(1)
	return len(second) > 1 && string(second[0]) != string(r.ID(r.At(1))) && strings.Trim(string(second[0]), "0.,") == ""
}
