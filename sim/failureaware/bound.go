package failureaware

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"

	"github.com/hindsight/hindsight/internal/lp"
)

// bounder returns the lesser of two proven bounds. One is the LP in which a node earns the
// probabilities that it is given, up to its capacity. That is good for large probabilities.
func (in *instance) bounder() func(counts []float64) float64 {
	var solver lp.Solver
	var capacity, picks []float64
	return func(counts []float64) float64 {
		if capacity == nil {
			solver.Load(in.Budgeted())
			for _, c := range in.capacity {
				capacity = append(capacity, float64(c))
			}
		}
		picks = picks[:0]
		for kind, n := range counts {
			picks = append(picks, n*float64(min(in.picks, len(in.Graph.Row(kind)))))
		}
		return min(solver.Solve(capacity, picks).Bound, in.tangentBound(counts))
	}
}

// tangentBound is good for small probabilities. An acceptance of probability p is at most a
// Poisson number of mean h = −ln(1 − p). So a node earns at most G(H) = E min(Poisson(H), c), for
// H its sum of h, and G lies below each of its tangents. Nor does an edge ever add more than p.
// With a tangent for each node the requests are independent, and each takes its best nodes.
// Any tangents give a bound; averaging the loads that they bring about finds good ones.
func (in *instance) tangentBound(counts []float64) float64 {
	n := len(in.capacity)
	load, brought, slope, best := make([]float64, n), make([]float64, n), make([]float64, n), math.Inf(1)
	hazard := make([]float64, len(in.Probability))
	for e, p := range in.Probability {
		hazard[e] = -math.Log1p(-p)
	}
	var gains []float64
	for round := range 100 {
		bound := 0.0
		for v, h := range load {
			slope[v] = 0
			if c := float64(in.capacity[v]); c > 0 {
				slope[v] = mathext.GammaIncRegComp(c, h) // P(Poisson(h) < c)
				bound += c * mathext.GammaIncReg(c+1, h) // G(h) − h·G′(h)
			}
		}
		clear(brought)
		for kind, count := range counts {
			nodes, p, h := in.Graph.Row(kind), in.Of(kind), hazard[in.Graph.FirstEdge(kind):]
			gains = gains[:0]
			for i, v := range nodes {
				if gains = append(gains, p[i]); slope[v]*h[i] < p[i] || in.capacity[v] == 0 {
					gains[i] = slope[v] * min(h[i], math.MaxFloat64)
				}
			}
			for pick := 0; pick < min(in.picks, len(nodes)) && count > 0; pick++ {
				top := floats.MaxIdx(gains)
				bound += count * gains[top]
				brought[nodes[top]] += count * min(h[top], 5)
				gains[top] = -1
			}
		}
		best = min(best, bound)
		for v := range load {
			load[v] += (brought[v] - load[v]) * 2 / float64(round+3)
		}
	}
	return best
}
