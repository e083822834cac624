package fleet

import (
	"math"
	"slices"
)

// tabulated is the same problem with its places renumbered, and with a Time that is quick in any
// order. It asks the old Time for all that lead to a place, when the first of them is needed.
func tabulated(p *Problem) *Problem {
	var places []int32
	numbers := map[int32]int32{}
	number := func(place int32) int32 {
		n, seen := numbers[place]
		if !seen {
			n = int32(len(places))
			numbers[place], places = n, append(places, place)
		}
		return n
	}
	quick := &Problem{Rides: slices.Clone(p.Rides), Vehicles: slices.Clone(p.Vehicles), Boarding: p.Boarding}
	for j, r := range p.Rides {
		quick.Rides[j].Pickup, quick.Rides[j].Dropoff = number(r.Pickup), number(r.Dropoff)
	}
	for k, v := range p.Vehicles {
		quick.Vehicles[k].Start = number(v.Start)
	}
	into := make([][]float64, len(places))
	quick.Time = func(from, to int32, _ float64) float64 {
		if into[to] == nil {
			into[to] = make([]float64, len(places))
			for i, place := range places {
				into[to][i] = p.Time(place, places[to], math.Inf(1))
			}
		}
		return into[to][from]
	}
	return quick
}
