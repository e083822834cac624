package point

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/internal/system/memory"
	"github.com/hindsight/hindsight/sim/online"
)

// A Loader loads the points of one study, one at a time.
type Loader struct {
	Env *input.Env
	// Entry is the problem. If it is nil, Load sets it to the registered one that the scenario names.
	Entry *catalogue.Entry
	// Own are policies that the catalogue does not have.
	Own []catalogue.Policy
	// SpareParams lets [policy] have keys that no policy takes, as when a stored study meets other policies.
	SpareParams bool

	// Lanes is the most replications that the parent process plays at once, or 0 if it runs none of Own.
	Lanes int
	// Once says that only one point will be loaded, so that nothing is worth keeping.
	Once bool

	cache cache
}

// Load loads a scenario that has no sweep.
func (l *Loader) Load(scenario *config.Node) (*Point, error) {
	top := config.Read(scenario, "")
	settings, err := readSettings(top)
	if err != nil {
		return nil, err
	}
	settings.applyExact(l.Env.Note)
	if l.Entry == nil {
		l.Entry, err = catalogue.Find(settings.problem)
		if err != nil {
			return nil, top.Errorf("problem", "%w", err)
		}
	}
	pt := &Point{Settings: settings, Problem: l.Entry.Problem, lanes: l.Lanes}
	if pt.Benchmark == lpBenchmark && !pt.Problem.HasLP {
		return nil, top.Errorf("benchmark", "%s has no LP to use as its benchmark", pt.Problem.Name)
	}
	err = fault.Guard(func() error { return l.loadStages(pt, top) })
	if cause, panicked := err.(fault.Panic); panicked { //nolint:errorlint // Guard gives it bare
		err = fault.InProblem{Problem: pt.Problem.Name, Err: fmt.Errorf("while loading, %w", cause)}
	}
	if err != nil {
		return nil, err
	}
	return pt, nil
}

func (l *Loader) loadStages(pt *Point, top *config.Section) (err error) {
	if len(top.List("policies")) > 0 || !l.Env.Inspect { // files can be checked before a policy is chosen
		pt.Policies, err = l.choosePolicies(top)
		if err != nil {
			return err
		}
	}
	err = l.Env.UntilNoRowIsBad(func() error { return l.loadInputs(pt, top) })
	if err != nil {
		return err
	}
	return l.checkFit(pt, top)
}

// loadInputs reads [arrivals] first, since an adversary may do without an instance.
func (l *Loader) loadInputs(pt *Point, top *config.Section) error {
	plan, err := l.readArrivals(pt, top)
	if err != nil {
		return err
	}
	var instance *loadedInstance
	if top.Has("instance") || plan.adversary == nil {
		instance, err = l.loadInstance(top.Node("instance"), pt.Seed)
		if err != nil {
			return err
		}
		pt.source, pt.Instance, pt.Traits = instance.source, instance.first, instance.traits
	}
	if plan.adversary != nil {
		return plan.setUpGame(pt, instance)
	}
	return l.buildDemand(pt, plan, instance)
}

// checkFit refuses a point whose parts are each right, but do not go together.
func (l *Loader) checkFit(pt *Point, top *config.Section) error {
	if err := memory.Available().Check(pt.Needs...); err != nil {
		return err
	}
	if err := pt.checkSequences(); err != nil {
		return err
	}
	if err := pt.showFirstSequence(); err != nil {
		return err
	}
	if err := l.checkWarmUp(pt, top); err != nil {
		return err
	}
	for i := range pt.Policies {
		policy := &pt.Policies[i]
		if policy.Fits != nil {
			if err := policy.Fits(pt.conditions(pt.Instance)); err != nil {
				return fmt.Errorf("policy %q does not fit this scenario: %w", policy.Label, err)
			}
		}
		if policy.Remark != nil {
			policy.remark = policy.Remark(pt.conditions(pt.Instance))
		}
	}
	return nil
}

// showFirstSequence lets the problem refuse the first sequence, and say how it will be solved.
func (pt *Point) showFirstSequence() error {
	admit, method := pt.Traits.CheckSequence, pt.Traits.BenchmarkMethod
	if pt.Game != nil || admit == nil && method == nil {
		return nil
	}
	first := pt.Demand.Process.Draw(pt.stream(0, "arrivals"), new(arrivals.Buffer))
	if admit != nil {
		if err := admit(first); err != nil {
			return err
		}
	}
	if method != nil && pt.HasBenchmark() {
		pt.method = method(first)
	}
	return nil
}

func (l *Loader) checkWarmUp(pt *Point, top *config.Section) error {
	switch horizon := pt.Demand.Forecast.Horizon(); {
	case pt.WarmUp == 0:
	case !slices.ContainsFunc(pt.Problem.Figures, func(f online.Figure) bool { return f.Average }):
		l.Env.Note(fmt.Sprintf("warm_up changes nothing, since %s has no figure that is an average", pt.Problem.Name))
	case pt.WarmUp > horizon && horizon > 0:
		return top.Errorf("warm_up", "is %v, but every request has come by the horizon, which is %v", pt.WarmUp, horizon)
	}
	return nil
}
