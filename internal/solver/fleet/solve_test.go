package fleet

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
)

func keepGoing(float64) bool { return false }

// checkMethods holds every bound and every search against the optimum, whichever Solve would choose.
// It gives the plan of the local search, and the bounds.
func checkMethods(t *testing.T, name string, p *Problem, optimum float64) (plan, priced, workload float64) {
	t.Helper()
	near := nearLinks(p)
	priced, _ = pricedBound(p, near, keepGoing)
	workload = workloadBound(p)
	if priced < optimum || workload < optimum {
		t.Fatalf("%s: the optimum is %v, above the priced bound %v or the workload bound %v", name, optimum, priced, workload)
	}
	routes := greedyPlan(p)
	audit(t, name+", greedy", p, routes)
	if p.shared() {
		routes = newRebuilder(p).search(5000, keepGoing)
	} else {
		routes = anneal(p, routes, near, 3000, broadCooling, keepGoing)
	}
	plan = audit(t, name+", search", p, routes)
	if plan > optimum && !same(plan, optimum) {
		t.Fatalf("%s: a plan earns %v, above the optimum %v", name, plan, optimum)
	}
	return plan, priced, workload
}

func checkSolve(t *testing.T, name string, p *Problem) Solution {
	t.Helper()
	s := Solve(p)
	fares := audit(t, name, p, s.Routes)
	if fares != s.Feasible || s.Bound < s.Feasible || s.Exact != (s.Bound == s.Feasible) {
		t.Fatalf("%s: routes earn %v, with Feasible %v, Bound %v and Exact %v", name, fares, s.Feasible, s.Bound, s.Exact)
	}
	return s
}

func checkAgainstBruteForce(t *testing.T, seed uint64, cases int) {
	r := rand.New(rand.NewPCG(seed, 0))
	var open, found, pricedHelps, workloadHelps int
	for i := range cases {
		name := fmt.Sprint("case ", i)
		p := randomProblem(r, 1+r.IntN(6), 1+r.IntN(2))
		p.Slow = i%4 == 0
		optimum := bruteForce(p)
		s := checkSolve(t, name, p)
		if !s.Exact || !same(s.Feasible, optimum) {
			t.Fatalf("%s: Solve gives %v to %v, but the optimum is %v", name, s.Feasible, s.Bound, optimum)
		}
		if optimum == 0 {
			continue
		}
		plan, priced, workload := checkMethods(t, name, p, optimum)
		if same(optimum, p.totalFare()) {
			continue
		}
		open++
		for count, holds := range map[*int]bool{&found: same(plan, optimum), &pricedHelps: priced < 0.99*p.totalFare(), &workloadHelps: workload < 0.99*p.totalFare()} {
			if holds {
				*count++
			}
		}
	}
	// The sum of all fares, and an empty plan, would have passed all of the above.
	t.Logf("of %d cases that lose a ride, search solves %d, prices help in %d, and workload in %d", open, found, pricedHelps, workloadHelps)
	if found < open*9/10 || pricedHelps < open/2 || workloadHelps < open/20 {
		t.Error("the search or a bound is too weak")
	}
}

func TestSmallProblemsAgreeWithBruteForce(t *testing.T) { checkAgainstBruteForce(t, 1, 1200) }

// Past the reach of brute force, the sets can still give the optimum.
func checkAgainstSets(t *testing.T, seed uint64, cases int) {
	r := rand.New(rand.NewPCG(seed, 0))
	for i := range cases {
		name := fmt.Sprint("case ", i)
		p := randomProblem(r, mostSets+1, 1+r.IntN(3))
		if p.shared() {
			p.Rides = p.Rides[:mostSharedSets+1]
		}
		p.Slow = i%4 == 0
		optimum := audit(t, name, p, bestBySets(p, math.MaxInt))
		s := checkSolve(t, name, p)
		if s.Bound < optimum && !same(s.Bound, optimum) || s.Feasible > optimum && !same(s.Feasible, optimum) {
			t.Fatalf("%s: Solve gives %v to %v, but the optimum is %v", name, s.Feasible, s.Bound, optimum)
		}
		if optimum == 0 {
			continue
		}
		b := newBracket(p)
		if p.shared() {
			b.searchShared(byPrices)
		} else {
			b.searchAlone(byPrices)
		}
		if b.Bound < optimum && !same(b.Bound, optimum) || audit(t, name, p, b.Routes) != b.Feasible {
			t.Fatalf("%s: the search gives %v to %v, but the optimum is %v", name, b.Feasible, b.Bound, optimum)
		}
	}
}

