package guided

import "github.com/hindsight/hindsight/sim/matching"

// TwoMatchings is the algorithm of Feldman et al. (2009), for whole arrival rates. It takes a
// largest edge set of degree at most 2, and colours it blue and red. A type's first request
// tries its blue edge, the second its red one, and later ones are dropped.
type TwoMatchings struct {
	// Even first spreads the edges over as many vertices as it can (Bahmani and Kapralov 2010).
	Even bool

	randomLists
	plan *colouring
	seen []uint8 // requests of each unit type, up to 2
}

type colouringKey struct{ even bool }

type colouring struct {
	*split
	colours [][2]slot // blue and red, for each unit type
}

// Prepare implements [matching.Policy].
func (p *TwoMatchings) Prepare(m *matching.Market) error {
	if err := checkSplitSize(m); err != nil {
		return err
	}
	p.plan = planOnce(m, colouringKey{p.Even}, func(e *expected) *colouring { return colour(degreeTwo(e, p.Even)) })
	p.use(nil, p.plan.node)
	p.seen = make([]uint8, len(p.plan.colours))
	return nil
}

// Reset implements [matching.Policy].
func (p *TwoMatchings) Reset(m *matching.Market) {
	p.randomLists.Reset(m)
	clear(p.seen)
}

// Match implements [matching.Policy].
func (p *TwoMatchings) Match(m *matching.Market, r matching.Request) int {
	if m.Forecast().Rate(r.Type) == 0 || p.plan.copies[r.Type] == 0 {
		return matching.Reject
	}
	unit := p.plan.unit(r.Type, m.Choices().IntN(p.plan.copies[r.Type]))
	if p.seen[unit] == 2 {
		return matching.Reject
	}
	p.seen[unit]++
	return p.first(m, list{p.plan.colours[unit][p.seen[unit]-1], dummy, dummy})
}

// degreeTwo finds the edge set. Augmenting never lowers a degree. So to give first edges
// before second ones, on each side, leaves no alternating path from a degree 0 to a degree 2.
func degreeTwo(e *expected, even bool) *split {
	n, sent := e.wholeNetwork(1, 1), make([]float64, len(e.capacity))
	// fill raises each slot as near to this degree as it can.
	fill := func(degree float64) {
		for v, b := range e.capacity {
			n.supply[v] = max(0, degree*float64(b)-sent[v])
			sent[v] += n.supply[v]
		}
		n.Send(n.nodes, n.supply, n.sink)
		for v, left := range n.supply {
			sent[v] -= left
		}
	}
	if even {
		fill(1)
		fill(2)
	}
	n.Widen(n.drains, func(typ int) float64 { return float64(e.copies(typ)) }) // a second edge for each unit type
	if even {
		fill(1)
	}
	fill(2)
	return n.split()
}

// colour walks each path from an end, and then each cycle, colouring the edges blue and red in
// turn. A path between two unit types starts with two blues, so that each of its types has one.
func colour(s *split) *colouring {
	c := &colouring{s, make([][2]slot, len(s.links))}
	done := make([]bool, len(s.links))
	// walk gives the unit types from one on, each with the slots before and after it.
	type visit struct {
		unit          int32
		before, after slot
	}
	walk := func(unit int32, before slot) (path []visit) {
		for !done[unit] {
			v := visit{unit, before, dummy}
			for _, l := range s.links[unit] {
				if l.slot != before {
					v.after = l.slot
				}
			}
			path, done[unit], before = append(path, v), true, v.after
			if v.after != dummy {
				for _, other := range s.unitsOf[v.after] {
					if other != v.unit {
						unit = other
					}
				}
			}
		}
		return path
	}
	blueBefore := func(path []visit) {
		for _, v := range path {
			c.colours[v.unit] = [2]slot{v.before, v.after}
			if v.before == dummy {
				c.colours[v.unit] = [2]slot{v.after, dummy}
			}
		}
	}
	for end, units := range s.unitsOf { // the paths that end at a slot
		if len(units) == 1 {
			blueBefore(walk(units[0], slot(end)))
		}
	}
	for unit, links := range s.links { // those between two unit types
		if len(links) < 2 {
			blueBefore(walk(int32(unit), dummy))
		}
	}
	for unit, links := range s.links { // the cycles
		if len(links) == 2 {
			blueBefore(walk(int32(unit), links[0].slot))
		}
	}
	return c
}
