package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/internal/system/memory"
)

const (
	defaultReplications = 1000
	// defaultMaxReplications is the default where a precision decides when to stop.
	defaultMaxReplications = 1_000_000
)

// A plan is a scenario of which every point has been checked. It knows what to run, and nothing
// of folders or replays.
type plan struct {
	sweep   *sweep
	loader  *point.Loader
	study   *store.Study
	first   *point.Point // kept from the check, so that the usual study loads once
	workers int
	random  bool // two replications can differ
	redrawn bool // some point has an instance for each replication
}

// loadPlan loads and checks each point of a scenario. The caller closes the plan.
func loadPlan(ctx context.Context, s *Scenario, o Options) (*plan, error) {
	p := blankPlan(o)
	p.loader.SpareParams = s.stored
	if err := p.load(ctx, s, func(*point.Point) {}); err != nil {
		p.close()
		return nil, err
	}
	return p, nil
}

// blankPlan gives a plan that has loaded nothing yet.
func blankPlan(o Options) *plan {
	env := &input.Env{Note: o.Note, BuiltIn: studyTables}
	if o.Note == nil {
		env.Note = func(string) {}
	}
	loader := &point.Loader{Env: env}
	for _, own := range o.Policies {
		loader.Own = append(loader.Own, own.row())
		if own.lanes > 0 {
			loader.Lanes = min(own.lanes, cmp.Or(loader.Lanes, own.lanes))
		}
	}
	return &plan{
		loader: loader, workers: cmp.Or(o.Workers, runtime.GOMAXPROCS(0)),
		study: &store.Study{Format: store.Format, Program: Version(), Inputs: []store.Input{}},
	}
}

// close removes the copies of the inputs that were streams.
func (p *plan) close() { p.loader.Env.Close() }

func (p *plan) note(format string, args ...any) { p.loader.Env.Note(fmt.Sprintf(format, args...)) }

// load loads and checks each point, and shows it to visit before its instance is let go.
func (p *plan) load(ctx context.Context, s *Scenario, visit func(*point.Point)) (err error) {
	defer context.AfterFunc(ctx, p.close)() // a cancelled study does not wait for the loading to end
	root := cmp.Or(s.root, &config.Node{Value: config.Table{}})
	p.sweep, err = readSweep(withOwnPolicies(root, p.loader.Own))
	if err != nil {
		return err
	}
	var needs [][]memory.Need
	for i := range p.sweep.points {
		if err := ctx.Err(); err != nil {
			return err
		}
		pt, err := p.point(i)
		if err != nil {
			return err
		}
		if pt.Exact && !p.loader.Env.Inspect { // a check of the inputs prepares no policy
			err = pt.CheckCases(ctx, p.workers, p.loader.Env.Note)
		}
		if err != nil {
			return p.sweep.atPoint(i, err)
		}
		if i == 0 {
			p.first = pt
		}
		needs = append(needs, pt.Needs)
		p.random = p.random || pt.Random()
		p.redrawn = p.redrawn || pt.Redrawn()
		described := pt.Describe()
		described.Values = p.sweep.valuesAsJSON(i)
		p.study.Points = append(p.study.Points, described)
		visit(pt)
	}
	p.applyDefaults()
	p.study.Swept = p.sweep.keys()
	describeProblem(p.study, p.first.Problem)
	p.fitWorkers(needs)
	return nil
}

func (p *plan) point(index int) (*point.Point, error) {
	pt, err := p.loader.Load(p.sweep.scenarioOf(index))
	if err != nil {
		return nil, p.sweep.atPoint(index, err)
	}
	return pt, nil
}

// withOwnPolicies adds to the scenario's list those of the user's own policies that it does not name.
// A sweep of policies overrides that list.
func withOwnPolicies(root *config.Node, own []catalogue.Policy) *config.Node {
	labels := slices.Clone(root.Get("policies").List())
	for _, policy := range own {
		if !slices.ContainsFunc(labels, func(n *config.Node) bool { return catalogue.NameOf(n.String()) == policy.Name }) {
			labels = append(labels, &config.Node{Value: policy.Name})
			root = root.With([]string{"policies"}, &config.Node{Value: labels})
		}
	}
	return root
}

// applyDefaults fills in the defaults that depend on all the points, and writes them into the scenario.
func (p *plan) applyDefaults() {
	replications := 1
	if p.random && p.first.Precision > 0 {
		replications = defaultMaxReplications
	} else if p.random {
		replications = defaultReplications
	}
	for i := range p.study.Points {
		p.study.Points[i].Replications = cmp.Or(p.study.Points[i].Replications, replications)
	}
	p.sweep.setDefault("replications", int64(replications))
	p.sweep.setDefault("seed", int64(1))
	process := p.first.Demand.Name
	if !slices.ContainsFunc(p.study.Points, func(pt store.Point) bool { return pt.Process != process }) {
		p.sweep.setDefault("arrivals.process", process)
	}
}

// describeProblem gives a study all that the store and the report know of its problem.
func describeProblem(s *store.Study, p *catalogue.Problem) {
	s.Problem, s.Minimize = p.Name, p.Minimize
	s.Figures, s.EventColumns, s.WholeColumns = []string{}, []string{}, []string{}
	s.Units = map[string]string{}
	for _, f := range p.Figures {
		s.Figures = append(s.Figures, f.Name)
		if f.Unit != "" {
			s.Units[f.Name] = f.Unit
		}
		if f.Headline {
			s.Headlines = append(s.Headlines, f.Name)
		}
	}
	for _, c := range p.EventColumns {
		s.EventColumns = append(s.EventColumns, c.Name)
		if c.Integer {
			s.WholeColumns = append(s.WholeColumns, c.Name)
		}
	}
	if paths := p.Paths; paths != nil {
		s.Paths = &store.Paths{Mover: paths.Mover, X: paths.X, Y: paths.Y, Served: string(paths.Served)}
	}
}

// fitWorkers lowers the number of workers until each point fits in memory.
func (p *plan) fitWorkers(needs [][]memory.Need) {
	limit, wanted, most := memory.Available(), p.workers, 0.0
	for i, need := range needs {
		busy := wanted
		if len(needs) == 1 { // a worker without a replication needs nothing
			busy = min(wanted, p.study.Points[i].Replications)
		}
		if fitting := limit.Workers(busy, need...); fitting < busy {
			p.workers = min(p.workers, fitting)
			most = max(most, memory.Sum(busy, need...))
		}
	}
	if p.workers < wanted {
		p.note("using %d of the %d workers, which changes no figure: all would need about %s of memory, but %v", p.workers, wanted, memory.Format(most), limit)
	}
}

func (p *plan) admitShards(shards int) error {
	total, exact := 0, true
	for _, pt := range p.study.Points {
		exact = exact && pt.Exact
		if pt.Precision > 0 && shards > 0 {
			return errors.New("precision cannot be used with shards, since none of them sees all the runs; give a number of replications")
		}
		total += pt.Replications
	}
	if shards > total && exact {
		return fmt.Errorf("%d shards are too many: an exact study is shared out by whole points, and this one has %d", shards, total)
	}
	if shards > total {
		return fmt.Errorf("%d shards are more than the study's %d replications", shards, total)
	}
	return nil
}
