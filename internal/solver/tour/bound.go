package tour

import (
	"math"
	"slices"
)

// bound gives a proven lower bound for a metric problem whose servers start at the origin.
// known is the cost of some solution, and only steers the search.
//
// The routes of s servers join into one closed walk of at most s times the makespan. So a
// bound on length plus s times the penalties, divided by s, bounds the cost.
func (p *Problem) bound(known float64) float64 {
	best := new(ray).add(p, 0, 0)
	bound, servers := best.Cost(), float64(p.Servers)
	done := func() bool { return reaches(bound, known) }
	raise := func(b float64) { bound = max(bound, b) }
	rounds := func(n, most int) int { return min(most, max(5, 1_000_000_000/(n*n))) }

	all := p.sites(nil)
	if !done() {
		raise(p.heldKarp(all, false, rounds(len(all), 400), known*servers) / servers)
	}
	if !done() && slices.ContainsFunc(p.Requests, func(r Request) bool { return r.Penalty < inf }) {
		raise(p.lagrange(known))
	}

	// If a request released at τ or later is served, then all of those that are served lie on
	// paths home that start after τ. Otherwise all their penalties are paid.
	var releases []float64
	for _, r := range p.Requests {
		releases = append(releases, r.Release)
	}
	slices.Sort(releases)
	after := func(release float64, most int) float64 {
		late, penalties := p.sites(func(r Request) bool { return r.Release >= release }), 0.0
		for _, v := range late[1:] {
			penalties += p.Requests[v].Penalty
		}
		return min(penalties, release+p.heldKarp(late, true, rounds(len(late), most), (known-release)*servers)/servers)
	}
	bestRelease, bestBound, last := 0.0, 0.0, 0.0
	for share := 1.0; share*float64(len(releases)) >= 2 && !done(); share *= 0.7 {
		if release := releases[len(releases)-int(share*float64(len(releases)))]; release > last {
			if b := after(release, 5); b > bestBound {
				bestRelease, bestBound = release, b
			}
			last = release
		}
	}
	raise(bestBound)
	if bestRelease > 0 && !done() {
		raise(after(bestRelease, 150))
	}
	return min(bound, known)
}

// lagrange is the primal-dual's bound. A quota enters as a price on each prize that is
// forgone, and any price gives a bound, so it tries a range.
func (p *Problem) lagrange(known float64) float64 {
	servers, spare := float64(p.Servers), -p.Quota*(1-quotaTolerance)
	for _, r := range p.Requests {
		spare += p.useful(r.Prize)
	}
	at := func(price float64) float64 {
		_, bound := p.primalDual(func(r Request) float64 { return servers * (r.Penalty + price*p.useful(r.Prize)) })
		return bound/servers - price*spare
	}
	bound := at(0)
	if p.Quota > 0 {
		for step := -3; step <= 4; step++ {
			bound = max(bound, at(known/p.Quota*math.Pow(1.5, float64(step))))
		}
	}
	return bound
}

// heldKarp bounds the length of a tour through some of the sites, plus the penalties of
// the others, each times the number of servers (Held and Karp 1970).
//
// A tour is a spanning tree and one more edge at the origin, if a site that is left out hangs
// on the origin by an edge that costs its penalty and counts twice. Every degree is then 2,
// so a price on degrees gives a bound, which subgradient steps raise. If open is set, each
// server's first edge is free, and the bound holds only if some site is visited.
func (p *Problem) heldKarp(sites []int, open bool, rounds int, target float64) float64 {
	n, d := len(sites), p.matrix(sites)
	skip, skipAll := make([]float64, n), 0.0
	for i := 1; i < n; i++ {
		skip[i] = float64(p.Servers) * p.Requests[sites[i]].Penalty
		skipAll += skip[i]
	}
	if open && p.Servers > 1 { // several paths do not make one, but they do span their sites
		rounds = 1
	}
	first := d[:n]
	if open {
		first = make([]float64, n)
	}
	bound := ascend(d, first, skip, make([]float64, n), rounds, target)
	return min(bound, skipAll)
}

// ascend raises oneTree's value by subgradient steps, and gives the highest. It starts from the
// prices in kept, and leaves there those of that value.
func ascend(d, first, skip, kept []float64, rounds int, target float64) float64 {
	n := len(kept)
	price, excess, direction := slices.Clone(kept), make([]float64, n), make([]float64, n)
	best, scale, stalled := 0.0, 1.0, 0
	for range rounds {
		value := oneTree(d, first, skip, price, excess)
		if value > best {
			best, stalled = value, 0
			copy(kept, price)
		} else {
			stalled++
		}
		if stalled > rounds/30 {
			scale, stalled = scale*0.7, 0
		}
		norm := 0.0
		for i, e := range excess {
			direction[i] = 0.7*e + 0.3*direction[i]
			norm += direction[i] * direction[i]
		}
		if norm < 1e-9 || value >= target {
			break
		}
		for i := range price {
			price[i] += scale * (target - value) / norm * direction[i]
		}
	}
	return best
}

// A candidate is a site outside the tree, with its cheapest way in.
type candidate struct {
	site, parent int // the parent is -1 for a site that is left out
	cost         float64
}

// relax offers each candidate an edge from the site that joined last, and gives the position of the
// cheapest. It is the bound's inner loop, and stands alone so that its variables stay in registers.
//
//go:noinline
func relax(outside []candidate, last int, row, price []float64) (next int) {
	own, least := price[last], inf
	price = price[:len(row)]
	for i := range outside {
		c := &outside[i]
		cost := row[c.site] + own + price[c.site]
		if cost < c.cost {
			c.parent, c.cost = last, cost
		}
		if c.cost < least {
			next, least = i, c.cost
		}
	}
	return next
}

// oneTree gives the least priced cost, by Prim's algorithm, and each degree's excess over 2.
// first is the cost of the extra edge, from the origin to each site.
func oneTree(d, first, skip, price, excess []float64) (value float64) {
	n := len(price)
	outside, extra := make([]candidate, 0, n), candidate{cost: inf}
	for i := range n {
		excess[i], value = -2, value-2*price[i]
		if i == 0 {
			continue
		}
		outside = append(outside, candidate{i, -1, skip[i] + 2*price[i]})
		cost := price[0] + price[i] + first[i]
		if cost < extra.cost {
			extra = candidate{i, 0, cost}
		}
	}
	join := func(c candidate) {
		value += c.cost
		if c.parent < 0 {
			c.parent = c.site
		}
		excess[c.site]++
		excess[c.parent]++
	}
	join(extra)
	for last := 0; len(outside) > 0; {
		next := relax(outside, last, d[last*n:][:n], price)
		join(outside[next])
		last, outside[next] = outside[next].site, outside[len(outside)-1]
		outside = outside[:len(outside)-1]
	}
	return value
}
