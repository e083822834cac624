package auction

import (
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
)

// Families are the usual graphs, with bids. Every bid is 1, unless max_bid draws them
// uniformly, to six decimals: for each edge, or with single_valued for each bidder. Every
// budget is 10, or with single_valued 10 bids.
var Families = graphs.Decorate(graphs.Families, func(s *config.Section) func(*rand.Rand, *graphs.Generated) {
	most, single := s.Float("max_bid", math.NaN(), config.Positive), s.Bool("single_valued", false)
	return func(r *rand.Rand, g *graphs.Generated) {
		draw := func() float64 { return 1 }
		if !math.IsNaN(most) {
			draw = func() float64 { return Uniform(r, 0, most) }
		}
		g.Fill("budget", g.Graph.Nodes(), func() float64 { return 10 })
		if !single {
			g.Fill("bid", g.Graph.Edges(), draw)
			return
		}
		g.Fill("budget", g.Graph.Nodes(), draw)
		own := g.Columns["budget"]
		for typ := range g.Graph.Types() {
			for _, v := range g.Graph.Row(typ) {
				g.Columns["bid"] = append(g.Columns["bid"], own[v])
			}
		}
		for v := range own {
			own[v] = math.Round(own[v]*1e7) / 1e6
		}
	}
})

// Uniform draws an amount with six decimals.
func Uniform(r *rand.Rand, low, high float64) float64 {
	return math.Ceil((low+(high-low)*r.Float64())*1e6) / 1e6
}