func TestBracketHoldsTheOptimum(t *testing.T) { checkAgainstSets(t, 2, 80) }

func TestSolveIsRepeatable(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 0))
	for i := range 6 {
		p := randomProblem(r, 30, 3)
		first := checkSolve(t, fmt.Sprint("case ", i), p)
		if !reflect.DeepEqual(first, Solve(p)) {
			t.Fatalf("case %d has two solutions", i)
		}
	}
}

func onLine(from, to int32, _ float64) float64 { return float64(max(from-to, to-from)) }

func TestNothingToEarn(t *testing.T) {
	ride := Ride{Dropoff: 1, Patience: 1, Duration: 1, Due: 2, Fare: 1}
	for _, p := range []*Problem{{}, {Vehicles: []Vehicle{{0, 2}}}, {Rides: []Ride{ride}}} {
		p.Time = onLine
		s := checkSolve(t, Describe(p), p)
		if s.Bound != 0 {
			t.Errorf("the bound is %v", s.Bound)
		}
	}
}

func TestInTimeForgivesOnlyRounding(t *testing.T) {
	a, b := 0.1, 0.2
	if !InTime(a+b, 0.3) || InTime(0.3+1e-12, 0.3) || InTime(1e-300, 0) {
		t.Error("wrong verdict")
	}
}

// Each group of three can ride together, and one seat can take only one of them.
func TestPlanSharesRides(t *testing.T) {
	for seats := 1; seats <= 3; seats++ {
		p := &Problem{Time: onLine, Vehicles: []Vehicle{{0, seats}}}
		for j := range 30 {
			release := float64(j / 3 * 20)
			p.Rides = append(p.Rides, Ride{Dropoff: 9, Release: release, Patience: 1, Duration: 9, Due: release + 10, Fare: 1})
		}
		s := checkSolve(t, "groups", p)
		if !s.Exact || s.Feasible != float64(10*seats) {
			t.Errorf("%d seats: got %v to %v, want %d", seats, s.Feasible, s.Bound, 10*seats)
		}
		inPairs := audit(t, "greedy", p, greedyPlan(p))
		if inPairs != float64(10*min(seats, 2)) {
			t.Errorf("%d seats: the greedy plan serves %v", seats, inPairs)
		}
	}
}

// Rides come one a minute and take two, so one vehicle serves every other one.
func TestLargeSlowProblemAsksByDestination(t *testing.T) {
	const rides = mostSlowPriced + 2
	searches, last := 0, int32(none)
	p := &Problem{Slow: true, Vehicles: []Vehicle{{0, 1}}, Time: func(_, to int32, _ float64) float64 {
		if to != last {
			searches, last = searches+1, to
		}
		return 0
	}}
	for j := range int32(rides) {
		p.Rides = append(p.Rides, Ride{Pickup: j, Release: float64(j), Patience: 0.5, Duration: 2, Due: float64(j + 3), Fare: 1})
	}
	s := Solve(p)
	if searches > rides || audit(t, "slow", p, s.Routes) != rides/2 || s.Bound < rides/2 || s.Bound > 0.52*rides {
		t.Errorf("got %v to %v in %d searches", s.Feasible, s.Bound, searches)
	}
	if !strings.Contains(Describe(p), "limited to 1000 rides") {
		t.Errorf("no limit is named in %q", Describe(p))
	}
}

// Bursts of rides lie so far apart that the links between them are past the band.
func TestPricedBoundSpansLongGaps(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 0))
	var bounds, optima float64
	for i := range 20 {
		p := fixedProblem(r, 60, 2)
		for j := range p.Rides {
			p.Rides[j].Release += float64(j / 10 * 1000)
			p.Rides[j].Due += float64(j / 10 * 1000)
		}
		optimum := plainFlow(p)
		_, priced, _ := checkMethods(t, fmt.Sprint("case ", i), p, optimum)
		bounds, optima = bounds+priced/p.totalFare(), optima+optimum/p.totalFare()
	}
	if bounds > 1.1*optima {
		t.Errorf("the bounds sum to %v, and the optima to %v", bounds, optima)
	}
}
