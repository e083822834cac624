package tour

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// A setting describes random problems in the unit square around the origin, released over [0, 2].
type setting struct {
	name    string
	servers int
	share   float64 // of the prizes, that the quota asks for
	request func(*rand.Rand) Request
}

func mandatory(r *rand.Rand) Request { return Request{2 * r.Float64(), inf, 1} }
func optional(r *rand.Rand) Request  { return Request{2 * r.Float64(), 0, 1} }
func uneven(r *rand.Rand) Request {
	return Request{2 * r.Float64(), 0.1 * r.Float64(), r.Float64()}
}

var settings = []setting{
	{"no releases", 1, 0, func(*rand.Rand) Request { return Request{Penalty: inf} }},
	{"releases", 1, 0, mandatory},
	{"penalties", 1, 0, func(r *rand.Rand) Request { return Request{2 * r.Float64(), 0.4 * r.Float64(), 1} }},
	{"three servers", 3, 0, mandatory},
	{"quota", 1, 0.5, optional},
	{"high quota", 1, 0.8, optional},
	{"uneven quota", 1, 0.5, uneven},
	{"clustered quota", 1, 0.5, optional},
	{"three servers and quota", 3, 0.5, optional},
}

func (s setting) draw(r *rand.Rand, n int) *Problem {
	p := &Problem{Servers: s.servers, Metric: true}
	x, y := make([]float64, n+1), make([]float64, n+1)
	for v := range n {
		x[v+1], y[v+1] = r.Float64()-0.5, r.Float64()-0.5
		p.Requests = append(p.Requests, s.request(r))
		p.Quota += s.share * p.Requests[v].Prize
	}
	if strings.HasPrefix(s.name, "clustered") {
		for v := n; v > 3; v-- {
			x[v], y[v] = x[1+v%3]+0.05*r.NormFloat64(), y[1+v%3]+0.05*r.NormFloat64()
		}
	}
	p.Time = func(a, b int) float64 { return math.Hypot(x[a+1]-x[b+1], y[a+1]-y[b+1]) }
	return p
}

// BenchmarkGaps gives the table in docs/routing-benchmark.md: how far the best solution lies above the bound.
func BenchmarkGaps(b *testing.B) {
	for _, s := range settings {
		for _, n := range []int{22, 25, 30, 50} {
			b.Run(fmt.Sprint(s.name, "/", n), func(b *testing.B) {
				r := rand.New(rand.NewPCG(1, 1))
				var solver Solver
				var total, worst, solved float64
				for b.Loop() {
					result := solver.Benchmark(s.draw(r, n), nil)
					gap := 100 * (result.Best.Cost()/result.Bound - 1)
					total += gap
					worst = max(worst, gap)
					if result.Exact() {
						solved++
					}
				}
				b.ReportMetric(100*solved/float64(b.N), "solved-%")
				b.ReportMetric(total/float64(b.N), "mean-%")
				b.ReportMetric(worst, "worst-%")
			})
		}
	}
}

func TestQuotaGapIsWithinAFifth(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	var solver Solver
	for _, s := range settings {
		for trial := 0; trial < 3 && s.share > 0; trial++ {
			p := s.draw(r, 22)
			result := solver.Benchmark(p, nil)
			if found := drive(p, result.Best.Routes); !(result.Bound <= found+1e-9 && found <= 1.2*result.Bound) {
				t.Errorf("%s: the bound is %v, and the solution costs %v", s.name, result.Bound, found)
			}
		}
	}
}
