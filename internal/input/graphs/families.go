package graphs

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// A Generator makes one of a family's graphs.
type Generator = func(*rand.Rand) *Generated

// Families are the graphs that suit every problem.
var Families = []input.Family[*Generated]{
	{Name: "upper-triangular", About: "type i reaches the first n − i nodes: the hard case of Karp, Vazirani and Vazirani (1990)", New: upperTriangular},
	{Name: "complete", About: "each of n types reaches every node", New: Complete},
	{Name: "four-cycles", About: "n types and n nodes in disjoint copies of K₂,₂", New: fourCycles},
	{Name: "erdos-renyi", About: "each edge is there with probability p, or so that the mean degree is `degree`", New: erdosRenyi},
	{Name: "left-regular", About: "each type reaches `degree` nodes, drawn uniformly", New: leftRegular},
	{Name: "zipf", About: "edge (i, j) is there with probability in proportion to (i·j)^−exponent, at most 1, scaled for a mean of `degree` before that cap", New: zipf},
}

// Sides reads the numbers of types and of nodes.
func Sides(s *config.Section) (types, nodes int) {
	types = s.Int("n", 100, 1, table.MaxNames)
	nodes = s.Int("nodes", 0, 1, table.MaxNames)
	if nodes == 0 {
		nodes = types
	}
	return types, nodes
}

// Build returns the generator of a graph with about so many edges, in which row appends
// each type's neighbours in rising order. It refuses a graph past the limit.
func Build(s *config.Section, types, nodes int, edges float64, row func(r *rand.Rand, typ int, into []int32) []int32) Generator {
	if edges > MaxEdges {
		s.Fail("n", "the graph would have %.3g edges, past the limit of %d", edges, MaxEdges)
	}
	return func(r *rand.Rand) *Generated {
		g := bipartite.New(nodes, int(edges+4*math.Sqrt(edges)))
		var neighbours []int32
		for typ := range types {
			neighbours = row(r, typ, neighbours[:0])
			g.Add(neighbours)
		}
		return &Generated{Graph: g, Columns: map[string][]float64{}}
	}
}

// Span appends the nodes from first up to, but not including, end.
func Span(into []int32, first, end int) []int32 {
	for v := first; v < end; v++ {
		into = append(into, int32(v))
	}
	return into
}

func upperTriangular(s *config.Section) Generator {
	n := s.Int("n", 100, 1, table.MaxNames)
	return Build(s, n, n, float64(n)*float64(n+1)/2, func(_ *rand.Rand, typ int, into []int32) []int32 {
		return Span(into, 0, n-typ)
	})
}

// Complete is the family of complete graphs.
func Complete(s *config.Section) Generator {
	types, nodes := Sides(s)
	return Build(s, types, nodes, float64(types)*float64(nodes), func(_ *rand.Rand, _ int, into []int32) []int32 {
		return Span(into, 0, nodes)
	})
}

func fourCycles(s *config.Section) Generator {
	n := s.Int("n", 100, 2, table.MaxNames)
	if n%2 != 0 {
		s.Fail("n", "must be even, not %d", n)
	}
	return Build(s, n, n, 2*float64(n), func(_ *rand.Rand, typ int, into []int32) []int32 {
		return Span(into, typ&^1, typ&^1+2)
	})
}

func erdosRenyi(s *config.Section) Generator {
	types, nodes := Sides(s)
	p := s.Float("p", math.NaN(), config.Probability)
	degree := s.Float("degree", 5, config.Positive)
	if math.IsNaN(p) {
		p = min(1, degree/float64(nodes))
	} else if s.Has("degree") {
		s.Fail("degree", "give either p or degree, not both")
	}
	return Build(s, types, nodes, p*float64(types)*float64(nodes), func(r *rand.Rand, _ int, into []int32) []int32 {
		return Independent(r, into, nodes, func(int) float64 { return p })
	})
}

// Independent appends each node v with probability p(v), which must not rise with v. It
// jumps ahead by geometric steps, so that its time goes with the edges (Miller and Hagberg 2011).
func Independent(r *rand.Rand, into []int32, nodes int, p func(v int) float64) []int32 {
	for v := 0; v < nodes; v++ {
		bound := p(v)
		if bound < 1 {
			skip := r.ExpFloat64() / -math.Log1p(-bound)
			if !(skip < float64(nodes-v)) || bound == 0 {
				break
			}
			v += int(skip)
		}
		if own := p(v); own == bound || r.Float64()*bound < own {
			into = append(into, int32(v))
		}
	}
	return into
}

func leftRegular(s *config.Section) Generator {
	types, nodes := Sides(s)
	degree := s.Int("degree", min(5, nodes), 1, nodes)
	return Build(s, types, nodes, float64(types)*float64(degree), func(r *rand.Rand, _ int, into []int32) []int32 {
		return Sample(r, into, nodes, degree)
	})
}

// Sample fills an empty slice with k distinct nodes, drawn uniformly by Floyd's method.
func Sample(r *rand.Rand, into []int32, nodes, k int) []int32 {
	for last := nodes - k; last < nodes; last++ {
		v := int32(r.IntN(last + 1))
		if at, taken := slices.BinarySearch(into, v); taken {
			into = append(into, int32(last))
		} else {
			into = slices.Insert(into, at, v)
		}
	}
	return into
}

func zipf(s *config.Section) Generator {
	types, nodes := Sides(s)
	exponent := s.Float("exponent", 0.8, config.NonNegative)
	edges := s.Float("degree", 5, config.Positive) * float64(types)
	shares := func(n int) []float64 {
		w, total := make([]float64, n), 0.0
		for i := range w {
			w[i] = math.Pow(float64(i+1), -exponent)
			total += w[i]
		}
		for i := range w {
			w[i] /= total
		}
		return w
	}
	ofType, ofNode := shares(types), shares(nodes)
	return Build(s, types, nodes, min(edges, float64(types)*float64(nodes)), func(r *rand.Rand, typ int, into []int32) []int32 {
		return Independent(r, into, nodes, func(v int) float64 { return min(1, edges*ofType[typ]*ofNode[v]) })
	})
}

// Decorate gives families that also draw a problem's own columns.
func Decorate(families []input.Family[*Generated], read func(*config.Section) func(*rand.Rand, *Generated)) []input.Family[*Generated] {
	decorated := slices.Clone(families)
	for i, f := range families {
		decorated[i].New = func(s *config.Section) Generator {
			generate, decorate := f.New(s), read(s)
			return func(r *rand.Rand) *Generated {
				g := generate(r)
				decorate(r, g)
				return g
			}
		}
	}
	return decorated
}

// Fill sets a column to n values.
func (g *Generated) Fill(column string, n int, next func() float64) {
	g.Columns[column] = make([]float64, n)
	for i := range n {
		g.Columns[column][i] = next()
	}
}

// Rows builds a small graph by hand.
func Rows(nodes int, columns map[string][]float64, rows ...[]int32) *Generated {
	g := bipartite.New(nodes, 0)
	for _, row := range rows {
		g.Add(row)
	}
	return &Generated{g, columns}
}
