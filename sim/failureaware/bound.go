package failureaware

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/hindsight/hindsight/internal/solver/lp"
)

// lpBound solves the LP in which a node earns the probabilities that it is given, up to its
// capacity. That bound is good for large probabilities.
func (in *Instance) lpBound(counts []float64) float64 {
	var capacity, picks []float64
	for _, c := range in.capacity {
		capacity = append(capacity, float64(c))
	}
	for typ, count := range counts {
		picks = append(picks, count*float64(min(in.picks, len(in.edges.Graph.Row(typ)))))
	}
	var solver lp.Solver
	solver.Load(in.edges.Budgeted())
	return solver.Solve(capacity, picks).Bound
}

// tangentBound is good for small probabilities. An acceptance of probability p is at most a
// Poisson number of mean h = −ln(1 − p). So a node earns at most G(H) = E min(Poisson(H), c), for
// H its sum of h, and G lies below each of its tangents. Nor does an edge ever add more than p.
// With a tangent for each node the requests are independent, and each takes its best nodes.
// Any tangents give a bound; averaging the loads that they bring about finds good ones.
// shares is the same average of the requests on each edge: a fractional assignment.
func (in *Instance) tangentBound(counts []float64) (best float64, shares []float64) {
	const rounds = 100
	n := len(in.capacity)
	load, brought, slope := make([]float64, n), make([]float64, n), make([]float64, n)
	best, shares = math.Inf(1), make([]float64, len(in.edges.Probability))
	hazard := make([]float64, len(in.edges.Probability))
	for e, p := range in.edges.Probability {
		hazard[e] = -math.Log1p(-p)
	}
	var gains []float64
	for round := range rounds {
		bound, weight := 0.0, 2*float64(round+2)/((rounds+1)*(rounds+2))
		for v, h := range load {
			slope[v] = 0
			if c := float64(in.capacity[v]); c > 0 {
				slope[v] = mathext.GammaIncRegComp(c, h) // P(Poisson(h) < c)
				bound += c * mathext.GammaIncReg(c+1, h) // G(h) − h·G′(h)
			}
		}
		clear(brought)
		for typ, count := range counts {
			nodes, p, h := in.edges.Graph.Row(typ), in.edges.Of(typ), hazard[in.edges.Graph.FirstEdge(typ):]
			gains = gains[:0]
			for i, v := range nodes {
				gains = append(gains, p[i])
				if slope[v]*h[i] < p[i] || in.capacity[v] == 0 {
					gains[i] = slope[v] * min(h[i], math.MaxFloat64)
				}
			}
			for pick := 0; pick < min(in.picks, len(nodes)) && count > 0; pick++ {
				top := floats.MaxIdx(gains)
				bound += count * gains[top]
				brought[nodes[top]] += count * min(h[top], 5)
				shares[in.edges.Graph.FirstEdge(typ)+top] += count * weight
				gains[top] = -1
			}
		}
		best = min(best, bound)
		for v := range load {
			load[v] += (brought[v] - load[v]) * 2 / float64(round+3)
		}
	}
	return best, shares
}
