package tour

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/hindsight/hindsight/events"
)

const (
	maxWalkRequests = 200     // past this, the budget ends before the walks are long enough to tell anything
	walkBudget      = 400_000 // steps for one frontier
	// How many near requests a walk can remember. Fewer make it quicker, and less exact.
	longMemory, shortMemory = 8, 5
)

// walks relaxes routes to the ng-routes of Baldacci, Mingozzi and Roberti (2011). A walk keeps
// to the release dates, but may collect a request again once it has forgotten it. It forgets a
// request on reaching one that does not have it among its nearest neighbours.
type walks struct {
	*Problem
	neighbours int
	time       []float64 // between requests, row after row
	home       []float64
	near       [][]int
	bit        []uint16 // bit[v*n+u] stands for u in the memory at v, or is 0 if u is not near v
}

// A walk ends at a request, and remembers some of that request's neighbours.
type walk struct {
	time, weight float64
	last         int32
	memory       uint16
}

// A step of a frontier says that no route that is home before the next step collects more than weight.
type step struct{ makespan, weight float64 }

func (p *Problem) newWalks(neighbours int) *walks {
	n := len(p.Requests)
	requests := p.sites(nil)[1:]
	w := &walks{Problem: p, neighbours: neighbours, time: p.matrix(requests), bit: make([]uint16, n*n)}
	for v := range n {
		others := slices.Delete(slices.Clone(requests), v, v+1)
		slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(w.time[v*n+a], w.time[v*n+b]) })
		w.near = append(w.near, others[:min(n-1, neighbours)])
		w.home = append(w.home, p.Time(v, Origin))
		for i, u := range w.near[v] {
			w.bit[v*n+u] = 1 << i
		}
	}
	return w
}

// frontier gives the most weight that one server can collect, for each makespan. It takes walks in
// the order in which they could be home, so it can stop anywhere: at the horizon, with enough
// weight, or when the budget is spent. Its last step has an infinite weight. It reports whether the
// budget cut it short.
func (w *walks) frontier(weight []float64, enough, horizon float64, budget int) (steps []step, cut bool) {
	n := len(w.Requests)
	heaviest := make([]float64, n<<w.neighbours) // so far, by last request, with at most this memory
	var queue events.Queue[walk]
	push := func(v int, memory uint16, arrival, collected float64) {
		next := walk{max(arrival, w.Requests[v].Release), collected + weight[v], int32(v), memory}
		if weight[v] > 0 && next.time+w.home[v] < horizon && next.weight > heaviest[v<<w.neighbours|int(memory)] {
			queue.Push(next.time+w.home[v], 0, next)
		}
	}
	for v := range n {
		push(v, 0, w.home[v], 0)
	}
	steps = []step{{}}
	memories := make([]uint16, n)
	for queue.Len() > 0 {
		makespan, at := queue.Pop()
		last := int(at.last)
		rivals := heaviest[last<<w.neighbours:][:1<<w.neighbours]
		if at.weight <= rivals[at.memory] {
			continue
		}
		budget -= n
		if budget < 0 || at.weight >= enough {
			return append(steps, step{makespan, inf}), budget < 0
		}
		if at.weight > steps[len(steps)-1].weight {
			steps = append(steps, step{makespan, at.weight})
		}
		for more := int(at.memory); more < len(rivals); more = (more + 1) | int(at.memory) {
			rivals[more] = max(rivals[more], at.weight)
		}
		w.remember(at, memories)
		for v, memory := range memories {
			if v != last && at.memory&w.bit[last*n+v] == 0 {
				push(v, memory, at.time+w.time[last*n+v], at.weight)
			}
		}
	}
	return append(steps, step{horizon, inf}), false
}

// remember sets, for each request, what the walk would remember if it went there next.
func (w *walks) remember(at walk, memories []uint16) {
	n, last := len(memories), int(at.last)
	for v := range memories {
		memories[v] = w.bit[v*n+last]
	}
	for rest := at.memory; rest != 0; rest &= rest - 1 {
		u := w.near[last][bits.TrailingZeros16(rest)]
		for v := range memories {
			memories[v] |= w.bit[v*n+u]
		}
	}
}

// walkBound bounds a metric problem by what walks can collect. known is the cost of some solution.
func (p *Problem) walkBound(known float64) float64 {
	if len(p.Requests) > maxWalkRequests {
		return 0
	}
	w := p.newWalks(longMemory)
	var floor, total float64 // the least makespan, and the sum of the penalties
	penalties := make([]float64, len(p.Requests))
	for v, r := range p.Requests {
		if r.Penalty >= known { // a cheaper solution serves it
			floor = max(floor, p.need(v))
		} else {
			penalties[v] = r.Penalty
			total += r.Penalty
		}
	}
	if p.Quota > 0 {
		floor = max(floor, w.quotaMakespan(known))
	}
	if total == 0 || reaches(floor, known) {
		return min(floor, known)
	}
	servers := float64(p.Servers)
	bound := 0.0
	for _, steps := range w.frontiers(penalties, total/servers, known, walkBudget) {
		cheapest := known
		for i, s := range steps {
			if i+1 == len(steps) || steps[i+1].makespan >= floor {
				cheapest = min(cheapest, max(s.makespan, floor)+max(0, total-servers*s.weight))
			}
		}
		bound = max(bound, cheapest)
	}
	return bound
}

// quotaMakespan bounds the time that it takes to meet the quota: some server must collect its share.
//
// Several servers would all count the same easy requests. So it also tries granting the easiest
// for nothing, and sharing out only the rest of the quota.
func (w *walks) quotaMakespan(horizon float64) (bound float64) {
	prizes := make([]float64, len(w.Requests))
	for v, r := range w.Requests {
		prizes[v] = w.useful(r.Prize)
	}
	easiest := w.sites(nil)[1:]
	slices.SortStableFunc(easiest, func(a, b int) int { return cmp.Compare(w.need(a), w.need(b)) })
	left, budget := w.Quota*(1-2*quotaTolerance), walkBudget
	for _, v := range easiest {
		bound = max(bound, w.soonest(prizes, left/float64(w.Servers), horizon, budget))
		left -= prizes[v]
		prizes[v] = 0
		budget = budget * 2 / 3
		if w.Servers == 1 || left <= 0 || reaches(bound, horizon) {
			break
		}
	}
	return bound
}

// frontiers gives a frontier, and if the budget cuts that short, a coarser one that reaches further.
// The second has a shorter memory, and weights that are rounded up to a few levels.
func (w *walks) frontiers(weight []float64, enough, horizon float64, budget int) [][]step {
	fine, cut := w.frontier(weight, enough, horizon, budget)
	if !cut || w.Quota == 0 { // without a quota the other bounds do as well, for less
		return [][]step{fine}
	}
	unit := slices.Max(weight) / 16
	levels := make([]float64, len(weight))
	for v := range weight {
		levels[v] = math.Ceil(weight[v] / unit)
	}
	coarse, _ := w.newWalks(shortMemory).frontier(levels, enough/unit, horizon, 4*budget)
	for i := range coarse {
		coarse[i].weight *= unit
	}
	return [][]step{fine, coarse}
}

// soonest bounds the makespan with which one server collects enough weight.
func (w *walks) soonest(weight []float64, enough, horizon float64, budget int) (bound float64) {
	for _, steps := range w.frontiers(weight, enough, horizon, budget) {
		bound = max(bound, steps[len(steps)-1].makespan)
	}
	return bound
}
