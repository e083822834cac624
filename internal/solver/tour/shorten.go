package tour

import (
	"math/rand/v2"
	"slices"
)

// shorten reorders a server's route for length alone: 2-opt and Or-opt moves among near
// neighbours, and after each of so many kicks, the same again (iterated local search).
func (p *Problem) shorten(server int, route []int, kicks int) []int {
	c := p.newCycle(server, route)
	if c.n < 5 {
		return route
	}
	c.table = p.matrix(c.sites)
	longest := slices.Max(c.table)
	c.tiny = 1e-11 * longest
	if p.Away {
		c.table[c.n-1], c.table[(c.n-1)*c.n] = -8*longest, -8*longest
	}
	c.wake(c.order...)
	c.descend()
	c.iterate(kicks, rand.New(rand.NewPCG(1, 1)), nil) // a solver's answer depends on its problem alone
	return c.route(p.Away)
}

// A cycle is a route under local search. It numbers its sites from 0, which is the origin.
// An open route is a cycle whose two ends stay joined, by a time far below 0. Its start is the last site.
type cycle struct {
	n         int
	sites     []int     // the problem's name for each
	table     []float64 // the times of all pairs, or nil
	memo      *memo     // used where there is no table
	tiny      float64   // a gain below this is rounding
	deep      bool      // try all 3-opt moves, where there are few neighbours to try them with
	order, at []int32
	near      []neighbours // nil until it is needed
	queue     []int32      // sites around which a move may gain
	queued    []bool
	change    float64 // in length, since the last kick
}

// newCycle gives a cycle that has no times yet.
func (p *Problem) newCycle(server int, route []int) *cycle {
	sites := append([]int{Origin}, route...)
	if p.Away {
		sites = append(sites, Start(server))
	}
	n := len(sites)
	c := &cycle{n: n, sites: sites, order: make([]int32, n), at: make([]int32, n), near: make([]neighbours, n), queued: make([]bool, n)}
	for i := range n {
		v := int32(i)
		if p.Away && i > 0 { // the start comes first
			v = int32((i+n-3)%(n-1) + 1)
		}
		c.order[i], c.at[v] = v, int32(i)
	}
	return c
}

// route reads the requests off the cycle, from the start if it is open.
func (c *cycle) route(open bool) []int {
	forward := !open || c.next(0, true) == int32(c.n-1)
	route := make([]int, 0, c.n)
	for v := c.next(0, forward); v != 0; v = c.next(v, forward) {
		if c.sites[v] >= 0 {
			route = append(route, c.sites[v])
		}
	}
	return route
}

func (c *cycle) dist(a, b int32) float64 {
	if c.table == nil {
		return c.memo.between(a, b)
	}
	return c.table[int(a)*c.n+int(b)]
}

func (c *cycle) next(v int32, forward bool) int32 {
	i := int(c.at[v]) - 1
	if forward {
		i += 2
	}
	switch i { // cheaper than a remainder
	case -1:
		i = c.n - 1
	case c.n:
		i = 0
	}
	return c.order[i]
}

func (c *cycle) wake(sites ...int32) {
	for _, v := range sites {
		if !c.queued[v] {
			c.queued[v], c.queue = true, append(c.queue, v)
		}
	}
}

func (c *cycle) neighbours(v int32) neighbours {
	if c.near[v] == nil {
		c.near[v] = nearest(v, c.n, c.dist)
	}
	return c.near[v]
}

