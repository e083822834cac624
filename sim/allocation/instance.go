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
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Definition is allocation, for experiments.Register and online.NewTrial.
var Definition = &online.Problem[*Instance, Policy]{
	Name:              "allocation",
	About:             "give each customer one option or none, out of limited resources that may have a cost",
	Load:              builtin.Loader(load),
	Save:              save,
	NewWorld:          newWorld,
	NewSolver:         newSolver,
	Traits:            traits,
	Figures:           []online.Figure{{Name: "cost"}, {Name: "lp"}, {Name: "online_bound"}},
	EventColumns:      []online.EventColumn{{Name: "price"}, {Name: "amount"}},
	MainTable:         "options",
	Families:          builtin.Families(families),
	SearchSpaces:      []online.SearchSpace{searchSpace},
	External:          func(r *online.Remote) Policy { return external{r} },
	HasLP:             true,
	TakesUnknownTypes: true,
}

// Problem describes allocation in an internal type. Use [Definition].
var Problem = problem.Describe(Definition)

// An Instance is the resources, and each type's options. Its methods give what guarantees depend on.
type Instance struct {
	types     *input.Types
	resources []string
	tiers     [][]Tier
	options   *lp.Problem // a group for each type

	mostOptions   int
	leastCapacity float64
	costly        bool
	fractional    bool // some amount is no whole number

	margins    []float64       // by option: its value less the lowest cost of what it uses
	surcharges [][]packer.Tier // the tiers, less that lowest cost
	hindsight  func() *packer.Problem
}

// newInstance takes over the options, which have a group for each type.
func newInstance(types *input.Types, resources []string, tiers [][]Tier, options *lp.Problem) *Instance {
	in := &Instance{types: types, resources: resources, tiers: tiers, options: options, leastCapacity: math.Inf(1)}
	largest, lowest := make([]float64, len(tiers)), lowestCosts(tiers)
	groups, count, _ := options.Size()
	in.margins, in.surcharges = make([]float64, groups+count), surcharges(tiers, lowest)
	for typ := range in.Types() {
		first, end := options.Options(typ)
		in.mostOptions = max(in.mostOptions, int(end-first))
		for o := first; o < end; o++ {
			rows, amounts := options.Entries(o)
			in.margins[o] = margin(options.Value(o), rows, amounts, lowest)
			for k, i := range rows {
				largest[i] = max(largest[i], amounts[k])
				in.fractional = in.fractional || amounts[k] != math.Trunc(amounts[k])
			}
		}
	}
	for i, own := range tiers {
		free := 0.0
		for _, t := range own {
			if t.Cost == 0 {
				free += t.Capacity
			} else {
				in.costly = true
			}
		}
		if len(own) > 0 && largest[i] > 0 {
			in.leastCapacity = min(in.leastCapacity, max(own[0].Capacity, free)/largest[i])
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
func (in *Instance) request(typ int) Request {
	r := Request{Type: typ, options: in.options}
	if typ < in.Types() {
		r.first, r.end = in.options.Options(typ)
	}
	return r
}

// Types is the number of the instance's own types.
func (in *Instance) Types() int { return in.options.Groups() }

// Resources is the number of resources.
func (in *Instance) Resources() int { return len(in.tiers) }

// MostOptions is the largest number of options that a customer has.
func (in *Instance) MostOptions() int { return in.mostOptions }

// LeastCapacity is the capacity of the scarcest resource, in units of the largest amount that an
// option takes of it. Only a resource's free tiers count, or its first if none is free.
func (in *Instance) LeastCapacity() float64 { return in.leastCapacity }

// HasCosts reports whether any tier has a cost.
func (in *Instance) HasCosts() bool { return in.costly }

// WholeAmounts reports whether every option takes a whole number of each resource.
func (in *Instance) WholeAmounts() bool { return !in.fractional }

func traits(in *Instance) online.Traits {
	size := fmt.Sprintf("%s, %s; the scarcest holds %.4g of its largest amount", input.Counted(in.Types(), "type"), input.Counted(in.Resources(), "resource"), in.leastCapacity)
	return online.Traits{Facts: []string{size}, Types: builtin.Types(in.types), OrderIndependent: true}
}

// searchSpace says how small instances vary, for the search for a worst case.
var searchSpace = online.SearchSpace{
	Requests:   online.SearchTable{Key: "instance.options", Columns: []online.Range{builtin.Share("value")}},
	Edges:      online.SearchTable{Columns: []online.Range{builtin.Share("amount")}},
	NodeColumn: "resource",
	Nodes: online.SearchTable{Key: "instance.resources", Columns: []online.Range{
		{Name: "capacity", Min: 0.0001, Max: 3}, {Name: "cost", Max: 1, Optional: true},
	}},
}
