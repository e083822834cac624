package experiments

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/memory"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/store"
)

const (
	maxPoints           = 100_000
	maxReplications     = 1<<40 - 1
	defaultReplications = 1000
	// With a precision, the defaults are these.
	defaultMinReplications = 200
	defaultMaxReplications = 1_000_000
)

// A plan is a scenario of which every point has been checked.
type plan struct {
	root      *config.Node
	problem   *problem.Descriptor
	sweep     []axis
	env       *problem.Env
	study     *store.Study
	first     *point // kept from the check, so that the usual study loads once
	loaded    memo
	workers   int
	cancelled <-chan struct{} // closed when the study is cancelled
	random    bool            // two replications can differ
	own       []Policy
	sources   []string   // where each of the study's inputs can be read
	recording *recording // for the replay of an adversary, or nil
}

// An axis is a swept key with its values.
type axis struct {
	key    string
	values []*config.Node
}

// newPlan is loadPlan for a caller that never cancels.
func newPlan(s *Scenario, o Options) (*plan, error) { return loadPlan(context.Background(), s, o) }

// loadPlan loads and checks each point of a scenario.
func loadPlan(ctx context.Context, s *Scenario, o Options) (*plan, error) {
	p := blankPlan(ctx, s, o)
	if err := p.loadPoints(ctx, func(*point) {}); err != nil {
		p.env.Close()
		return nil, err
	}
	return p, nil
}

// blankPlan gives a plan that has loaded nothing yet. The caller closes its env.
func blankPlan(ctx context.Context, s *Scenario, o Options) *plan {
	p := &plan{
		own: o.Policies, root: s.root, env: &problem.Env{Note: o.Note, BuiltIn: studyTables},
		workers: cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), cancelled: ctx.Done(),
	}
	if o.Note == nil {
		p.env.Note = func(string) {}
	}
	if p.root == nil {
		p.root = &config.Node{Value: config.Table{}}
	}
	return p
}

// loadPoints loads and checks each point, and shows it to visit before its instance is let go.
func (p *plan) loadPoints(ctx context.Context, visit func(*point)) error {
	defer context.AfterFunc(ctx, p.env.Close)() // a cancelled study does not wait for the loading to end
	points, err := p.readSweep()
	if err != nil {
		return err
	}
	p.listOwn()
	p.study = &store.Study{Format: store.Format, Program: Version(), Inputs: []store.Input{}, Swept: []string{}}
	var needs [][]memory.Need
	for i := range points {
		if err := ctx.Err(); err != nil {
			return err
		}
		pt, err := p.point(i)
		if err != nil {
			return p.atPoint(i, err)
		}
		if i == 0 {
			p.first = pt
		}
		needs = append(needs, pt.needs)
		p.random = p.random || pt.random()
		p.study.Points = append(p.study.Points, pt.describe(p.values(i)))
		visit(pt)
	}
	p.settle()
	p.fitWorkers(needs)
	return nil
}

// listOwn adds the user's own policies to the scenario's list, which a sweep of policies overrides.
func (p *plan) listOwn() {
	labels := slices.Clone(config.Read(p.root, "").List("policies"))
	for _, own := range p.own {
		if !slices.ContainsFunc(labels, func(n *config.Node) bool { return n.String() == own.Name }) {
			labels = append(labels, &config.Node{Value: own.Name})
			p.root = p.root.With([]string{"policies"}, &config.Node{Value: labels})
		}
	}
}

