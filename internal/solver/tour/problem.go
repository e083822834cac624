// Package tour solves the offline problem of routing: closed tours with release dates,
// penalties and a quota, for one server or several. It is exact where it can be, and
// otherwise gives a solution and a proven bound.
package tour

import "math"

// Origin is the site at which every route ends. Requests are the sites from 0 up.
const Origin = -1

// Start is the site at which a server stands, in a problem whose servers are Away.
func Start(server int) int { return -2 - server }

// A Request may be served from its release on. Its penalty may be infinite.
type Request struct{ Release, Penalty, Prize float64 }

// A Problem asks for the least makespan plus penalties, with prizes that meet the quota.
type Problem struct {
	Requests []Request
	// Time is that of travel between two sites. It is symmetric.
	Time    func(a, b int) float64
	Servers int
	Quota   float64
	// Away says that the servers start from their own sites, not from the origin.
	Away bool
	// Metric says that Time obeys the triangle inequality.
	Metric bool
	// HalfLine says that all sites lie on one ray from the origin.
	HalfLine bool
}

// A Solution has a route for each server, which leaves out its two ends.
type Solution struct {
	Routes            [][]int
	Makespan, Penalty float64
}

// Cost is infinite for a solution that misses the quota, or a request that must be served.
func (s *Solution) Cost() float64 { return s.Makespan + s.Penalty }

var inf = math.Inf(1)

func (p *Problem) start(server int) int {
	if p.Away {
		return Start(server)
	}
	return Origin
}

const quotaTolerance = 1e-12

// Meets reports whether prizes meet a quota, allowing for the rounding of their sum.
func Meets(prize, quota float64) bool { return prize >= quota*(1-quotaTolerance) }

// useful is the part of a prize that can count toward the quota. In a sum from which prizes are
// taken again, a far larger one would swamp the rest.
func (p *Problem) useful(prize float64) float64 { return min(prize, p.Quota) }

// cheaper allows for rounding, so that a tie goes to the solution in hand.
func cheaper(a, b float64) bool { return a < b*(1-1e-13) }

// finish is when a server that follows the route is home.
func (p *Problem) finish(server int, route []int) float64 {
	at, t := p.start(server), 0.0
	for _, v := range route {
		at, t = v, max(t+p.Time(at, v), p.Requests[v].Release)
	}
	return t + p.Time(at, Origin)
}

// Evaluate gives the solution with these routes.
func (p *Problem) Evaluate(routes [][]int) Solution {
	s, served, prize := Solution{Routes: routes}, make([]bool, len(p.Requests)), 0.0
	for server, route := range routes {
		s.Makespan = max(s.Makespan, p.finish(server, route))
		for _, v := range route {
			served[v], prize = true, prize+p.Requests[v].Prize
		}
	}
	for v, r := range p.Requests {
		if !served[v] {
			s.Penalty += r.Penalty
		}
	}
	if !Meets(prize, p.Quota) {
		s.Penalty = inf
	}
	return s
}

// prefix is the problem with only the first n requests.
func (p *Problem) prefix(n int) *Problem {
	q := *p
	q.Requests = p.Requests[:n]
	return &q
}

// matrix tabulates the times between the given sites, row after row.
func (p *Problem) matrix(sites []int) []float64 {
	n := len(sites)
	d := make([]float64, n*n)
	for i, a := range sites {
		for j, b := range sites[:i] {
			t := p.Time(a, b)
			d[i*n+j], d[j*n+i] = t, t
		}
	}
	return d
}

// sites lists the origin, and then the requests that keep accepts.
func (p *Problem) sites(keep func(Request) bool) []int {
	sites := []int{Origin}
	for v, r := range p.Requests {
		if keep == nil || keep(r) {
			sites = append(sites, v)
		}
	}
	return sites
}
