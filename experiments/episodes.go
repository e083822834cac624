package experiments

import (
	"context"
	"errors"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/internal/system/child"
)

func init() {
	point.ServeEpisodes = func(ctx context.Context, s any) error { return serveEpisodes(ctx, s.(*Scenario)) }
}

// learner names the policy that the parent's actions make up.
const learner = "learner"

// serveEpisodes asks the parent where to start, and plays from there until the parent stops it to start elsewhere.
// python/hindsight_sim/_episodes.py is the other end.
func serveEpisodes(ctx context.Context, s *Scenario) error {
	root, err := episodeScenario(*s)
	if err != nil {
		return badInput(err)
	}
	notes := []string{}
	program := child.ParentOf(ctx).Program(learner)
	p := blankPlan(Options{
		Policies: []Policy{{Name: learner, program: program}},
		Note:     func(line string) { notes = append(notes, line) },
	})
	defer p.close()
	control := program.NewSession(nil).NewGroup(false).NewLane()
	for {
		var start struct {
			Seed         *int64 // nil keeps the last
			Replications []int  // the first of each lane
		}
		if err := control.AskInto(map[string]any{"event": "start"}, &start); err != nil {
			return err
		}
		if start.Seed != nil {
			root = root.With([]string{"seed"}, &config.Node{Value: *start.Seed})
		}
		pt, err := loadEpisodes(p.loader, root, len(start.Replications))
		if err != nil {
			return badInput(err)
		}
		loaded := pt.DescribeEpisodes()
		loaded["event"], loaded["notes"] = "loaded", notes
		if err := control.AskInto(loaded, new(struct{})); err != nil {
			return err
		}
		notes = notes[:0]
		if err := pt.PlayEpisodes(ctx, start.Replications); err != nil {
			return err
		}
	}
}

// episodeScenario puts the learner in the place of the policies, and drops the keys that belong to a study.
func episodeScenario(s Scenario) (*config.Node, error) {
	s.Set("policies", `["`+learner+`"]`)
	for _, key := range []string{"policy", "replications", "precision", "min_replications", "exact"} {
		s.set([]string{key}, nil)
	}
	top := config.Read(s.root, "")
	if err := point.CheckEpisodeProblem(s.root.Get("problem").String()); err != nil {
		return nil, top.Errorf("problem", "%w", err)
	}
	swept, err := readSweep(s.root)
	if err != nil {
		return nil, err
	}
	if keys := swept.keys(); len(keys) > 0 {
		return nil, top.Errorf("sweep", "an environment plays one scenario; give one value for %s", strings.Join(keys, ", "))
	}
	return swept.scenarioOf(0), nil
}

func loadEpisodes(loader *point.Loader, root *config.Node, lanes int) (*point.Point, error) {
	pt, err := loader.Load(root)
	if err != nil {
		return nil, err
	}
	if pt.Game != nil {
		return nil, errors.New("arrivals.adversary: an environment needs its types beforehand, but an adversary makes them up; choose an arrival process")
	}
	return pt, pt.CheckLanes(lanes)
}
