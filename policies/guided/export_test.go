package guided

import "github.com/hindsight/hindsight/sim/matching"

// Sampled gives the flows x_ij that the policies with so many samples follow, by type and node.
func Sampled(m *matching.Market, samples int) [][]float64 { return sampled(m, samples).dense() }

// General gives the solution of LP (4) in the same form.
func General(m *matching.Market) [][]float64 { return solveGeneral(expect(m)).dense() }

func (x *fractional) dense() (flows [][]float64) {
	for typ, edges := range x.byType {
		flows = append(flows, make([]float64, len(x.byNode)))
		for _, e := range edges {
			flows[typ][e.end] = e.rho * x.rate[typ]
		}
	}
	return flows
}
