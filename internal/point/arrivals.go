package point

import (
	"slices"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/demand"
	"github.com/hindsight/hindsight/internal/system/memory"
	"github.com/hindsight/hindsight/sim/online"
)

// An arrivalsPlan is [arrivals], before any file is read.
type arrivalsPlan struct {
	node    *config.Node
	section *config.Section
	spec    *demand.Spec
	// adversary is nil unless the scenario uses one.
	adversary func(given *any) (catalogue.Game, error)
}

func (l *Loader) readArrivals(pt *Point, top *config.Section) (*arrivalsPlan, error) {
	plan := &arrivalsPlan{node: top.Node("arrivals")}
	plan.section = config.Read(plan.node, "arrivals")
	var names []string
	for _, a := range pt.Problem.Adversaries {
		names = append(names, a.Name)
	}
	plan.spec = demand.Read(plan.section, l.Env, names)
	if i := slices.Index(names, plan.spec.Adversary); i >= 0 {
		// Its keys are read even if a sweep has turned to another process.
		adversary := pt.Problem.Adversaries[i].New((*online.Params)(plan.section))
		if plan.spec.Adaptive() {
			plan.adversary = adversary
		}
	}
	l.Env.EveryTypeArrives = plan.spec.EveryTypeArrives()
	return plan, plan.section.Close()
}

// bytesPerGeneratedRequest is what is kept of an adversary's request for each policy, to be stored.
const bytesPerGeneratedRequest = 150

// setUpGame has the adversary take over. The instance is nil if the scenario has none.
func (plan *arrivalsPlan) setUpGame(pt *Point, instance *loadedInstance) error {
	var given *any
	if instance != nil {
		given = &instance.first
		pt.Needs = []memory.Need{instance.need}
	}
	if pt.source.Redraw {
		return plan.section.Errorf("adversary", "it makes up the requests, so the family cannot be redrawn")
	}
	game, err := plan.adversary(given)
	if err != nil {
		return plan.section.Errorf("adversary", "%w", err)
	}
	pt.Game, pt.Instance, pt.Traits = &game, game.Instance, game.Traits
	pt.Demand = plan.spec.OfAdversary(game.Announced, game.Horizon)
	requests := float64(max(game.Announced, game.MaxRequests))
	pt.Needs = append(pt.Needs, memory.Need{
		PerWorker: requests * float64(len(pt.Policies)) * bytesPerGeneratedRequest,
		Blame: func(err error) error {
			return plan.section.Errorf("adversary", "with up to %.0f requests for each policy, %w", requests, err)
		},
	})
	return nil
}

// buildDemand reads the logs and makes the arrival process, unless a neighbouring point has.
func (l *Loader) buildDemand(pt *Point, plan *arrivalsPlan, instance *loadedInstance) (err error) {
	o := demand.Options{InstanceNeed: instance.need, Unknown: demand.DropUnknown}
	if pt.Problem.TakesUnknownTypes {
		o.Unknown = demand.RejectUnknown
	} else if instance.openTypes {
		o.Unknown = demand.AcceptUnknown
	}
	for _, mark := range pt.Problem.Marks {
		o.Marks = append(o.Marks, demand.Mark{Name: mark.Name, Rule: ruleOf(mark), Drawn: mark.Draw != nil})
		o.BytesPerArrival += 8
	}
	for _, policy := range pt.Policies {
		o.BytesPerArrival += policy.BytesPerArrival
	}
	key := []any{instance.key, plan.node, o.BytesPerArrival}
	d, found := recall[*demand.Demand](l.cache, key)
	if !found {
		makeRoom[*demand.Demand](l.cache)
		d, err = plan.spec.Build(instance.types, o)
		if err != nil {
			return err
		}
		l.keep(key, d)
	}
	pt.Demand = plan.spec.Spoil(d, len(instance.types.Names.List), pt.stream(0, "forecast noise"))
	pt.Needs = []memory.Need{instance.need, d.Need}
	return nil
}

func ruleOf(mark online.Mark[any]) config.Rule {
	if mark.Rule.Holds == nil {
		return config.Finite
	}
	return config.Rule{Wants: mark.Rule.Wants, Holds: mark.Rule.Holds}
}
