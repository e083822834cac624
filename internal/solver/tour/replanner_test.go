package tour

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

// scattered draws n requests in a unit square, and a start for each server.
func scattered(r *rand.Rand, n, servers int, penalty float64) *Problem {
	points := make([][2]float64, n+servers+1)
	for i := range points {
		points[i] = [2]float64{r.Float64(), r.Float64()}
	}
	p := &Problem{Servers: servers, Metric: true, Away: true}
	for range n {
		p.Requests = append(p.Requests, Request{Penalty: penalty * (0.5 + r.Float64()), Prize: 1})
	}
	p.Time = func(a, b int) float64 {
		from, to := points[a+servers+1], points[b+servers+1]
		return math.Hypot(from[0]-to[0], from[1]-to[1])
	}
	return p
}

// The plain twin of a Replanner is a Solver, which searches the whole of each problem.
func TestRepairsAreAsGoodAsWholeSearches(t *testing.T) {
	const n, trials = 60, 2
	r := rand.New(rand.NewPCG(1, 1))
	for _, c := range []struct {
		servers        int
		penalty, quota float64
	}{{1, inf, 0}, {3, inf, 0}, {1, 0.2, 0}, {2, 0.15, 0}, {1, 0.02, 0.7}} {
		var repaired, searched float64
		for range trials {
			whole := scattered(r, n, c.servers, c.penalty)
			var replanner Replanner
			var solver Solver
			var ids []int
			ours := Solution{Routes: make([][]int, c.servers)}
			twin := ours
			for v := range n {
				ids = append(ids, v)
				p := whole.prefix(v + 1)
				p.Quota = c.quota * float64(v+1)
				if v < 20 {
					continue
				}
				ours, _ = replanner.Plan(p, ids, ours.Routes, 1)
				twin, _ = solver.Plan(p, twin.Routes, 1)
				if got := cost(p, ours.Routes); got == inf || !testkit.Close(got, ours.Cost()) {
					t.Fatalf("%+v: the routes of %d requests cost %v, and the plan says %v", c, v+1, got, ours.Cost())
				}
				repaired += ours.Cost()
				searched += twin.Cost()
			}
			if replanner.plans == 0 {
				t.Fatalf("%+v: no plan was a repair", c)
			}
		}
		if repaired > 1.02*searched {
			t.Errorf("%+v: repairs cost %v, and whole searches %v", c, repaired, searched)
		}
	}
}

func TestManyRequestsAtFewPlacesArePlannedExactly(t *testing.T) {
	few := scattered(rand.New(rand.NewPCG(1, 1)), 6, 1, inf)
	p := &Problem{Servers: 1, Metric: true, Away: true, Requests: slices.Repeat(few.Requests, 10)}
	p.Time = func(a, b int) float64 { return few.Time(a%6, b%6) }
	ids := p.sites(nil)[1:]
	best, exact := new(Replanner).Plan(p, ids, [][]int{ids[:59]}, 1)
	if want := bruteForce(few, make([][]int, 1), 0); !exact || !testkit.Close(best.Cost(), want) {
		t.Errorf("the plan costs %v (exact: %v), and the optimum is %v", best.Cost(), exact, want)
	}
}

func TestKeptNeighboursAreTheNearest(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	whole := scattered(r, 200, 1, inf)
	var h neighbourhood
	var ids []int
	for id := range whole.Requests {
		ids = slices.DeleteFunc(ids, func(int) bool { return r.IntN(60) == 0 })
		ids = append(ids, id)
		if r.IntN(3) == 0 {
			continue
		}
		p := &Problem{Time: func(a, b int) float64 { return whole.Time(ids[a], ids[b]) }}
		h.update(p, ids)
		for v, list := range h.near {
			var want []float64
			for u := range ids {
				want = append(want, p.Time(v, u))
			}
			slices.Sort(want)
			if len(list) < min(fewestNeighbours, len(ids)-1) {
				t.Fatalf("request %d has only %d neighbours", v, len(list))
			}
			for i, x := range list {
				if x.time != want[i+1] || x.time != p.Time(v, int(x.site)) {
					t.Fatalf("neighbour %d of request %d is %+v, and should be at %v", i, v, x, want[i+1])
				}
			}
		}
	}
}

func TestEveryThreeOptMoveGainsWhatItSays(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		p := scattered(r, 4+r.IntN(30), 1, inf)
		p.Away = false
		c := p.newCycle(0, p.sites(nil)[1:])
		c.table, c.tiny = p.matrix(c.sites), 1e-11
		for range 100 {
			before := p.finish(0, c.route(false))
			c.change = 0
			moved := c.threeOpt(r.Int32N(int32(c.n)), r.IntN(2) == 0)
			after := p.finish(0, c.route(false))
			if moved != (after < before) || !testkit.Close(after, before+c.change) {
				t.Fatalf("moved is %v, with a change of %v, and the length went from %v to %v", moved, c.change, before, after)
			}
		}
	}
}
