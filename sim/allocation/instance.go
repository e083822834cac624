package allocation

import (
	"fmt"
	"math"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/lp"
	"github.com/hindsight/hindsight/internal/problem"
)

// Problem describes allocation to package experiments. Its type is internal.
var Problem = &problem.Descriptor{
	Name:         "allocation",
	About:        "give each customer one option or none, out of limited resources that may have a cost",
	Main:         "options",
	HasLP:        true,
	Figures:      []string{"cost", "lp"},
	EventColumns: []string{"price", "amount"},
	Load:         load,
	Families:     problem.Entries(families),
}

type instance struct {
	types     *problem.Types
	resources []string
	tiers     [][]Tier
	// options is the hindsight LP: a group for each type, and then one for each tier that has a cost.
	options *lp.Problem
	kinds   int
	free    []float64 // each resource's capacity that costs nothing
	bought  []float64 // each costly tier's
	packing problem.Packing
}

// newInstance takes over the options, which have a group for each type.
func newInstance(types *problem.Types, resources []string, tiers [][]Tier, options *lp.Problem) *instance {
	in := &instance{types: types, resources: resources, tiers: tiers, options: options, kinds: options.Groups(), free: make([]float64, len(tiers))}
	in.packing = problem.Packing{Resources: len(tiers), Capacity: math.Inf(1)}
	largest := make([]float64, len(tiers))
	for kind := range in.kinds {
		first, end := options.Options(kind)
		in.packing.Options = max(in.packing.Options, int(end-first))
		for o := first; o < end; o++ {
			rows, amounts := options.Entries(o)
			for k, i := range rows {
				largest[i] = max(largest[i], amounts[k])
			}
		}
	}
	for i, own := range tiers {
		for _, t := range own {
			if t.Cost == 0 {
				in.free[i] += t.Capacity
				continue
			}
			options.Group()
			options.Option(-t.Cost)
			options.Use(i, -1)
			in.bought, in.packing.Costly = append(in.bought, t.Capacity), true
		}
		if len(own) > 0 && largest[i] > 0 {
			in.packing.Capacity = min(in.packing.Capacity, max(own[0].Capacity, in.free[i])/largest[i])
		}
	}
	return in
}

// request has no options for a type that only a log names.
func (in *instance) request(kind int) Request {
	r := Request{Type: kind, options: in.options}
	if kind < in.kinds {
		r.first, r.end = in.options.Options(kind)
	}
	return r
}

func (in *instance) Types() *problem.Types    { return in.types }
func (in *instance) Packing() problem.Packing { return in.packing }

func (in *instance) Traits() problem.Traits {
	return problem.Traits{OrderFree: true, Facts: []string{
		fmt.Sprintf("%d types, %d resources; the scarcest holds %.4g of its largest amount", in.kinds, len(in.tiers), in.packing.Capacity),
	}}
}

func (in *instance) Hindsight(o problem.SolverOptions) problem.Solver {
	solve := problem.NewLP(in.options, in.free, in.bought, o.Typical)
	return func(seq arrivals.Sequence) (problem.Benchmark, error) {
		return solve(seq, false), nil
	}
}
