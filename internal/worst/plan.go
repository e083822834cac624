package worst

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/point"
)

// A plan says how much work each stage gets.
type plan struct {
	quick, middle, fine precision
	chains, steps       int
	finalists, descent  int
	slow                bool    // a policy is external
	planWork            float64 // of the policies that sample a plan for each candidate
}

// Work is counted in runs of a small instance, and not in seconds, so that a seed gives one answer on every machine.
const (
	wholeWork    = 30_000_000 // of the chains, at an effort of 1
	loadWork     = 250        // what it costs to load a candidate and prepare for it
	externalWork = 500        // a run of an external policy
	solveWork    = 8          // a sequence's benchmark, where each run has its own
	pilots       = 40
	pilotSamples = 10 // one might have no arrivals
)

// newSearch takes the first space in which most instances suit the scenario, and plans from what those cost.
func newSearch(ctx context.Context, o *Options) (*search, error) {
	spaces, err := o.spaces()
	if err != nil {
		return nil, Refusal{err}
	}
	var all []*layout
	for _, space := range spaces {
		all = append(all, layouts(space, o.Size)...)
	}
	var best *search
	var suiting []*candidate
	var why error
	for i, l := range all {
		s := &search{judge: &judge{Options: o, ctx: ctx, bound: l.WhyBoundCounts != ""}, layout: l}
		tried, reason, err := s.tryPilots()
		if err != nil {
			return nil, err
		}
		why = cmp.Or(why, reason)
		if i == 1 && all[0].listsTypes && reason != nil && reason.Error() != why.Error() {
			why = fmt.Errorf("with a table of types, %w; without one, %w", why, reason)
		}
		if len(tried) > len(suiting) {
			best, suiting = s, tried
		}
		if len(suiting) > pilots*3/4 {
			break
		}
	}
	if best == nil {
		return nil, Refusal{why}
	}
	return best, best.makePlan(suiting)
}

// tryPilots gives the random candidates that have a score, and why the first that has none does not.
// If many are refused, it also keeps a reason for that.
func (s *search) tryPilots() (suiting []*candidate, why, err error) {
	r := s.stream("pilot", 0)
	var refusals []error
	for tried := 0; tried < pilots || len(suiting) == 0 && tried < 50*pilots; tried++ {
		c := s.random(r)
		score, err := s.scoreAfresh(c, precision{samples: pilotSamples})
		if err != nil {
			return nil, nil, err
		}
		why = cmp.Or(why, score.why)
		if score.why == nil {
			suiting = append(suiting, c)
		} else if score.refused {
			refusals = append(refusals, score.why)
		}
	}
	if len(refusals) > pilots/4 {
		s.oftenRefused = refusals[0]
	}
	return suiting, why, nil
}

func (s *search) makePlan(suiting []*candidate) error {
	pt, err := s.load(suiting[0].instance())
	if err != nil {
		return err
	}
	s.slow = slices.ContainsFunc(pt.Policies, func(p point.Policy) bool { return p.IsExternal() })
	for _, p := range pt.Policies {
		s.planWork += float64(p.Samples())
	}
	s.quick, s.middle, s.fine = precision{1000, 600}, precision{20_000, 10_000}, precision{1_000_000, 100_000}
	runWork := 1.0
	if s.slow {
		runWork = externalWork
		if err := s.planForExternal(suiting); err != nil {
			return err
		}
	}
	if !pt.SameBenchmark() && !s.slow {
		runWork += solveWork
		s.quick, s.middle, s.fine = precision{300, 200}, precision{5000, 3000}, precision{200_000, 30_000}
	}
	quickWork, err := s.meanWork(suiting, s.quick, runWork)
	if err != nil {
		return err
	}
	middleWork, err := s.meanWork(suiting[:min(len(suiting), 5)], s.middle, runWork)
	if err != nil {
		return err
	}
	candidates := s.Effort * wholeWork / quickWork
	s.steps = int(max(20, min(2500, 3*math.Sqrt(candidates), candidates)))
	s.chains = int(max(1, candidates/float64(s.steps)))
	s.finalists = 8
	s.descent = int(max(5, min(5000, s.Effort*wholeWork/2/middleWork/float64(s.finalists))))
	return nil
}

func (s *search) meanWork(candidates []*candidate, p precision, runWork float64) (float64, error) {
	work := 0.0
	for _, c := range candidates {
		score, err := s.score(c, p)
		if err != nil {
			return 0, err
		}
		work += loadWork + s.planWork + runWork*float64(score.runs)
	}
	return work / float64(len(candidates)), nil
}

// planForExternal finds out whether a child's decisions depend on its seed. If so, it cannot be enumerated.
func (s *search) planForExternal(suiting []*candidate) error {
	s.quick, s.middle, s.fine = precision{30, 20}, precision{300, 200}, precision{3000, 2000}
	for _, c := range suiting {
		pt, err := s.load(c.instance())
		if err != nil {
			return err
		}
		err = pt.CheckEnumerable(s.ctx)
		if cannotEnumerate(err) {
			s.quick.cases, s.middle.cases, s.fine.cases = 0, 0, 0
			return nil
		}
		if err != nil {
			return &Failure{c.instance(), err}
		}
	}
	return nil
}
