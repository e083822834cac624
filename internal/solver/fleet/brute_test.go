package fleet

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomProblem mixes all that a problem may have. Half of the problems lie on a lattice of tenths,
// so that many deadlines are met exactly, but for rounding.
func randomProblem(r *rand.Rand, rides, vehicles int) *Problem {
	lattice, logged, shared := r.IntN(2) == 0, r.IntN(3) == 0, r.IntN(2) == 0
	draw := func(most float64) float64 {
		if lattice {
			return math.Round(r.Float64()*most*10) / 10
		}
		return r.Float64() * most
	}
	const places = 6
	var times [places][places]float64
	for a := range places {
		for b := range places {
			times[a][b] = draw(2)
		}
		times[a][a] = 0
	}
	for via := range places {
		for a := range places {
			for b := range places {
				times[a][b] = min(times[a][b], times[a][via]+times[via][b])
			}
		}
	}
	p := &Problem{Boarding: draw(0.3) * float64(r.IntN(2)), Time: func(from, to int32, limit float64) float64 {
		if times[from][to] > limit { // as unhelpful as is allowed
			return []float64{math.Nextafter(limit, math.Inf(1)), math.Inf(1)}[(from+to)%2]
		}
		return times[from][to]
	}}
	for range vehicles {
		v := Vehicle{r.Int32N(places), 1}
		if shared && !logged {
			v.Seats += r.IntN(3)
		}
		p.Vehicles = append(p.Vehicles, v)
	}
	patience, fares, scale := r.IntN(4), r.IntN(3), []float64{1, 0.1, 1e-9, 1e12}[r.IntN(4)]
	release := draw(1)
	for len(p.Rides) < rides {
		ride := Ride{Pickup: r.Int32N(places), Dropoff: r.Int32N(places), Release: release}
		ride.Duration = p.Boarding + times[ride.Pickup][ride.Dropoff]
		if logged {
			ride.Duration = []float64{draw(2), draw(1), draw(0.3), 1e-7}[r.IntN(4)]
		}
		if ride.Duration == 0 && (logged || r.IntN(20) > 0) {
			continue
		}
		if ride.Duration == 0 {
			return randomProblem(r, rides, vehicles) // the map may have no distances at all
		}
		ride.Patience = []float64{0, 0.5, draw(1.5), []float64{0, draw(1), draw(1), 1e300}[r.IntN(4)]}[patience]
		ride.Due = ride.Release + ride.Patience + ride.Duration + draw(1)
		ride.Fare = scale * []float64{1, float64(r.IntN(5)), 3 * r.Float64()}[fares]
		p.Rides = append(p.Rides, ride)
		release += draw(0.9 / float64(vehicles))
	}
	return p
}

// bruteForce tries every order of stops for one vehicle after another.
func bruteForce(p *Problem) float64 {
	const waiting, aboard, done = 0, 1, 2
	status := make([]int, len(p.Rides))
	var from func(k int, place int32, now float64, load int) float64
	from = func(k int, place int32, now float64, load int) (best float64) {
		if load > 0 {
			best = math.Inf(-1)
		} else if k+1 < len(p.Vehicles) {
			best = from(k+1, p.Vehicles[k+1].Start, 0, 0)
		}
		for j, r := range p.Rides {
			pickup := max(r.Release, now+p.Time(place, r.Pickup, math.Inf(1)))
			dropoff := now + p.Time(place, r.Dropoff, math.Inf(1))
			canPick := status[j] == waiting && load < p.Vehicles[k].Seats && InTime(pickup, r.Release+r.Patience)
			was := status[j]
			switch {
			case canPick && p.Vehicles[k].Seats == 1:
				status[j] = done
				best = max(best, r.Fare+from(k, r.Dropoff, pickup+r.Duration, 0))
			case canPick:
				status[j] = aboard
				best = max(best, r.Fare+from(k, r.Pickup, pickup+p.Boarding, load+1))
			case status[j] == aboard && InTime(dropoff, r.Due):
				status[j] = done
				best = max(best, from(k, r.Dropoff, dropoff, load-1))
			}
			status[j] = was
		}
		return best
	}
	return from(0, p.Vehicles[0].Start, 0, 0)
}

// audit checks routes against the rules, and gives their fares.
func audit(t *testing.T, name string, p *Problem, routes [][]Stop) (fares float64) {
	t.Helper()
	if len(routes) != len(p.Vehicles) {
		t.Fatalf("%s: %d routes for %d vehicles", name, len(routes), len(p.Vehicles))
	}
	served := make([]bool, len(p.Rides))
	for k, route := range routes {
		fault := routeFault(p, p.Vehicles[k], route, served)
		if fault != "" {
			t.Fatalf("%s: vehicle %d: %s in %v", name, k, fault, route)
		}
	}
	for j, r := range p.Rides {
		if served[j] {
			fares += r.Fare
		}
	}
	return fares
}

func routeFault(p *Problem, v Vehicle, route []Stop, served []bool) string {
	place, free := v.Start, 0.0
	var aboard []int
	for i, stop := range route {
		r := p.Rides[stop.Ride]
		if stop.Dropoff {
			if !slices.Contains(aboard, stop.Ride) {
				return fmt.Sprint("no rider at stop ", i)
			}
			arrival := free + p.Time(place, r.Dropoff, math.Inf(1))
			if v.Seats == 1 {
				arrival = route[i-1].Time + r.Duration
			}
			if !InTime(arrival, stop.Time) || !InTime(stop.Time, r.Due) {
				return fmt.Sprint("a drop-off out of time at stop ", i)
			}
			aboard = slices.DeleteFunc(aboard, func(j int) bool { return j == stop.Ride })
			place, free = r.Dropoff, stop.Time
			continue
		}
		if served[stop.Ride] || len(aboard) == v.Seats {
			return fmt.Sprint("a second pickup, or no seat, at stop ", i)
		}
		if !InTime(free+p.Time(place, r.Pickup, math.Inf(1)), stop.Time) || stop.Time < r.Release || stop.Time > r.Release+r.Patience {
			return fmt.Sprint("a pickup out of time at stop ", i)
		}
		served[stop.Ride], aboard = true, append(aboard, stop.Ride)
		place, free = r.Pickup, stop.Time+p.Boarding
	}
	if len(aboard) > 0 {
		return "a rider left aboard"
	}
	return ""
}

// same compares to 12 digits, at any scale.
func same(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(a, b) }
