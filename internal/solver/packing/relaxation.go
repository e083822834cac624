package packing

import (
	"github.com/hindsight/hindsight/internal/solver/lp"
)

// A Relaxation solves an LP for one sequence of customers after another, on one goroutine.
// The LP's first groups are the types. Any others buy capacity.
type Relaxation struct {
	solver           lp.Solver
	capacity, bought []float64
	counts           []float64 // by group
}

// NewRelaxation takes each row's capacity, and the most that each buying group may buy.
func NewRelaxation(programme *lp.Problem, capacity, bought []float64) *Relaxation {
	r := &Relaxation{capacity: capacity, bought: bought, counts: make([]float64, programme.Groups())}
	r.solver.Load(programme)
	return r
}

// WarmUp makes each later Solve start from the solution for these customers.
func (r *Relaxation) WarmUp(customers []int32) {
	r.Solve(customers)
	r.solver.Remember()
}

// Solve takes the type of each customer. One whose type the LP lacks is turned away.
func (r *Relaxation) Solve(customers []int32) lp.Solution {
	byType := r.counts[:len(r.counts)-len(r.bought)]
	clear(byType)
	for _, typ := range customers {
		if int(typ) < len(byType) {
			byType[typ]++
		}
	}
	if len(r.bought) > 0 {
		copy(r.counts[len(byType):], r.bought)
		r.solver.LimitPurchases(r.counts)
	}
	return r.solver.Solve(r.capacity, r.counts)
}

// Share is how much of each customer of a type the last solution gives to the type's i-th option.
// The type must have had a customer.
func (r *Relaxation) Share(typ, i int) float64 { return r.solver.Taken(typ, i) / r.counts[typ] }
