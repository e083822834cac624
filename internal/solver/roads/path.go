package roads

import "slices"

// A Step is a junction on a path, with the time from the path's start.
type Step struct {
	Junction int32
	Time     float64
}

// Path gives the junctions after from on a shortest path, written over the buffer.
//
// Among equal paths, the choice depends only on the two ends, and the rest of a path from any of its junctions is that
// junction's own path. At each junction it takes the first road that lies on a shortest path and takes time. If there
// is none, it goes by the fewest roads of time 0 to a junction that has one, or to the end.
func (r *Router) Path(from, to int32, buffer []Step) []Step {
	path := buffer[:0]
	if from == to {
		return path
	}
	w := walk{out: &r.network.out, end: to, tick: r.network.tick}
	if r.network.Tabled() {
		w.row = r.timesTo(to)
	} else {
		w.aimed = r.aimedSearch()
		w.aimed.settleShortestPaths(from, to)
	}
	total := w.left(from)
	for u := from; u != to; u = path[len(path)-1].Junction {
		if next, ok := w.advance(u); ok {
			path = append(path, Step{next, total - w.left(next)})
		} else {
			path = r.detour.extend(path, &w, Step{u, total - w.left(u)})
		}
	}
	return path
}

// A walk reads a path from the times to its end, which come from a table's row or from an aimed search.
type walk struct {
	out   *graph
	end   int32
	tick  float64
	row   []float64
	aimed *aimed
}

// left gives the time from a junction to the end. It may be too long for a junction that is on no shortest path.
func (w *walk) left(u int32) float64 {
	if w.row != nil {
		return w.row[u]
	}
	return float64(w.aimed.ticksFrom(u)) * w.tick
}

// shortest reports whether an arc from u lies on a shortest path to the end.
func (w *walk) shortest(u int32, a arc) bool {
	return w.left(u)-float64(a.ticks)*w.tick == w.left(a.to)
}

// advance follows the first road from u that lies on a shortest path and takes time.
func (w *walk) advance(u int32) (next int32, ok bool) {
	for _, a := range w.out.from(u) {
		if a.ticks > 0 && w.shortest(u, a) {
			return a.to, true
		}
	}
	return 0, false
}

// detourBytes is the most that a detour holds for each junction.
const detourBytes = 1 + 10

// A detour is a breadth-first search along roads of time 0. Taking just the first of them could go round for ever.
type detour struct {
	seen   []bool
	visits []visit
}

type visit struct {
	junction int32
	previous int32 // an index into the visits
}

// extend adds to a path the roads of time 0 that lead from a step to the end, or to where the walk can advance.
func (d *detour) extend(path []Step, w *walk, from Step) []Step {
	before := len(path)
	for i := d.findExit(w, from.Junction); i > 0; i = d.visits[i].previous {
		path = append(path, Step{d.visits[i].junction, from.Time})
	}
	slices.Reverse(path[before:])
	return path
}

// findExit gives the index of the visit at which the detour ends.
func (d *detour) findExit(w *walk, from int32) int32 {
	if d.seen == nil {
		d.seen = make([]bool, w.out.junctions())
	}
	for _, v := range d.visits {
		d.seen[v.junction] = false
	}
	d.visits = append(d.visits[:0], visit{junction: from})
	d.seen[from] = true
	for i := int32(0); ; i++ {
		u := d.visits[i].junction
		if _, ok := w.advance(u); ok || u == w.end {
			return i
		}
		for _, a := range w.out.from(u) {
			if !d.seen[a.to] && w.shortest(u, a) {
				d.seen[a.to] = true
				d.visits = append(d.visits, visit{a.to, i})
			}
		}
	}
}
