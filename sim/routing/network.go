package routing

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/solver/tour"
)

// An atlas is a network as a file gives it: a distance for each pair, or else roads.
type atlas struct {
	file     string
	names    input.Names
	distance func(a, b int) float64
	roads    [][]road
	drawn    [][2]float64
	matrix   [][]float64 // of a table of distances, whose every location may lie on a detour
	depots   []int       // of a vehicle routing file: no requests, and the first is the default origin
	releases []float64   // of each vertex, or nil
}

type road struct {
	to     int32
	length float64
}

// settle gives the instance its space, for an origin and the vertex of each type.
func (a *atlas) settle(in *Instance, origin int, sites []int) error {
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
	in.space = s
	if a.roads != nil {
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
	schema := table.Schema{Required: names, Bare: names}
	r, err := table.Open(spec, schema)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	a := &atlas{file: spec.Name}
	unused := input.WatchUnused(r, spec, schema)
	for r.Next() {
		unused.Row()
		u, v := a.names.Add(r.ID(r.Column("from"))), a.names.Add(r.ID(r.Column("to")))
		length := r.Number(r.Column("length"), config.NonNegative)
		a.roads = append(a.roads, make([][]road, len(a.names.List)-len(a.roads))...)
		a.roads[u], a.roads[v] = append(a.roads[u], road{v, length}), append(a.roads[v], road{u, length})
	}
	unused.Note(spec, `a road has only a length, and runs both ways; to use another column, name it with columns = { length = "..." }`)
	return a, r.Err()
}
