package dispatch

import "github.com/hindsight/hindsight/internal/solver/roads"

// A leg is a drive by the shortest way. Until since, the vehicle is boarding at from, or on the road that ends there.
type leg struct {
	from, to     Place
	since, until float64
}

// A path holds the junctions of a leg on roads, after its start. It is found only if someone asks.
type path struct {
	steps []roads.Step // with the times at which they are passed
	found bool
}

// find fills the path of a leg, unless that is done.
func (p *path) find(n *navigator, l *leg) {
	if p.found {
		return
	}
	p.found = true
	p.steps = n.router.Path(l.from.junction, l.to.junction, p.steps[:0])
	if len(p.steps) == 0 {
		return
	}
	last := &p.steps[len(p.steps)-1]
	pace := n.pace
	if logged := l.until != l.since+pace*last.Time; logged && last.Time > 0 {
		pace = (l.until - l.since) / last.Time
	}
	for i := range p.steps {
		p.steps[i].Time = min(l.since+pace*p.steps[i].Time, l.until)
	}
	last.Time = l.until
}

// turn gives the first place and time at which a vehicle can take another way.
func (w *world) turn(v *vehicle) (Place, float64) {
	now := w.run.Now()
	switch {
	case !v.driving:
		return v.to, now
	case v.load > 0 && w.in.logged:
		return v.to, v.until
	case now < v.since:
		return v.from, v.since
	case w.router != nil:
		return w.nextJunction(v, now)
	case now == v.since:
		return v.from, now
	case now >= v.until:
		return v.to, now
	}
	return w.along(&v.from, &v.to, (now-v.since)/(v.until-v.since)), now
}

// nextJunction gives the junction at which a driving vehicle is now, or else the one ahead of it.
// A road that takes no time is behind the vehicle as soon as it gets there.
func (w *world) nextJunction(v *vehicle, now float64) (Place, float64) {
	v.path.find(&w.navigator, &v.leg)
	steps := v.path.steps
	for v.passed < len(steps) && steps[v.passed].Time <= now {
		v.passed++
	}
	behind := roads.Step{Junction: v.from.junction, Time: v.since}
	if v.passed > 0 {
		behind = steps[v.passed-1]
	}
	if behind.Time == now || v.passed == len(steps) {
		return w.junctions[behind.Junction], now
	}
	ahead := steps[v.passed]
	return w.junctions[ahead.Junction], ahead.Time
}