// exchange replaces the edges a-b and x-y, which point the same way, by a-x and b-y.
func (c *cycle) exchange(a, b, x, y int32) {
	c.change += c.dist(a, x) + c.dist(b, y) - c.dist(a, b) - c.dist(x, y)
	c.wake(a, b, x, y)
	if c.next(a, true) != b {
		a, b, x, y = y, x, b, a
	}
	i, j := int(c.at[b]), int(c.at[x])
	length := (j-i+c.n)%c.n + 1
	if 2*length > c.n { // reversing the rest gives the same cycle
		i, j, length = int(c.at[y]), int(c.at[a]), c.n-length
	}
	for range length / 2 {
		u, v := c.order[i], c.order[j]
		c.order[i], c.order[j], c.at[u], c.at[v] = v, u, int32(j), int32(i)
		i++
		if i == c.n {
			i = 0
		}
		j--
		if j < 0 {
			j = c.n - 1
		}
	}
}

// move puts the stretch from first to last, which lies between before and after, reversed
// between x and y. All of them follow each other in one direction.
func (c *cycle) move(before, first, last, after, x, y int32) {
	c.exchange(before, first, x, y)
	c.exchange(before, x, after, last)
}

func (c *cycle) descend() {
	for len(c.queue) > 0 {
		v := c.queue[len(c.queue)-1]
		c.queue, c.queued[v] = c.queue[:len(c.queue)-1], false
		if c.deep {
			_ = c.threeOpt(v, true) || c.threeOpt(v, false)
		} else {
			_ = c.twoOpt(v, true) || c.twoOpt(v, false) || c.orOpt(v, true) || c.orOpt(v, false)
		}
	}
}

func (c *cycle) twoOpt(a int32, forward bool) bool {
	b := c.next(a, forward)
	leg := c.dist(a, b)
	for _, near := range c.neighbours(a) {
		x, gain := near.site, leg-near.time
		if gain <= 0 {
			break
		}
		if y := c.next(x, forward); y != a && gain+c.dist(x, y)-c.dist(b, y) > c.tiny {
			c.exchange(a, b, x, y)
			return true
		}
	}
	return false
}

// orOpt moves up to three sites, from first on, so that first is beside a near neighbour.
func (c *cycle) orOpt(first int32, forward bool) bool {
	before, last, middle := c.next(first, !forward), first, first
	leg := c.dist(before, first)
	for range min(3, c.n-4) {
		after := c.next(last, forward)
		gain := leg + c.dist(last, after) - c.dist(before, after)
		outside := func(v int32) bool { return v != first && v != middle && v != last }
		for _, near := range c.neighbours(first) {
			if near.time >= gain {
				break
			}
			for _, side := range [2]bool{forward, !forward} {
				other := c.next(near.site, side)
				x, y := near.site, other
				if side != forward {
					x, y = other, near.site
				}
				if outside(x) && outside(y) && y != before && gain+c.dist(x, y)-near.time-c.dist(last, other) > c.tiny {
					c.move(before, first, last, after, x, y)
					if side == forward && first != last {
						c.exchange(x, last, first, y)
					}
					return true
				}
			}
		}
		middle, last = last, after
	}
	return false
}

// iterate swaps two short stretches that follow each other, descends, and keeps the result if it is shorter.
// Every other kick falls close to one of the centres, if there are any.
func (c *cycle) iterate(kicks int, r *rand.Rand, centres []int32) {
	if c.n < 8 {
		return
	}
	order, at := slices.Clone(c.order), slices.Clone(c.at)
	for kick := range kicks {
		span := min(50, (c.n-3)/2)
		i := r.IntN(c.n)
		if len(centres) > 0 && kick%2 == 0 {
			centre := centres[r.IntN(len(centres))]
			i = int(at[centre]) + c.n - r.IntN(span)
		}
		j := i + 1 + r.IntN(span)
		k := j + 1 + r.IntN(span)
		site := func(position int) int32 { return order[position%c.n] }
		c.change = 0
		c.move(site(i), site(i+1), site(j), site(j+1), site(k), site(k+1))
		if j > i+1 {
			c.exchange(site(k), site(j), site(i+1), site(k+1))
		}
		c.descend()
		if c.change < 0 {
			copy(order, c.order)
			copy(at, c.at)
		} else {
			copy(c.order, order)
			copy(c.at, at)
		}
	}
}
