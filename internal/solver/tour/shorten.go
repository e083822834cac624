package tour

import (
	"math/rand/v2"
	"slices"
)

// shorten reorders a server's route for length alone: 2-opt and Or-opt moves among near
// neighbours, and after each of so many kicks, the same again (iterated local search).
func (p *Problem) shorten(server int, route []int, kicks int) []int {
	sites := append([]int{Origin}, route...)
	if p.Away {
		sites = append(sites, Start(server))
	}
	n := len(sites)
	if n < 5 {
		return route
	}
	c := &cycle{n: n, d: p.matrix(sites), order: make([]int32, n), at: make([]int32, n), queued: make([]bool, n)}
	longest := slices.Max(c.d)
	c.tiny = 1e-11 * longest
	if p.Away { // an open route is a cycle in which its two ends must stay joined
		c.d[n-1], c.d[(n-1)*n] = -8*longest, -8*longest
	}
	for i := range n {
		v := int32(i)
		if p.Away && i > 0 { // the start comes first
			v = int32((i+n-3)%(n-1) + 1)
		}
		c.order[i], c.at[v] = v, int32(i)
		c.wake(v)
	}
	c.findNeighbours()
	c.descend()
	c.iterate(kicks)

	forward, shorter := !p.Away || c.next(0, true) == int32(n-1), make([]int, 0, len(route))
	for v := c.next(0, forward); v != 0; v = c.next(v, forward) {
		if sites[v] >= 0 {
			shorter = append(shorter, sites[v])
		}
	}
	return shorter
}

type cycle struct {
	n         int
	d         []float64
	tiny      float64 // a gain below this is rounding
	order, at []int32
	near      [][]int32
	queue     []int32 // sites around which a move may gain
	queued    []bool
	change    float64 // in length, since the last kick
}

func (c *cycle) dist(a, b int32) float64 { return c.d[int(a)*c.n+int(b)] }

func (c *cycle) next(v int32, forward bool) int32 {
	if forward {
		return c.order[(int(c.at[v])+1)%c.n]
	}
	return c.order[(int(c.at[v])+c.n-1)%c.n]
}

func (c *cycle) wake(sites ...int32) {
	for _, v := range sites {
		if !c.queued[v] {
			c.queued[v], c.queue = true, append(c.queue, v)
		}
	}
}

func (c *cycle) findNeighbours() {
	const keep = 12
	for a := range int32(c.n) {
		near := make([]int32, 0, keep+1)
		for b := range int32(c.n) {
			if b == a || len(near) == keep && c.dist(a, b) >= c.dist(a, near[keep-1]) {
				continue
			}
			i := len(near)
			for i > 0 && c.dist(a, b) < c.dist(a, near[i-1]) {
				i--
			}
			near = slices.Insert(near, i, b)
			near = near[:min(len(near), keep)]
		}
		c.near = append(c.near, near)
	}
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
		_ = c.twoOpt(v, true) || c.twoOpt(v, false) || c.orOpt(v, true) || c.orOpt(v, false)
	}
}

func (c *cycle) twoOpt(a int32, forward bool) bool {
	b := c.next(a, forward)
	for _, x := range c.near[a] {
		gain := c.dist(a, b) - c.dist(a, x)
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
	for range min(3, c.n-4) {
		after := c.next(last, forward)
		gain := c.dist(before, first) + c.dist(last, after) - c.dist(before, after)
		outside := func(v int32) bool { return v != first && v != middle && v != last }
		for _, near := range c.near[first] {
			if c.dist(first, near) >= gain {
				break
			}
			for _, side := range [2]bool{forward, !forward} {
				other := c.next(near, side)
				x, y := near, other
				if side != forward {
					x, y = other, near
				}
				if outside(x) && outside(y) && y != before && gain+c.dist(x, y)-c.dist(first, near)-c.dist(last, other) > c.tiny {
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
func (c *cycle) iterate(kicks int) {
	if c.n < 8 {
		return
	}
	r := rand.New(rand.NewPCG(1, 1)) // a solver's answer depends on its problem alone
	order, at := slices.Clone(c.order), slices.Clone(c.at)
	for range kicks {
		span := min(50, (c.n-3)/2)
		i := r.IntN(c.n)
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
