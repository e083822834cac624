package tour

import "slices"

// primalDual is the algorithm of Goemans and Williamson (1995) for the prize-collecting
// tour, which ignores release dates. It grows moats with the penalties halved, prunes the
// origin's tree, and walks around it. In a metric space the route's length plus penalties
// is at most twice the bound, and no tour beats the bound, which is twice the dual.
func (p *Problem) primalDual(penalty func(Request) float64) (route []int, bound float64) {
	sites := p.sites(nil)
	n := len(sites)
	g := &growth{n: n, gap: p.matrix(sites), moats: make([]moat, n), load: make([]float64, n)}
	for i := range g.moats {
		g.moats[i] = moat{members: []int{i}}
		if i > 0 {
			g.moats[i].budget = penalty(p.Requests[sites[i]]) / 2
			g.moats[i].active = g.moats[i].budget > 0
		}
	}
	for i := range g.moats {
		g.look(i)
	}
	time := func(a, b int) float64 { return p.Time(sites[a], sites[b]) }
	tree := make([][]int, n)
	for a, b := g.next(); a >= 0; a, b = g.next() {
		u, v := g.tightest(a, b, time)
		tree[u], tree[v] = append(tree[u], v), append(tree[v], u)
		g.merge(min(a, b), max(a, b)) // so the origin's moat stays number 0
	}

	// Keeping exactly the subtrees that pay for their walk is at least as good as the paper's pruning.
	var walk func(v, parent int) float64
	walk = func(v, parent int) (worth float64) {
		for _, child := range tree[v] {
			if child == parent {
				continue
			}
			before := len(route)
			route = append(route, sites[child])
			if net := penalty(p.Requests[sites[child]]) + walk(child, v) - 2*time(v, child); net > 0 {
				worth += net
			} else {
				route = route[:before]
			}
		}
		return worth
	}
	walk(0, -1)
	return route, 2 * g.dual
}

type growth struct {
	n         int
	gap       []float64 // between two moats: the least slack of an edge, plus what both have grown
	moats     []moat
	load      []float64 // of each site, less what its present moat has grown
	now, dual float64
}

type moat struct {
	members       []int // nil once it is merged into another
	active        bool
	grown, budget float64
	version       int

	// The first meeting, as foreseen when this moat last looked. Each pair is foreseen by
	// the one that changed later, so a stale meeting is mended only once it comes up.
	meets               float64
	other, otherVersion int
}

func rate(m *moat) float64 {
	if m.active {
		return 1
	}
	return 0
}

func (g *growth) look(a int) {
	m := &g.moats[a]
	m.meets = inf
	for b, gap := range g.gap[a*g.n:][:g.n] {
		o := &g.moats[b]
		if speed := rate(m) + rate(o); speed > 0 && o.members != nil && b != a {
			if t := g.now + max(0, gap-m.grown-o.grown)/speed; t < m.meets {
				m.meets, m.other, m.otherVersion = t, b, o.version
			}
		}
	}
}

// next grows the moats until two meet, and gives those, or -1 once none is active.
func (g *growth) next() (a, b int) {
	for {
		first, when, spent := -1, inf, false
		for i := range g.moats {
			m := &g.moats[i]
			if m.members != nil && m.meets < when {
				first, when, spent = i, m.meets, false
			}
			if m.active && g.now+m.budget < when {
				first, when, spent = i, g.now+m.budget, true
			}
		}
		if first < 0 {
			return -1, -1
		}
		m := &g.moats[first]
		if !spent && g.moats[m.other].version != m.otherVersion {
			g.look(first)
			continue
		}
		step := max(0, when-g.now)
		for i := range g.moats {
			if o := &g.moats[i]; o.active {
				o.grown, o.budget, g.dual = o.grown+step, max(0, o.budget-step), g.dual+step
			}
		}
		g.now += step
		if !spent {
			return first, m.other
		}
		m.active, m.budget = false, 0
		m.version++
		g.look(first)
	}
}

// tightest finds the edge at which two moats meet.
func (g *growth) tightest(a, b int, time func(u, v int) float64) (u, v int) {
	least := inf
	for _, i := range g.moats[a].members {
		for _, j := range g.moats[b].members {
			if slack := time(i, j) - g.load[i] - g.load[j]; slack < least {
				u, v, least = i, j, slack
			}
		}
	}
	return u, v
}

func (g *growth) merge(a, b int) {
	m, o := &g.moats[a], &g.moats[b]
	for c := range g.n {
		gap := min(g.gap[a*g.n+c], g.gap[b*g.n+c]-o.grown+m.grown)
		g.gap[a*g.n+c], g.gap[c*g.n+a] = gap, gap
	}
	for _, v := range o.members {
		g.load[v] += o.grown - m.grown
	}
	m.members, m.budget, m.active = slices.Concat(m.members, o.members), m.budget+o.budget, a != 0
	o.members, o.active = nil, false
	m.version++
	o.version++
	g.look(a)
}

// approximate starts the search from Goemans and Williamson's route, cut into equal
// shares for the servers, and also gives their bound.
func (p *Problem) approximate(fresh int) (Solution, float64) {
	servers := float64(p.Servers)
	route, bound := p.primalDual(func(r Request) float64 { return servers * r.Penalty })
	if p.Servers > 1 {
		route = p.shorten(0, route, 0)
	}
	routes, length, at := make([][]int, p.Servers), 0.0, make([]float64, len(route))
	for i := 1; i < len(route); i++ {
		length += p.Time(route[i-1], route[i])
		at[i] = length
	}
	for i, v := range route {
		server := 0
		if length > 0 {
			server = min(int(at[i]/length*servers), p.Servers-1)
		}
		routes[server] = append(routes[server], v)
	}
	return p.Improve(routes, fresh), bound / servers
}