// readSweep gives the number of points.
func (p *plan) readSweep() (int, error) {
	top, points := config.Read(p.root, ""), 1
	if top.Has("sweep") && !p.root.Get("sweep").IsTable() {
		return 0, top.Errorf("sweep", "must be a table of keys, each with a list of values")
	}
	keys := flatten("", p.root.Get("sweep"))
	s := config.Read(&config.Node{Value: keys}, "sweep")
	p.root = p.root.With([]string{"sweep"}, nil)
	for _, e := range keys {
		values := e.Node.List()
		switch head, _, _ := strings.Cut(e.Key, "."); {
		case head == "problem" || head == "sweep":
			return 0, s.Errorf(e.Key, "cannot be swept")
		case len(values) == 0:
			return 0, s.Errorf(e.Key, "needs at least one value")
		case slices.ContainsFunc(p.sweep, func(a axis) bool { return a.key == e.Key }):
			return 0, s.Errorf(e.Key, "is swept twice")
		}
		if points *= len(values); points > maxPoints {
			return 0, s.Errorf(e.Key, "the sweep has more than the limit of %d points", maxPoints)
		}
		p.sweep = append(p.sweep, axis{e.Key, values})
		// In this form, the stored scenario holds the very values that the points use.
		p.root = p.root.With([]string{"sweep", e.Key}, &config.Node{Origin: e.Node.Origin, Value: values})
	}
	return points, nil
}

// values gives a point's value on each axis. The last axis turns fastest.
func (p *plan) values(index int) []*config.Node {
	values := make([]*config.Node, len(p.sweep))
	for i, a := range slices.Backward(p.sweep) {
		values[i], index = a.values[index%len(a.values)], index/len(a.values)
	}
	return values
}

func (p *plan) tree(index int) *config.Node {
	tree := p.root.With([]string{"sweep"}, nil)
	for i, v := range p.values(index) {
		tree = tree.With(config.SplitKey(p.sweep[i].key), v)
	}
	return tree
}

func (p *plan) atPoint(index int, err error) error {
	if len(p.sweep) == 0 {
		return err
	}
	var where []string
	for i, v := range p.values(index) {
		where = append(where, p.sweep[i].key+" = "+v.String())
	}
	return fmt.Errorf("%w (at point %d, where %s)", err, index, strings.Join(where, ", "))
}

// settle fills in what depends on all the points, and writes the defaults into the scenario.
func (p *plan) settle() {
	replications := 1
	if p.random && p.first.precision > 0 {
		replications = defaultMaxReplications
	} else if p.random {
		replications = defaultReplications
	}
	for i := range p.study.Points {
		if pt := &p.study.Points[i]; pt.Replications == 0 {
			pt.Replications = replications
		}
	}
	for _, a := range p.sweep {
		p.study.Swept = append(p.study.Swept, a.key)
	}
	p.setDefault("replications", int64(replications))
	p.setDefault("seed", int64(1))
	if !slices.ContainsFunc(p.study.Points, func(pt store.Point) bool { return pt.Process != p.first.demand.Name }) {
		p.setDefault("arrivals.process", p.first.demand.Name)
	}
	d := p.problem
	p.study.Problem, p.study.Minimize = d.Name, d.Minimize
	p.study.Figures, p.study.EventColumns = append([]string{}, d.Figures...), append([]string{}, d.EventColumns...)
}

func (p *plan) admitShards(shards int) error {
	total := 0
	for _, pt := range p.study.Points {
		if total += pt.Replications; pt.Precision > 0 && shards > 0 {
			return errors.New("precision cannot be used with shards, since none of them sees all the runs; give a number of replications")
		}
	}
	if shards > total {
		return fmt.Errorf("%d shards are more than the study's %d replications", shards, total)
	}
	return nil
}

func (p *plan) setDefault(key string, value any) {
	if path := config.SplitKey(key); p.root.Get(path...) == nil && !slices.Contains(p.study.Swept, key) {
		p.root = p.root.With(path, &config.Node{Value: value})
	}
}

// A memo keeps the last few things that were loaded, since neighbouring points mostly share them.
type memo map[string]any

func remember[T any](m *memo, key any, load func() (T, error)) (T, error) {
	text, _ := json.Marshal(key) // keys are plain data
	if v, ok := (*m)[string(text)]; ok {
		return v.(T), nil
	}
	if len(*m) > 0 && memoryIsShort() { // make room: what is loaded takes the place of its like
		maps.DeleteFunc(*m, func(_ string, v any) bool {
			_, alike := v.(T)
			return alike
		})
	}
	v, err := load()
	if err == nil {
		if len(*m) >= 8 || *m == nil {
			*m = memo{}
		}
		(*m)[string(text)] = v
	}
	return v, err
}
