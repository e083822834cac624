package experiments

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/sim/online"
)

const savedScenario = "scenario.toml"

// An instanceSaver writes one replication's instances into the folder of its replay.
type instanceSaver struct {
	folder      string
	study       *store.Study
	plan        *plan
	replication int
	own         []Policy
	note        func(string)
}

// saveInstances writes the instance of each point that is redrawn, with a scenario that runs it.
func saveInstances(ctx context.Context, o Options, replication int) error {
	s, err := newInstanceSaver(ctx, o, replication)
	if err != nil {
		return err
	}
	defer s.plan.close()
	var saved []string
	for i := range s.study.Points {
		pt, err := s.plan.point(i)
		if err != nil {
			return err
		}
		if !pt.Redrawn() {
			continue
		}
		dir := filepath.Join(s.folder, "instance")
		if len(s.study.Swept) > 0 {
			dir = filepath.Join(dir, fmt.Sprint("point-", i))
		}
		err = s.save(ctx, pt, s.plan.sweep.scenarioOf(i), dir)
		if refusal, refused := errors.AsType[unsaved](err); refused {
			s.note(s.plan.sweep.atPoint(i, refusal).Error())
		} else if err != nil {
			return fmt.Errorf("cannot write the instance: %w", err)
		} else {
			saved = append(saved, dir)
		}
	}
	s.tell(saved)
	return nil
}

func newInstanceSaver(ctx context.Context, o Options, replication int) (*instanceSaver, error) {
	study, scenario, err := openStudy(o.Out)
	if err != nil {
		return nil, err
	}
	scenario.stored = true
	s := &instanceSaver{folder: o.Out, study: study, replication: replication, own: o.Policies, note: o.Note}
	if s.note == nil {
		s.note = func(string) {}
	}
	s.plan, err = loadPlan(ctx, scenario, Options{Policies: o.Policies}) // the replay has given its notes
	return s, err
}

func (s *instanceSaver) tell(saved []string) {
	if len(saved) == 0 {
		return
	}
	where := saved[0]
	if len(saved) > 1 {
		where += ", and those of the other points lie beside it"
	}
	s.note(fmt.Sprintf("the instance of replication %d is in %s; '%s' on the %s there runs it again", s.replication, where, program.Hint("run"), savedScenario))
}

// unsaved says why an instance has no files that would run it. The replay itself is sound.
type unsaved struct{ error }

// save writes a point's instance and requests into dir.
func (s *instanceSaver) save(ctx context.Context, pt *point.Point, scenario *config.Node, dir string) error {
	if pt.Problem.Save == nil {
		return unsaved{fmt.Errorf("the instance is redrawn, but is not written out, since the problem %s has no Save", pt.Problem.Name)}
	}
	instance, requests, err := pt.Replication(s.replication)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	out := input.NewOutput(dir)
	refusal := fault.Guard(func() error { return pt.Problem.Save(instance, (*online.Output)(out)) })
	section, err := out.Close()
	if refusal != nil {
		_ = os.RemoveAll(dir) // part of an instance would mislead
		return unsaved{fmt.Errorf("the instance is redrawn, but is not written out: %w", refusal)}
	}
	if err != nil {
		return err
	}
	log, err := saveRequests(pt, requests, dir)
	if err != nil {
		return err
	}
	scenario = s.withStoredInputs(scenario, dir).With([]string{"instance"}, section)
	for _, key := range []string{"about", "replications", "precision", "min_replications"} {
		scenario = scenario.With([]string{key}, nil)
	}
	// The same process and seed are best, since they keep the policies' forecast.
	drawn, remark := scenario, "Each run has the same requests, which arrivals.csv lists."
	if pt.Demand.Model != arrivals.ModelOblivious || len(requests.Marks) > 0 || pt.Traits.RandomOutcomes {
		drawn = scenario.With([]string{"replications"}, &config.Node{Value: int64(s.replication + 1)})
		remark = "The last replication here is that one. arrivals.csv lists its requests."
	}
	err = s.writeScenario(ctx, dir, drawn, remark, requests)
	if _, differs := errors.AsType[unsaved](err); !differs {
		return err
	}
	logged := scenario.With([]string{"arrivals"}, log)
	return s.writeScenario(ctx, dir, logged, "The requests come from arrivals.csv, so a policy gets no forecast from their process.", requests)
}

// saveRequests writes a log, and gives the [arrivals] that replays it.
func saveRequests(pt *point.Point, requests online.Sequence, dir string) (*config.Node, error) {
	out, columns := input.NewOutput(dir), []string{"time", "type"}
	for _, mark := range pt.Problem.Marks {
		columns = append(columns, mark.Name)
	}
	addRow := out.Table("arrivals", columns...)
	for k, typ := range requests.Types {
		cells := []any{requests.Times[k], pt.Demand.TypeNames[typ]}
		for _, marks := range requests.Marks {
			cells = append(cells, marks[k])
		}
		addRow(cells...)
	}
	out.Key("process", "replay")
	out.Key("horizon", pt.Demand.Forecast.Horizon())
	section, err := out.Close()
	return section.With([]string{"file"}, section.Get("arrivals")).With([]string{"arrivals"}, nil), err
}

// withStoredInputs names the folder's copies of logs and histories as they are found from dir.
func (s *instanceSaver) withStoredInputs(scenario *config.Node, dir string) *config.Node {
	up, _ := filepath.Rel(dir, s.folder) // dir lies inside
	paths := map[*config.Node]string{}
	var visit func(*config.Node)
	visit = func(n *config.Node) {
		for _, e := range n.Table() {
			visit(e.Node)
		}
		if slices.ContainsFunc(s.study.Inputs, func(in store.Input) bool { return n.Value == in.Stored }) {
			paths[n] = filepath.ToSlash(filepath.Join(up, n.String()))
		}
	}
	visit(scenario)
	return scenario.Replace(paths)
}

// writeScenario writes a scenario, and checks that it loads and gives the replication's requests. If not, it leaves none.
func (s *instanceSaver) writeScenario(ctx context.Context, dir string, scenario *config.Node, remark string, want online.Sequence) error {
	path := filepath.Join(dir, savedScenario)
	text := fmt.Sprintf("# The instance of replication %d.\n# %s\n%s", s.replication, remark, scenario.TOML())
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		return err
	}
	err := s.checkRequests(ctx, path, want)
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	if err := os.Remove(path); err != nil {
		return err
	}
	return unsaved{fmt.Errorf("the instance's tables are in %s, but no scenario can run them: %w", dir, err)}
}

func (s *instanceSaver) checkRequests(ctx context.Context, path string, want online.Sequence) error {
	scenario, err := Load(path)
	if err != nil {
		return err
	}
	p, err := loadPlan(ctx, scenario, Options{Policies: s.own})
	if err != nil {
		return err
	}
	defer p.close()
	_, got, err := p.first.Replication(s.replication)
	if err != nil {
		return err
	}
	if !slices.Equal(got.Times, want.Times) || !slices.Equal(got.Types, want.Types) || !slices.EqualFunc(got.Marks, want.Marks, slices.Equal) {
		return errors.New("they give other requests")
	}
	return nil
}
