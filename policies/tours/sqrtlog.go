package tours

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/solver/tour"
	"github.com/hindsight/hindsight/sim/routing"
)

// SqrtLog is the O(√ln n)-competitive real-time algorithm for any metric space (Lu 2013,
// §2.4.3). It accepts a request if, with some that it has rejected, it forms a group whose
// penalties are worth √ln n times less than the way there.
type SqrtLog struct {
	// N is the number of requests. If it is 0, the forecast gives it.
	N int

	blackBox          // with the true release dates
	inner    tour.Box // with none, on the requests in seen
	search   groupSearch
	seen     []int // the requests that were not rejected for being late
	pending  []int // P
	visited  []int // V
	groups   []group
	changed  bool
	unproven bool
}

// A group is Q ∪ {k}, in the order of its good route.
type group struct {
	path         []int
	door, anchor int // its member nearest to V, and b_k
}

// Prepare implements [routing.Policy].
func (p *SqrtLog) Prepare(f *routing.Fleet) error {
	n, _ := f.Forecast().Count()
	if p.N > 0 {
		n = float64(p.N)
	}
	p.search = groupSearch{fleet: f, time: f.Time, factor: math.Sqrt(math.Log(max(n, 2)))}
	return p.blackBox.Prepare(f)
}

// Reset implements [routing.Policy].
func (p *SqrtLog) Reset(f *routing.Fleet) {
	p.box.Reset(p.problem, false)
	inner := p.problem
	inner.Time = func(a, b int) float64 { return f.Time(p.request(a), p.request(b)) }
	p.inner.Reset(inner, false)
	p.seen, p.pending, p.visited, p.groups = p.seen[:0], p.pending[:0], append(p.visited[:0], routing.Origin), p.groups[:0]
	p.changed, p.unproven = false, false
}

// request turns a site of the inner problem into a request of the run.
func (p *SqrtLog) request(site int) int {
	if site == tour.Origin {
		return routing.Origin
	}
	return p.seen[site]
}

// Unproven reports whether this run had release dates, or a search that was not exact.
func (p *SqrtLog) Unproven() bool { return p.unproven || !p.inner.Exact() }

// Release implements [routing.Policy]. It is the stage of decision making.
func (p *SqrtLog) Release(f *routing.Fleet, k int) {
	r := f.Request(k)
	p.box.Add(offline(r))
	p.unproven = p.unproven || r.Release > 0

	// Lemma 18 is false without this: a late request with a small penalty would be accepted.
	if r.Rejected || r.Release > 0 && r.Release > p.box.Cost() {
		f.Reject(k)
		return
	}
	p.seen = append(p.seen, k)
	p.inner.Add(tour.Request{Penalty: r.Penalty})

	// Step 1: accept if it forms a group with some of P.
	g, found, exact := p.search.find(k, p.pending, p.visited)
	p.unproven = p.unproven || !exact
	if !decide(f, k, found) {
		p.pending = append(p.pending, k) // step 3
		return
	}

	// Step 2: the group moves from P to V.
	p.pending = slices.DeleteFunc(p.pending, func(q int) bool { return slices.Contains(g.path, q) })
	p.visited, p.groups, p.changed = append(p.visited, g.path...), append(p.groups, g), true
}

// Wake implements [routing.Policy]. By Lemma 18, after an acceptance the server goes
// back to the origin, and then follows the newly constructed route.
func (p *SqrtLog) Wake(f *routing.Fleet) {
	if !p.changed {
		return
	}
	p.changed = false
	route := []int{routing.Origin}
	for _, site := range p.inner.Routes()[0] {
		route = append(route, p.request(site))
	}
	for _, g := range p.groups {
		route = g.join(f.Time, route)
	}
	f.Drive(0, append(route, routing.Origin))
}

// join is one step of the route construction: it adds the detours that cover the group.
func (g group) join(time func(a, b int) float64, route []int) []int {
	// A detour starts at part[first], and goes round the part as if its two ends were joined.
	detour := func(after int, part []int, first int) {
		stops := slices.DeleteFunc(slices.Concat(part[first:], part[:first]), func(k int) bool { return k == after })
		route = slices.Insert(route, slices.Index(route, after)+1, stops...)
	}
	var covered []int
	for i, k := range g.path {
		if slices.Contains(route, k) {
			covered = append(covered, i)
		}
	}
	if covered == nil { // step 2
		detour(g.anchor, g.path, slices.Index(g.path, g.door))
	}
	start := 0
	for c, i := range covered { // step 1: the best division cuts the longest leg between two covered requests
		end := len(g.path)
		if c+1 < len(covered) {
			end = i + 1
			for j := i + 2; j <= covered[c+1]; j++ {
				if time(g.path[j-1], g.path[j]) > time(g.path[end-1], g.path[end]) {
					end = j
				}
			}
		}
		detour(g.path[i], g.path[start:end], i-start)
		start = end
	}
	return route
}
