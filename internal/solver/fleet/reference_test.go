//go:build integration

package fleet

import (
	"fmt"
	"math/cmplx"
	"strconv"
	"testing"
)

func TestManyMoreSmallProblems(t *testing.T) {
	checkAgainstBruteForce(t, 11, 10_000)
	checkAgainstSets(t, 12, 500)
}

// The reference values come from an independent program, on the same files.
func TestManhattan(t *testing.T) {
	times := manhattanTimes(t)
	for _, c := range []struct {
		step, vehicles int
		fixed          float64 // the optimum with no patience
		online, bound  float64 // the best online policy, and the priced bound at a step of 30 s
	}{{100, 5, 22, 22, 29.3}, {10, 50, 278, 262, 373.8}, {10, 100, 465, 440, 550.5}} {
		name := fmt.Sprint(c.vehicles, " vehicles")
		m := manhattan{rows: 5823, step: c.step, vehicles: c.vehicles, seats: 1}
		s := checkSolve(t, name, m.problem(t, times))
		if !s.Exact || s.Feasible != c.fixed {
			t.Errorf("%s, no patience: got %v to %v, want %v", name, s.Feasible, s.Bound, c.fixed)
		}
		m.patience = 300
		s = checkSolve(t, name, m.problem(t, times))
		if s.Bound > c.bound || s.Feasible < 1.15*c.online || s.Bound > 1.15*s.Feasible {
			t.Errorf("%s: got %v to %v", name, s.Feasible, s.Bound)
		}
		if c.vehicles == 5 && (!s.Exact || s.Feasible != 29) {
			t.Errorf("%s: got %v to %v, want 29", name, s.Feasible, s.Bound)
		}
	}

	// Prices that are tuned at a fixed pace collapse over these four hours.
	long := checkSolve(t, "morning", manhattan{rows: 21515, step: 10, vehicles: 80, seats: 1, patience: 300}.problem(t, times))
	if long.Bound > 1.1*long.Feasible {
		t.Errorf("the whole morning: got %v to %v", long.Feasible, long.Bound)
	}

	least := LeastFleet(manhattan{rows: 5823, step: 1, logged: true}.problem(t, times))
	if least != 1493 {
		t.Errorf("the least fleet is %d, want 1493", least)
	}
}

// RidePy's online insertion serves 456 of these rides in the plane, with 50 vehicles of 4 seats.
func TestSharedPlanBeatsOnlineInsertion(t *testing.T) {
	var points []complex128
	point := func(lat, lon string) int32 {
		y, err := strconv.ParseFloat(lat, 64)
		x, err2 := strconv.ParseFloat(lon, 64)
		if err != nil || err2 != nil {
			t.Fatal(err, err2)
		}
		points = append(points, complex(21000*(x+74), 28000*(y-40.7)))
		return int32(len(points) - 1)
	}
	p := &Problem{Time: func(from, to int32, _ float64) float64 { return cmplx.Abs(points[from] - points[to]) }}
	rows := readRows(t, "manhattan_trips.csv")
	for i := 0; i < 5823; i += 10 {
		row := rows[i]
		r := Ride{Pickup: point(row[2], row[3]), Dropoff: point(row[4], row[5]), Release: sinceEight(t, row[0]), Patience: 300, Fare: 1}
		r.Duration = p.Time(r.Pickup, r.Dropoff, 0)
		r.Due = r.deadline() + 1.5*r.Duration
		p.Rides = append(p.Rides, r)
	}
	for _, r := range p.Rides[:50] {
		p.Vehicles = append(p.Vehicles, Vehicle{r.Pickup, 4})
	}
	s := checkSolve(t, "plane", p)
	t.Logf("%v to %v", s.Feasible, s.Bound)
	if s.Feasible < 1.1*456 {
		t.Errorf("the plan serves %v", s.Feasible)
	}
}
