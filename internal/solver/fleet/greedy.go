package fleet

import "math"

// greedyLooks caps the vehicles that a greedy plan looks at, over all rides.
const greedyLooks = 500_000_000

// greedyPlan takes the rides in order of release, and gives each to the vehicle that has the least
// empty driving and delay. It shares no rides. It asks for times to one pickup after another, so it
// suits a Slow problem.
func greedyPlan(p *Problem) [][]Stop {
	routes := make([][]Stop, len(p.Vehicles))
	free := make([]float64, len(p.Vehicles))
	places := make([]int32, len(p.Vehicles))
	for k, v := range p.Vehicles {
		places[k] = v.Start
	}
	looks := min(len(p.Vehicles), max(100, greedyLooks/max(1, len(p.Rides))))
	farthest := math.Inf(1)
	if p.Slow {
		farthest = meanDuration(p.Rides) // keeps the searches short
	}
	k := 0
	for j := range p.Rides {
		r := &p.Rides[j]
		deadline := r.deadline()
		best, bestCost, bestStart := none, math.Inf(1), 0.0
		for range looks {
			k++
			if k == len(p.Vehicles) {
				k = 0
			}
			if !InTime(free[k], deadline) {
				continue
			}
			limit := min(lenient(deadline)-free[k], bestCost, r.Patience+farthest)
			drive := p.Time(places[k], r.Pickup, limit)
			if drive > limit || !InTime(free[k]+drive, deadline) {
				continue
			}
			start := r.start(free[k] + drive)
			cost := drive + (start-r.Release)/2
			if cost < bestCost {
				best, bestCost, bestStart = k, cost, start
			}
		}
		if best != none && r.Fare > 0 {
			routes[best] = p.alone(routes[best], j, bestStart)
			places[best], free[best] = r.Dropoff, bestStart+r.Duration
		}
	}
	return routes
}

func meanDuration(rides []Ride) (mean float64) {
	for j := range rides {
		mean += rides[j].Duration / float64(len(rides))
	}
	return mean
}
