package experiments

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/demand"
	"github.com/hindsight/hindsight/internal/memory"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/store"
	"github.com/hindsight/hindsight/internal/table"
	"github.com/hindsight/hindsight/sim"
)

// A point is one combination of the sweep, loaded and ready to run.
type point struct {
	index           int
	seed            uint64
	replications    int // or 0 for the default
	precision       float64
	minReplications int
	keepLP          bool // the scenario asks for the LP as the benchmark
	source          problem.Source
	instance        problem.Instance // that of replication 0
	traits          problem.Traits
	demand          *demand.Demand
	policies        []policy
	needs           []memory.Need // of the instance and of the arrivals
	shared          problem.Shared
	workers         int
	cancelled       <-chan struct{} // closed when the study is cancelled
	recording       *recording

	// benchmark is computed once, where it cannot change between replications.
	benchmark struct {
		sync.Once
		problem.Benchmark
		err error
	}
}

func (p *plan) point(index int) (*point, error) {
	top := config.Read(p.tree(index), "")
	name := top.String("problem", "")
	top.String("about", "")
	labels := top.List("policies")
	pt := &point{
		index:        index,
		workers:      p.workers,
		cancelled:    p.cancelled,
		recording:    p.recording,
		seed:         uint64(top.Int("seed", 1, 0, math.MaxInt64)),
		replications: top.Int("replications", 0, 1, maxReplications),
	}
	pt.keepLP = top.Choice("benchmark", "auto", "auto", "lp") == "lp"
	pt.precision = top.Float("precision", 0, config.Positive)
	if pt.minReplications = top.Int("min_replications", defaultMinReplications, 30, maxReplications); pt.precision == 0 {
		if pt.minReplications = 0; top.Has("min_replications") {
			top.Fail("min_replications", "it needs a precision")
		}
	}
	for _, key := range []string{"instance", "arrivals", "sweep"} {
		if n := top.Node(key); n != nil && !n.IsTable() {
			top.Fail(key, "must be a table of keys, not %q", n)
		}
	}
	err := top.Close()
	if err != nil {
		return nil, err
	}
	if p.problem, err = findProblem(name); err != nil {
		return nil, top.Errorf("problem", "%w", err)
	}
	if pt.keepLP && !p.problem.HasLP {
		return nil, top.Errorf("benchmark", "%s has no LP to use as its benchmark", name)
	}
	if len(labels) > 0 || !p.env.Inspect { // files can be checked before a policy is chosen
		if pt.policies, err = p.choose(labels); err != nil {
			return nil, top.Errorf("policies", "%w", err)
		}
	}
	for err = table.ErrAgain; errors.Is(err, table.ErrAgain); {
		err = p.load(pt, top)
	}
	if err != nil {
		return nil, err
	}
	for _, policy := range pt.policies {
		if policy.Fits != nil {
			if err := policy.Fits(pt.conditions(pt.instance)); err != nil {
				return nil, fmt.Errorf("policy %q does not fit this scenario: %w", policy.label, err)
			}
		}
	}
	return pt, nil
}

type loaded struct {
	source   problem.Source
	instance problem.Instance
	need     memory.Need
}

// load gives the point its instance and its arrivals.
func (p *plan) load(pt *point, top *config.Section) error {
	section := config.Read(top.Node("arrivals"), "arrivals")
	spec := demand.Read(section, p.env, p.problem.Adversaries)
	if err := section.Close(); err != nil {
		return err
	}
	p.env.EveryTypeArrives = spec.EveryTypeArrives()
	instanceKey := []any{top.Node("instance"), pt.seed}
	if top.Node("instance").Get("family") == nil {
		instanceKey[1] = nil
	}
	var err error
	if top.Has("instance") || spec.Adversary == nil {
		in, err := remember(&p.loaded, instanceKey, func() (l loaded, err error) {
			l.source, l.need, err = p.loadSource(top.Node("instance"))
			if err == nil {
				l.instance, err = l.source.Draw(instanceRand(pt.seed, 0))
			}
			return l, err
		})
		if err != nil {
			return err
		}
		pt.source, pt.instance = in.source, in.instance
		spec.InstanceNeed = in.need
	}
	if spec.Adversary != nil {
		if pt.source.Redraw {
			return section.Errorf("adversary", "it makes up the requests, so the family cannot be redrawn")
		}
		if pt.instance, err = spec.Adversary(pt.instance); err != nil {
			return section.Errorf("adversary", "%w", err)
		}
	}
	pt.traits = pt.instance.Traits()
	spec.PolicyBytes = pt.policyBytes()
	pt.demand, err = remember(&p.loaded, append(instanceKey, top.Node("arrivals"), spec.PolicyBytes), func() (*demand.Demand, error) {
		return spec.Build(pt.instance)
	})
	if err != nil {
		return err
	}
	pt.needs = []memory.Need{spec.InstanceNeed, pt.demand.Need, pt.adversaryNeed(section)}
	err = memory.Available().Check(pt.needs...)
	if err != nil || pt.traits.Admit == nil {
		return err
	}
	return pt.traits.Admit(pt.firstArrivals())
}

func (pt *point) firstArrivals() arrivals.Sequence {
	return pt.demand.Process.Draw(rand.New(sim.NewStream(pt.seed, 0, "arrivals")), new(arrivals.Buffer))
}

func instanceRand(seed uint64, replication int) *rand.Rand {
	return rand.New(sim.NewStream(seed, uint64(replication), "instance"))
}

func (pt *point) conditions(in problem.Instance) *problem.Conditions {
	return &problem.Conditions{Instance: in, TypeNames: pt.demand.TypeNames, Size: pt.demand.Size, Forecast: &pt.demand.Forecast, Model: pt.demand.Model, TrueForecast: pt.demand.TrueForecast, KeepLP: pt.keepLP}
}

func (pt *point) adaptive() bool { return pt.demand.Model == problem.Adaptive }

// random reports whether two replications can differ.
func (pt *point) random() bool {
	return slices.ContainsFunc(pt.policies, pt.randomFor)
}

// randomFor reports whether two runs of a policy can differ.
func (pt *point) randomFor(p policy) bool {
	randomArrivals := pt.demand.Model != problem.Oblivious && !pt.adaptive()
	return p.Random || randomArrivals || pt.source.Redraw || pt.traits.Drawn
}

// sameBenchmark reports whether all replications have one benchmark.
func (pt *point) sameBenchmark() bool {
	m := pt.demand.Model
	return !pt.source.Redraw && (m == problem.Oblivious || m.SameRequests() && pt.traits.OrderFree)
}

func (pt *point) describe(values []*config.Node) store.Point {
	d := store.Point{
		Values: []json.RawMessage{}, Replications: pt.replications, Process: pt.demand.Name,
		Precision: pt.precision, MinReplications: pt.minReplications,
		Drawn: pt.traits.Drawn, Adaptive: pt.adaptive(), Facts: slices.Clone(pt.traits.Facts), Deterministic: []string{},
	}
	if pt.source.Redraw {
		for i := range d.Facts {
			d.Facts[i] += " in replication 0"
		}
	}
	for _, v := range values {
		text, _ := v.MarshalJSON() // every node has a JSON form
		d.Values = append(d.Values, text)
	}
	for _, policy := range pt.policies {
		d.Policies = append(d.Policies, policy.label)
		if !pt.randomFor(policy) {
			d.Deterministic = append(d.Deterministic, policy.label)
		}
		if policy.Remark != nil {
			if remark := policy.Remark(pt.conditions(pt.instance)); remark != "" {
				d.Facts = append(d.Facts, policy.label+": "+remark)
			}
		}
	}
	return d
}
