package fleet

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// bestPairs tries every choice for each row from the given one on.
func bestPairs(row, rows int, taken uint, pairs []Pairing) (count int, cost float64) {
	if row == rows {
		return 0, 0
	}
	count, cost = bestPairs(row+1, rows, taken, pairs)
	for _, pair := range pairs {
		if int(pair.Row) == row && taken&(1<<pair.Column) == 0 {
			n, c := bestPairs(row+1, rows, taken|1<<pair.Column, pairs)
			if n+1 > count || n+1 == count && c+pair.Cost < cost {
				count, cost = n+1, c+pair.Cost
			}
		}
	}
	return count, cost
}

func TestPairAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	for i := range 2000 {
		rows, columns, density := r.IntN(7), r.IntN(7), r.Float64()
		var pairs []Pairing
		for cell := range rows * columns {
			if r.Float64() < density {
				cost := []float64{7, float64(r.IntN(4) - 1), 100 * r.Float64()}[i%3]
				pairs = append(pairs, Pairing{int32(cell % rows), int32(cell / rows), cost})
			}
		}
		count, cost := bestPairs(0, rows, 0, pairs)
		paired := Pair(rows, columns, pairs)
		for row, column := range paired {
			if column == -1 {
				continue
			}
			at := slices.IndexFunc(pairs, func(p Pairing) bool { return int(p.Row) == row && int(p.Column) == column })
			if at < 0 || slices.Index(paired, column) != row {
				t.Fatalf("case %d: %v is not a pairing", i, paired)
			}
			count, cost = count-1, cost-pairs[at].Cost
		}
		if count != 0 || math.Abs(cost) > 1e-9 {
			t.Fatalf("case %d: the best has %d more pairs, and costs %v more", i, count, cost)
		}
	}
}

func fixedProblem(r *rand.Rand, rides, vehicles int) *Problem {
	p := randomProblem(r, rides, vehicles)
	for j := range p.Rides {
		p.Rides[j].Patience = 0
	}
	for k := range p.Vehicles {
		p.Vehicles[k].Seats = 1
	}
	return p
}

func follows(p *Problem, place int32, free float64, r Ride) bool {
	return InTime(free+p.Time(place, r.Pickup, math.Inf(1)), r.Release)
}

// plainFlow sends one vehicle at a time along the path of most gain, by Bellman and Ford. Vertex 0
// is the source and 1 the sink. Ride j is the arc from 2+2j to 3+2j.
func plainFlow(p *Problem) (fares float64) {
	type arc struct {
		from, to int
		gain     float64
	}
	var arcs []arc
	leave := func(vertex int, place int32, free float64) {
		arcs = append(arcs, arc{vertex, 1, 0})
		for j, r := range p.Rides {
			if follows(p, place, free, r) {
				arcs = append(arcs, arc{vertex, 2 + 2*j, 0})
			}
		}
	}
	starts := 2 + 2*len(p.Rides)
	for k, v := range p.Vehicles {
		arcs = append(arcs, arc{0, starts + k, 0})
		leave(starts+k, v.Start, 0)
	}
	for j, r := range p.Rides {
		arcs = append(arcs, arc{2 + 2*j, 3 + 2*j, r.Fare})
		leave(3+2*j, r.Dropoff, r.Release+r.Duration)
	}
	noise := 1e-14 * p.totalFare()
	for range p.Vehicles {
		gain, via := slices.Repeat([]float64{math.Inf(-1)}, starts+len(p.Vehicles)), make([]int, starts+len(p.Vehicles))
		gain[0] = 0
		for changed := true; changed; {
			changed = false
			for i, a := range arcs {
				if gain[a.from]+a.gain > gain[a.to]+noise {
					gain[a.to], via[a.to], changed = gain[a.from]+a.gain, i, true
				}
			}
		}
		fares += gain[1]
		for v := 1; v != 0; {
			a := arcs[via[v]]
			arcs[via[v]] = arc{a.to, a.from, -a.gain}
			v = a.from
		}
	}
	return fares
}

// These have more than one word of columns, which the small cases do not.
func TestChainsAgreeWithPlainFlow(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	for i := range 25 {
		p := fixedProblem(r, 150, 2+r.IntN(12))
		s, want := checkSolve(t, fmt.Sprint("case ", i), p), plainFlow(p)
		if !s.Exact || !same(s.Feasible, want) {
			t.Fatalf("case %d: got %v to %v, want %v", i, s.Feasible, s.Bound, want)
		}
	}
}

// fewestVehicles tries each ride after the last ride of each vehicle, and in a new one.
func fewestVehicles(p *Problem, j int, last []Ride) int {
	if j == len(p.Rides) {
		return len(last)
	}
	fewest := fewestVehicles(p, j+1, append(slices.Clone(last), p.Rides[j]))
	for k, before := range last {
		if follows(p, before.Dropoff, before.Release+before.Duration, p.Rides[j]) {
			last[k] = p.Rides[j]
			fewest = min(fewest, fewestVehicles(p, j+1, last))
			last[k] = before
		}
	}
	return fewest
}

func TestLeastFleetAgreesWithBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 0))
	for i := range 1000 {
		p := randomProblem(r, r.IntN(9), 1+r.IntN(2))
		got, want := LeastFleet(p), fewestVehicles(p, 0, nil)
		if got != want {
			t.Fatalf("case %d: got %d, want %d", i, got, want)
		}
	}
}
