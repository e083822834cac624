package fleet

import (
	"math"
	"slices"
	"sort"
)

// A shift says where a link leads. From state s it leads to state max(0, s + shift>>1), provided
// that s + shift>>1 + shift&1 is not past the ride's last state.
type shift int8

const (
	always shift = -2 * (mostSteps + 1)
	never  shift = math.MaxInt8
)

// layBand sets where each node's band starts, and gives the widths. If not all links fit, it leaves out
// those with the most time to spare, which a best path seldom takes. If that is not enough it gives nil.
func (g *grid) layBand(p *Problem) (widths []int) {
	latest := make([]float64, g.rides) // the latest deadline so far
	for j, r := range p.Rides {
		latest[j] = latest[max(0, j-1)]
		if g.states(int32(j)) > 0 {
			latest[j] = max(latest[j], r.deadline()+2*g.slack)
		}
	}
	g.bandStart = make([]int32, len(g.nodes))
	widths = make([]int, len(g.nodes))
	duration := meanDuration(p.Rides)
	for durations := 32.0; durations > 0.5; durations *= 0.8 {
		total := 0
		for i, r := range g.nodes {
			if g.states(int32(i)) == 0 {
				continue
			}
			start := sort.SearchFloat64s(latest, r.Release+r.Duration)
			far := lenient(r.deadline()+r.Duration) + 2*g.slack + durations*duration
			end := sort.Search(g.rides, func(j int) bool { return p.Rides[j].Release > far })
			g.bandStart[i], widths[i] = int32(start), max(0, end-start)
			total += widths[i]
		}
		if total <= mostBand {
			return widths
		}
	}
	return nil
}

func (g *grid) fillBand(p *Problem) {
	for _, width := range g.layBand(p) {
		g.band = append(g.band, make([]shift, width))
	}
	toShortcut, fromShortcut := g.shortcuts(p)
	const block = 256 // nodes at a time, so that their rows stay in the cache
	for low := 0; low < len(g.nodes); low += block {
		high := min(low+block, len(g.nodes))
		for j, to := range p.Rides {
			deadline := to.deadline() + g.slack
			for i := low; i < high; i++ {
				at := j - int(g.bandStart[i])
				if at < 0 || at >= len(g.band[i]) {
					continue
				}
				g.band[i][at] = never
				if i == j || g.states(int32(j)) == 0 {
					continue
				}
				free := g.nodes[i].Release + g.nodes[i].Duration
				arrival := p.arrival(g.nodes[i].Dropoff, to.Pickup, free, deadline)
				arrival = min(arrival, free+toShortcut[i]+fromShortcut[j])
				if arrival <= deadline {
					g.band[i][at] = g.shiftTo(int32(j), arrival, deadline)
				}
			}
		}
	}
}

// shiftTo is the shift of a link that arrives in time from its first state.
func (g *grid) shiftTo(ride int32, arrival, deadline float64) shift {
	steps := math.Floor((arrival - g.nodes[ride].Release + g.rounding) / g.step)
	if steps < -mostSteps {
		return always
	}
	lastFrom := math.Floor((deadline - arrival) / g.step)
	last := float64(g.states(ride) - 1)
	if steps+lastFrom < last {
		return shift(2*steps + 1)
	}
	return shift(2 * min(steps, last))
}

// shortcuts covers conceded rides whose logged time is less than the drive, since a route may gain
// time by serving one. It gives the least time from each node to the end of any, and from the end of
// any to each pickup.
func (g *grid) shortcuts(p *Problem) (to, from []float64) {
	to = slices.Repeat([]float64{math.Inf(1)}, len(g.nodes))
	from = slices.Clone(to)
	for k, cut := range p.Rides {
		if g.states(int32(k)) > 0 || InTime(p.Time(cut.Pickup, cut.Dropoff, lenient(cut.Duration)), cut.Duration) {
			continue
		}
		for i, r := range g.nodes {
			free := r.Release + r.Duration
			if InTime(free, lenient(cut.deadline())) {
				to[i] = min(to[i], p.Time(r.Dropoff, cut.Pickup, math.Inf(1))+cut.Duration)
			}
		}
		for j, r := range p.Rides {
			if InTime(cut.Release, lenient(r.deadline())) {
				from[j] = min(from[j], p.Time(cut.Dropoff, r.Pickup, math.Inf(1)))
			}
		}
	}
	return to, from
}
