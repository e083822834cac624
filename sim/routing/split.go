package routing

import (
	"math"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// A splitSpace is the part of Theorem 15's infinite space that has been used so far. Each
// vertex but the first two is the middle of a fresh copy of the edge between two earlier ones.
type splitSpace []splitVertex

type splitVertex struct {
	ends     [2]int32
	half     float64 // its distance from each end
	position float64 // its distance from the origin
}

const inSplitSpace = "in a split space"

func newSplitSpace() *splitSpace { return &splitSpace{{}, {half: 1, position: 1}} }

func (s *splitSpace) network() *network {
	return &network{between: s.between, names: func(v int32) string { return "vertex " + strconv.Itoa(int(v)) }}
}

// hasEnds reports whether these are two vertices of the space.
func (s *splitSpace) hasEnds(ends []int32) bool {
	return len(ends) == 2 && slices.Min(ends) >= 0 && int(slices.Max(ends)) < len(*s)
}

// add makes a fresh middle of the edge from a to b, which lies further out.
func (s *splitSpace) add(a, b int32) splitVertex {
	half := ((*s)[b].position - (*s)[a].position) / 2
	*s = append(*s, splitVertex{[2]int32{a, b}, half, (*s)[a].position + half})
	return (*s)[len(*s)-1]
}

// between climbs from both vertices toward the origin, the later vertex first. A shortest
// path leaves a vertex's copy by its ends, so it is found where the two climbs meet.
func (s *splitSpace) between(u, v int32) float64 {
	type reach struct {
		vertex   int32
		distance [2]float64 // from u, and from v
	}
	far := math.Inf(1)
	var buffer [8]reach
	frontier, best := buffer[:0], far
	add := func(r reach) {
		i := len(frontier) // it has only a few vertices, in rising order
		for i > 0 && frontier[i-1].vertex >= r.vertex {
			i--
		}
		if i < len(frontier) && frontier[i].vertex == r.vertex {
			frontier[i].distance = [2]float64{min(frontier[i].distance[0], r.distance[0]), min(frontier[i].distance[1], r.distance[1])}
		} else {
			frontier = slices.Insert(frontier, i, r)
		}
	}
	add(reach{u, [2]float64{0, far}})
	add(reach{v, [2]float64{far, 0}})
	for len(frontier) > 0 {
		r := frontier[len(frontier)-1]
		frontier, best = frontier[:len(frontier)-1], min(best, r.distance[0]+r.distance[1])
		if r.vertex > 0 && min(r.distance[0], r.distance[1]) < best {
			at := (*s)[r.vertex]
			for _, end := range at.ends {
				add(reach{end, [2]float64{r.distance[0] + at.half, r.distance[1] + at.half}})
			}
		}
	}
	return best
}

// splitScript is Theorem 15. It offers copies of an edge's middle until one is rejected, and
// then does the same on both halves of that copy. One path passes all the rejected requests,
// so the witness drives it, and pays for those that the policy accepted.
func splitScript(s *config.Section) script {
	m := s.Int("m", 2, 2, 3)
	return script{shape: inSplitSpace, horizon: 1, play: func(g *game) {
		space := newSplitSpace()
		g.space = space.network()
		g.witness = &online.Benchmark{Value: 2, Kind: metrics.Witness}
		g.run.Loop.ArriveAt(0, func() {
			g.offer(vertex(0), math.Inf(1), definition{})
			g.offer(vertex(1), math.Inf(1), definition{X: 1})
			for path, level := []int32{0, 1}, 1; level <= 2*m*m; level++ {
				half := math.Ldexp(1, -level)
				penalty, finer, accepted := 2*half/float64(m), []int32{0}, 0
				for i := 1; i < len(path); {
					v := space.add(path[i-1], path[i])
					if !g.offer(vertex(len(*space)-1), penalty, definition{X: v.position, Between: v.ends[:]}) {
						finer, i = append(finer, int32(len(*space)-1), path[i]), i+1
						continue
					}
					g.witness.Value += penalty
					accepted++
					if accepted > m*m<<level { // by Lemma 17 it has lost already
						return
					}
				}
				path = finer
			}
		})
	}}
}
