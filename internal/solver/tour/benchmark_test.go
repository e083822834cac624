package tour

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

// drive gives the cost of routes, with no code of the solvers'. It is NaN if they break a rule.
func drive(p *Problem, routes [][]int) float64 {
	var makespan, penalty, prize float64
	served := map[int]bool{}
	for _, route := range routes {
		at, now := Origin, 0.0
		for _, v := range route {
			if served[v] {
				return math.NaN()
			}
			now = math.Max(now+p.Time(at, v), p.Requests[v].Release)
			at, served[v] = v, true
			prize += p.Requests[v].Prize
		}
		makespan = math.Max(makespan, now+p.Time(at, Origin))
	}
	for v, r := range p.Requests {
		if !served[v] {
			penalty += r.Penalty
		}
	}
	if len(routes) != p.Servers || prize < p.Quota*(1-1e-11) {
		return math.NaN()
	}
	return makespan + penalty
}

// crowded draws a problem in which requests share places, and many have no penalty.
func crowded(r *rand.Rand, n int) *Problem {
	p := random(r, n)
	p.HalfLine = false
	time, places := p.Time, 1+r.IntN(2*n)
	place := func(v int) int {
		if v == Origin || places > n {
			return v
		}
		return v%(places+1) - 1
	}
	p.Time = func(a, b int) float64 { return time(place(a), place(b)) }
	if scale := []float64{0, 0.05, 1}[r.IntN(3)]; scale < 1 {
		p.Quota = 0
		for v := range p.Requests {
			request := &p.Requests[v]
			request.Release /= 5
			request.Penalty = scale * min(request.Penalty, 12)
			p.Quota += request.Prize * r.Float64()
		}
	}
	return p
}

// Benchmark solves such small problems outright, so this calls each of its means directly.
func TestEveryRelaxationBracketsTheOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	var solver Solver
	d := &solver.subsets
	for trial := range 400 {
		p := crowded(r, 1+r.IntN(6))
		want := bruteForce(p, make([][]int, p.Servers), 0)
		if trial%5 == 0 { // large enough for walks to forget, and for groups to merge
			p = crowded(r, 14)
			p.Servers = min(p.Servers, 2)
			want = drive(p, d.solve(p).Routes)
		}
		check := func(what string, ok bool, got float64) {
			if !ok {
				t.Fatalf("trial %d: %s gives %v, and the optimum is %v: %+v", trial, what, got, want, p)
			}
		}
		known := want*(1+r.Float64()) + 1e-6
		core, _ := d.core(p, known)
		check("the core", core <= want+1e-9, core)
		groups := d.groups(p)
		check("the groups", groups <= want+1e-9, groups)
		walks := p.walkBound(known)
		check("the walks", walks <= want+1e-9, walks)

		reduced := p.reduce(known, len(p.Requests))
		got := drive(p, reduced.expand(d.solve(&reduced.Problem)).Routes)
		check("the reduction", testkit.Close(got, want) && !reduced.hopeless(known), got)

		result := solver.bracket(p)
		got = drive(p, result.Best.Routes)
		check("the bracket", result.Bound <= want+1e-9 && want <= got+1e-9 && testkit.Close(got, result.Best.Cost()), got)
	}
}

func TestWalksThatRunOutOfBudgetStillBound(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	var d subsets
	for trial := range 100 {
		p := setting{servers: 1, share: r.Float64(), request: uneven}.draw(r, 12)
		prizes := make([]float64, len(p.Requests))
		for v := range p.Requests {
			prizes[v], p.Requests[v].Penalty = p.Requests[v].Prize, 0
		}
		want := d.solve(p).Makespan
		if got := p.newWalks(longMemory).soonest(prizes, p.Quota, 2*want, 30*trial); got > want+1e-9 {
			t.Fatalf("trial %d: the bound is %v, and the optimum %v", trial, got, want)
		}
	}
}

// Harmless requests and copies take a problem past the exact sizes, but leave its optimum alone.
func TestPaddingKeepsTheSolversExact(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	var solver Solver
	var box Box
	for trial := range 200 {
		small := crowded(r, 2+r.IntN(4))
		want := bruteForce(small, make([][]int, small.Servers), 0)
		p, source := *small, []int{Origin}
		p.Requests = nil
		for v, request := range small.Requests {
			half := Request{request.Release, request.Penalty / 2, request.Prize / 2}
			p.Requests = append(p.Requests, half, half)
			source = append(source, v, v)
			for range 10 {
				p.Requests = append(p.Requests, Request{Release: request.Release})
				source = append(source, r.IntN(len(small.Requests)))
			}
		}
		p.Time = func(a, b int) float64 { return small.Time(source[a+1], source[b+1]) }

		result := solver.Benchmark(&p, nil)
		if !result.Exact() || !testkit.Close(result.Bound, want) || !testkit.Close(drive(&p, result.Best.Routes), want) {
			t.Fatalf("trial %d: Benchmark gives %+v, want %v", trial, result, want)
		}
		plan, exact := solver.Plan(&p, make([][]int, p.Servers), len(p.Requests))
		if !exact || !testkit.Close(drive(&p, plan.Routes), want) {
			t.Fatalf("trial %d: Plan gives %+v, want %v", trial, plan, want)
		}
		box.Reset(p, false)
		for _, request := range p.Requests {
			box.Add(request)
		}
		if !testkit.Close(box.Cost(), want) || !box.Exact() || !testkit.Close(drive(&p, box.Routes()), want) {
			t.Fatalf("trial %d: the box gives %v, want %v", trial, box.Cost(), want)
		}
	}
}

func TestAHugePrizeDoesNotSwampTheOthers(t *testing.T) {
	x := []float64{0, 1, 50}
	p := &Problem{Requests: []Request{{Prize: 1}, {Prize: 1e20}}, Servers: 1, Quota: 1, Metric: true, HalfLine: true}
	p.Time = func(a, b int) float64 { return math.Abs(x[a+1] - x[b+1]) }
	searched := p.Improve([][]int{{0, 1}}, 2)
	got := []float64{new(Solver).Benchmark(p, nil).Bound, p.bound(100), searched.Cost()}
	if slices.ContainsFunc(got, func(cost float64) bool { return !testkit.Close(cost, 2) }) {
		t.Errorf("the optimum, the bound and the search give %v, want 2", got)
	}
}
