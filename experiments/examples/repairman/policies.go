package main

import (
	"math"

	"github.com/hindsight/hindsight/sim/online"
)

// A Place is a point of the unit square.
type Place struct{ X, Y float64 }

var centre = Place{0.5, 0.5}

func distance(a, b Place) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

// A Policy is asked whenever the server is free. It sees where requests wait, in order of arrival,
// but not how long they take. It gives the index of the one to serve, or Stay, or ToCentre.
type Policy func(server Place, waiting []Place) int

// The decisions that serve nobody.
const (
	Stay     = -1
	ToCentre = -2
)

func firstCome(_ Place, waiting []Place) int {
	if len(waiting) == 0 {
		return Stay
	}
	return 0
}

func queueMedian(server Place, waiting []Place) int {
	if server != centre {
		return ToCentre
	}
	return firstCome(server, waiting)
}

func nearest(server Place, waiting []Place) int {
	best := Stay
	for i, place := range waiting {
		if best == Stay || distance(server, place) < distance(server, waiting[best]) {
			best = i
		}
	}
	return best
}

var policies = []online.Policy[*Instance, Policy]{
	named("fcfs", "first come, first served", firstCome),
	named("sqm", "stochastic queue median: as fcfs, but back to the centre after each request", queueMedian),
	named("nn", "nearest neighbour: the nearest waiting request", nearest),
}

func named(name, about string, policy Policy) online.Policy[*Instance, Policy] {
	return online.Policy[*Instance, Policy]{
		Name: name, About: about, Source: "Bertsimas and van Ryzin 1991", Deterministic: true,
		New: func(*online.Params) Policy { return policy },
	}
}
