package allocation

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/solver/lp"
	packer "github.com/hindsight/hindsight/internal/solver/packing"
	"github.com/hindsight/hindsight/sim/online"
)

// Problem describes allocation to package experiments. Its type is internal.
var Problem = &problem.Descriptor{
	External:     func(r *online.Remote) any { return external{r} },
	Name:         "allocation",
	About:        "give each customer one option or none, out of limited resources that may have a cost",
	Main:         "options",
	HasLP:        true,
	Figures:      []string{"cost", "lp"},
	EventColumns: []string{"price", "amount"},
	Load:         load,
	Families:     input.Entries(families),
}

type instance struct {
	types     *input.Types
	resources []string
	tiers     [][]Tier
	options   *lp.Problem // a group for each type
	kinds     int
	packing   problem.Packing

	margins    []float64       // by option: its value less the lowest cost of what it uses
	surcharges [][]packer.Tier // the tiers, less that lowest cost
	hindsight  func() *packer.Problem
}

// newInstance takes over the options, which have a group for each type.
func newInstance(types *input.Types, resources []string, tiers [][]Tier, options *lp.Problem) *instance {
	in := &instance{types: types, resources: resources, tiers: tiers, options: options, kinds: options.Groups()}
	in.packing = problem.Packing{Resources: len(tiers), Capacity: math.Inf(1)}
	largest, lowest := make([]float64, len(tiers)), lowestCosts(tiers)
	groups, count, _ := options.Size()
	in.margins, in.surcharges = make([]float64, groups+count), surcharges(tiers, lowest)
	for kind := range in.kinds {
		first, end := options.Options(kind)
		in.packing.Options = max(in.packing.Options, int(end-first))
		for o := first; o < end; o++ {
			rows, amounts := options.Entries(o)
			in.margins[o] = margin(options.Value(o), rows, amounts, lowest)
			for k, i := range rows {
				largest[i] = max(largest[i], amounts[k])
			}
		}
	}
	for i, own := range tiers {
		free := 0.0
		for _, t := range own {
			if t.Cost == 0 {
				free += t.Capacity
			} else {
				in.packing.Costly = true
			}
		}
		if len(own) > 0 && largest[i] > 0 {
			in.packing.Capacity = min(in.packing.Capacity, max(own[0].Capacity, free)/largest[i])
		}
	}
	in.hindsight = sync.OnceValue(func() *packer.Problem {
		// The slack is twice the world's, so that no order of adding up lets a policy sell more.
		spec := packer.Spec{Options: options, Tiers: in.surcharges, Slack: 2 * slack}
		if slices.ContainsFunc(lowest, func(cost float64) bool { return cost > 0 }) {
			spec.Options = withMargins(options, in.margins, len(tiers))
		}
		return packer.New(spec)
	})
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

func (in *instance) Types() *input.Types      { return in.types }
func (in *instance) Packing() problem.Packing { return in.packing }

func (in *instance) Traits() problem.Traits {
	return problem.Traits{OrderFree: true, Facts: []string{
		fmt.Sprintf("%d types, %d resources; the scarcest holds %.4g of its largest amount", in.kinds, len(in.tiers), in.packing.Capacity),
	}}
}

func (in *instance) Hindsight(o problem.SolverOptions) problem.Solver {
	return in.hindsight().Solver(o)
}
