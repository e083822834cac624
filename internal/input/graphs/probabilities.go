package graphs

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/solver/lp"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// ProbabilityColumn is that of the edges in the problems with uncertain outcomes.
var ProbabilityColumn = input.Column{Name: "probability", Default: input.Required, Rule: config.Probability}

// ChanceFamilies are the usual graphs. Every probability is 1/2, unless max_probability draws them uniformly.
var ChanceFamilies = Decorate(Families, func(s *config.Section) func(*rand.Rand, *Generated) {
	most := s.Float("max_probability", math.NaN(), config.Probability)
	return func(r *rand.Rand, g *Generated) {
		g.Fill("probability", g.Graph.Edges(), func() float64 {
			if math.IsNaN(most) {
				return 0.5
			}
			return most * r.Float64()
		})
	}
})

// Probabilities is a graph whose edges succeed by chance. It has no edge of probability 0.
type Probabilities struct {
	Graph       *bipartite.Graph
	Probability []float64
	// Equal is the probability of every edge, or 0 if they differ.
	Equal float64
}

// NewProbabilities takes the graph and its probabilities from data.
func NewProbabilities(d *Data) Probabilities {
	all := d.Columns["probability"]
	c := Probabilities{Graph: d.Graph, Probability: all}
	if slices.Contains(all, 0) {
		c = Probabilities{Graph: bipartite.New(d.Graph.Nodes(), 0)}
		for typ := range d.Graph.Types() {
			var row []int32
			for i, v := range d.Graph.Row(typ) {
				if p := all[d.Graph.FirstEdge(typ)+i]; p > 0 {
					row = append(row, v)
					c.Probability = append(c.Probability, p)
				}
			}
			c.Graph.Add(row)
		}
	}
	if len(c.Probability) > 0 && slices.Min(c.Probability) == slices.Max(c.Probability) {
		c.Equal = c.Probability[0]
	}
	return c
}

// Of gives the probabilities of a type's edges.
func (c *Probabilities) Of(typ int) []float64 {
	return c.Probability[c.Graph.FirstEdge(typ):c.Graph.FirstEdge(typ+1)]
}

// Budgeted is the LP in which an edge earns its probability, and uses as much of its node.
func (c *Probabilities) Budgeted() *lp.Problem {
	p := lp.New(c.Graph.Nodes())
	for typ := range c.Graph.Types() {
		p.Group()
		for i, v := range c.Graph.Row(typ) {
			p.Option(c.Of(typ)[i])
			p.Use(int(v), c.Of(typ)[i])
		}
	}
	return p
}

// Fact describes the graph to the user.
func (c *Probabilities) Fact() string {
	probabilities := "unequal probabilities"
	if c.Equal > 0 {
		probabilities = fmt.Sprint("the probability ", c.Equal)
	}
	return Size(c.Graph, "node", "edge") + " with " + probabilities
}
