package tour

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

// random draws a problem on a small grid, so that ties are common, or in general position.
func random(r *rand.Rand, n int) *Problem {
	draw := func(most float64) float64 { return r.Float64() * most }
	if r.IntN(2) == 0 {
		draw = func(most float64) float64 { return math.Floor(r.Float64() * most) }
	}
	p := &Problem{Servers: max(1, r.IntN(5)-1), Metric: true, HalfLine: r.IntN(4) == 0}
	points, horizon, penalty, now := make([][2]float64, n+1), []float64{0, 3, 12}[r.IntN(3)], []float64{3, 12}[r.IntN(2)], 0.0
	for v := range n {
		points[v+1] = [2]float64{draw(7) - 3, draw(7) - 3}
		if p.HalfLine {
			points[v+1] = [2]float64{draw(7)}
		}
		now += draw(horizon) * float64(r.IntN(2))
		p.Requests = append(p.Requests, Request{now, []float64{draw(penalty), draw(penalty), draw(penalty), inf}[r.IntN(4)], draw(3)})
		p.Quota += p.Requests[v].Prize
	}
	p.Quota *= max(0, 3*r.Float64()-2)
	p.Time = func(a, b int) float64 {
		return math.Hypot(points[a+1][0]-points[b+1][0], points[a+1][1]-points[b+1][1])
	}
	return p
}

// bruteForce tries every way to put each request into the routes, or to leave it out.
func bruteForce(p *Problem, routes [][]int, v int) float64 {
	if v == len(p.Requests) {
		s := p.Evaluate(routes)
		return s.Cost()
	}
	best := bruteForce(p, routes, v+1)
	for s, route := range routes {
		for at := range len(route) + 1 {
			routes[s] = slices.Insert(slices.Clone(route), at, v)
			best = min(best, bruteForce(p, routes, v+1))
		}
		routes[s] = route
	}
	return best
}

func cost(p *Problem, routes [][]int) float64 {
	seen := slices.Sorted(slices.Values(slices.Concat(routes...)))
	if len(slices.Compact(slices.Clone(seen))) != len(seen) {
		return math.NaN()
	}
	s := p.Evaluate(routes)
	return s.Cost()
}

func TestEverySolverAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var solver Solver
	var exact, approximate Box
	for trial := range 3000 {
		p := random(r, 1+r.IntN(6))
		want := bruteForce(p, make([][]int, p.Servers), 0)
		check := func(what string, ok bool, got float64) {
			if !ok {
				t.Fatalf("trial %d: %s gives %v, and the optimum is %v: %+v", trial, what, got, want, p)
			}
		}
		result := solver.Benchmark(p, nil)
		got := result.Bound
		check("Benchmark", result.Exact() && testkit.Close(got, want), got)
		if s, ok := p.fewPlaces(); ok {
			check("fewPlaces", testkit.Close(cost(p, s.Routes), want), s.Cost())
		}
		exact.Reset(*p, false)
		approximate.Reset(*p, true)
		for _, request := range p.Requests {
			exact.Add(request)
			approximate.Add(request)
			if trial%2 == 0 {
				exact.Cost()
				approximate.Cost()
			}
		}
		check("the exact box", testkit.Close(exact.Cost(), want) && testkit.Close(cost(p, exact.Routes()), want) && exact.Exact(), exact.Cost())
		got = approximate.Cost()
		check("the approximate box", cost(p, approximate.Routes()) <= got+1e-9 && got < inf && (got <= 3*want+1e-9 || p.Servers > 1 || p.Quota > 0), got)
		got = p.bound(2*want + 1)
		check("the bound", got <= want+1e-9, got)
	}
}

func TestLargerProblemsAgainstTheDynamicProgramme(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	var d subsets
	var optima, bounds, found float64
	for trial := range 400 {
		p := random(r, 8+r.IntN(5))
		best := d.solve(p)
		s, _ := p.approximate(len(p.Requests))
		bound := p.bound(s.Cost())
		if !(bound <= best.Cost()+1e-9 && best.Cost() <= cost(p, s.Routes)+1e-9) {
			t.Fatalf("trial %d: bound %v, optimum %v, found %v", trial, bound, best.Cost(), s.Cost())
		}
		optima, bounds, found = optima+best.Cost(), bounds+bound, found+s.Cost()
	}
	if bounds < 0.9*optima || found > 1.03*optima {
		t.Errorf("on average the bound is %v of the optimum, and the search %v", bounds/optima, found/optima)
	}
}

func TestPrimalDualIsWithinTwiceItsBound(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 1000 {
		p := random(r, 1+r.IntN(40))
		p.Quota = 0
		for v := range p.Requests {
			p.Requests[v].Release, p.Requests[v].Penalty = 0, p.Requests[v].Penalty/float64(1+trial%10)
		}
		route, bound := p.primalDual(func(r Request) float64 { return r.Penalty })
		if c := cost(p, [][]int{route}); !(bound <= c+1e-9 && c <= 2*bound+1e-9) {
			t.Fatalf("trial %d: cost %v, bound %v", trial, c, bound)
		}
	}
}

// Points on a circle are best visited in their order around it, wherever the server starts.
func TestShortenFindsTheCircle(t *testing.T) {
	const n = 60
	angles := rand.New(rand.NewPCG(4, 4)).Perm(n)
	for _, away := range []bool{false, true} {
		angle := func(v int) float64 {
			if v < 0 {
				return float64(-1 - v)
			}
			return float64(angles[v] + 2)
		}
		p := &Problem{Servers: 1, Away: away, Requests: make([]Request, n)}
		p.Time = func(a, b int) float64 { return math.Abs(math.Sin((angle(a) - angle(b)) * math.Pi / (n + 2))) }
		want := (n + 1) * p.Time(Origin, Start(0))
		if !away {
			want += p.Time(Origin, slices.Index(angles, 0)) - p.Time(Origin, Start(0))
		}
		if got := cost(p, [][]int{p.shorten(0, p.sites(nil)[1:], 100)}); !testkit.Close(got, want) {
			t.Errorf("away %v: %v, want %v", away, got, want)
		}
	}
}
