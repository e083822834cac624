// Package guided holds the matching policies that know the distribution of arrivals. Each
// solves the expected problem beforehand, and lets that solution guide its choices.
package guided

import (
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/matching"
)

// expected is the graph of the types that the forecast expects.
type expected struct {
	graph    *bipartite.Graph
	rate     []float64
	weight   []float64
	capacity []int
	arrivals float64 // expected, in all
}

func expect(m *matching.Market) *expected {
	e := &expected{graph: bipartite.New(m.Nodes(), 0)}
	for typ := range m.Forecast().Types() {
		e.graph.Add(neighbours.Row(m.Expected(typ)).Nodes())
		e.rate = append(e.rate, m.Forecast().Rate(typ))
		e.arrivals += e.rate[typ]
	}
	for v := range m.Nodes() {
		e.weight, e.capacity = append(e.weight, m.Weight(v)), append(e.capacity, m.Capacity(v))
	}
	return e
}

// planOnce computes a plan that needs no randomness, once for all workers.
func planOnce[T any](m *matching.Market, key any, plan func(*expected) T) T {
	return m.Shared(key, func(int, func(int) *rand.Rand) any { return plan(expect(m)) }).(T)
}

// tryPlanOnce is like planOnce, for a plan that may be refused.
func tryPlanOnce[T any](m *matching.Market, key any, plan func(*expected) (T, error)) (T, error) {
	type result struct {
		plan T
		err  error
	}
	r := planOnce(m, key, func(e *expected) result {
		made, err := plan(e)
		return result{made, err}
	})
	return r.plan, r.err
}

// hasFixedCount reports whether exactly as many requests come as the rates add up to.
func (e *expected) hasFixedCount(m *matching.Market) bool {
	n, _ := m.Forecast().Count()
	return m.Forecast().Exact() && math.Abs(n-e.arrivals) < 1e-6
}

// roundRates makes each rate its number of unit types.
func (e *expected) roundRates() {
	for typ, rate := range e.rate {
		e.rate[typ] = math.Round(rate)
	}
}

// copies is the number of unit types into which a type with a whole rate splits.
func (e *expected) copies(typ int) int { return int(math.Round(e.rate[typ])) }

// A bookkeeper keeps sums over the free slots, so it must be told of one that a fallback takes.
type bookkeeper interface{ take(node int) }

// Fallback gives a request that its Policy drops to the heaviest free neighbour.
type Fallback struct {
	matching.Policy
	greedy greedy.Matching
}

// Match implements [matching.Policy].
func (p *Fallback) Match(m *matching.Market, r matching.Request) int {
	if v := p.Policy.Match(m, r); v != matching.Reject {
		return v
	}
	v := p.greedy.Match(m, r)
	if own, ok := p.Policy.(bookkeeper); ok && v != matching.Reject {
		own.take(v)
	}
	return v
}

// LP is the value of the linear programme that its Policy follows, or NaN.
func (p *Fallback) LP() float64 {
	if planner, ok := p.Policy.(interface{ LP() float64 }); ok {
		return planner.LP()
	}
	return math.NaN()
}
