package fleet

import (
	"math"
	"math/rand/v2"
)

// An annealer improves a schedule by simulated annealing. Each move puts one link into the plan, and
// drops the rides that are then in the way. Moves are judged by fares less a charge for the vehicles'
// time, which steers the many moves that leave the fares as they are.
type annealer struct {
	*schedule
	random      *rand.Rand
	temperature float64
	// The charges for a unit of time, when driving empty and with a rider.
	emptyRate, busyRate float64
}

// mostDropped is how many rides a move may drop from one route.
const mostDropped = 2

// anneal sweeps over the links for so many moves, or until done accepts the fares. It gives the best
// plan seen.
func anneal(p *Problem, routes [][]Stop, links []link, moves int, c cooling, done func(fares float64) bool) [][]Stop {
	a := annealer{schedule: newSchedule(p, routes), random: rand.New(rand.NewPCG(1, uint64(moves)))}
	best, bestFares := a.successors(nil), a.fares
	meanFare := p.totalFare() / float64(len(p.Rides))
	rate := meanFare / meanDuration(p.Rides)
	small := len(a.nodes) <= 1000 // a large plan is too slow to copy after every gain
	a.retimed = 0
	for tried := 0; tried+a.retimed/4 < moves && len(links) > 0; tried += len(links) {
		progress := float64(tried+a.retimed/4) / float64(moves)
		a.temperature = meanFare * falling(c.temperature[0], c.temperature[1], progress)
		a.emptyRate = rate * falling(c.empty[0], c.empty[1], progress)
		a.busyRate = rate * falling(c.busy[0], c.busy[1], progress)
		for i, l := range links {
			a.try(l)
			if a.fares > bestFares && (small || i == len(links)-1) {
				best, bestFares = a.successors(best), a.fares
				if done(bestFares) {
					return a.routes(best)
				}
			}
		}
	}
	return a.routes(best)
}

// try makes a move with a link, if it finds one that is accepted.
func (a *annealer) try(l link) {
	from, to := &a.nodes[l.from], &a.nodes[l.to]
	if from.vehicle == none || from.vehicle == to.vehicle || !InTime(from.free+l.drive, to.deadline()) {
		return
	}
	least := -a.temperature * a.random.ExpFloat64() // the least gain that is accepted
	swapped := to.vehicle != none && InTime(from.free+l.drive, to.latest) && a.swapTails(l, least)
	if !swapped {
		a.insert(l, least)
	}
}

// worth is what serving a ride gains, apart from the drive to it.
func (a *annealer) worth(n *node) float64 { return n.Fare - min(a.busyRate*n.Duration, 0.7*n.Fare) }

// reconnect links a node that is free at some time to the first ride of a tail that it can serve with
// all that follows. It gives that link, and what is gained by it and by dropping the rides before it.
// The gain is -Inf if too many are in the way.
func (a *annealer) reconnect(from int32, free float64, tail int32) (l link, gain float64) {
	for dropped := 0; tail != none; dropped++ {
		n := &a.nodes[tail]
		gain += a.emptyRate * n.drive
		if InTime(free, n.latest) {
			drive := a.drive(from, tail, n.latest)
			if InTime(free+drive, n.latest) {
				return link{from, tail, drive}, gain - a.emptyRate*drive
			}
		}
		if dropped == mostDropped {
			return l, math.Inf(-1)
		}
		gain -= a.worth(n)
		tail = n.next
	}
	return link{from: from, to: none}, gain
}

// drop takes the rides from first up to end out of the plan.
func (a *annealer) drop(first, end int32) {
	for j := first; j != end; j = a.nodes[j].next {
		a.nodes[j].vehicle = none
		a.fares -= a.nodes[j].Fare
	}
}

// swapTails gives the link's ride, and all after it, to the link's vehicle, in return for its tail.
func (a *annealer) swapTails(l link, least float64) bool {
	from, to := &a.nodes[l.from], &a.nodes[l.to]
	back, gain := a.reconnect(to.previous, a.nodes[to.previous].free, from.next)
	if gain+a.emptyRate*(to.drive-l.drive) < least {
		return false
	}
	a.drop(from.next, back.to)
	a.join(l)
	a.join(back)
	a.retime(l.from)
	a.retime(back.from)
	return true
}

// insert puts the link's ride alone after the link's node, and takes it from its old route, if any.
func (a *annealer) insert(l link, least float64) {
	from, to := &a.nodes[l.from], &a.nodes[l.to]
	onward, gain := a.reconnect(l.to, to.start(from.free+l.drive)+to.Duration, from.next)
	gain -= a.emptyRate * l.drive
	if to.vehicle == none {
		if gain+a.worth(to) < least {
			return
		}
		a.fares += to.Fare
	} else if !a.leave(l.to, least-gain) {
		return
	}
	a.drop(from.next, onward.to)
	a.join(l)
	a.join(onward)
	a.retime(l.from)
}

// leave closes a route up without one of its rides, if that gains enough.
func (a *annealer) leave(ride int32, least float64) bool {
	n := &a.nodes[ride]
	if n.next != none && least > a.emptyRate*(n.drive+a.nodes[n.next].drive) { // not even with a drive of 0
		return false
	}
	bypass, gain := a.reconnect(n.previous, a.nodes[n.previous].free, n.next)
	if gain+a.emptyRate*n.drive < least {
		return false
	}
	a.drop(n.next, bypass.to)
	a.join(bypass)
	a.retime(bypass.from)
	return true
}
