package report

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/metrics"
)

// A comparison sets each policy's run beside the solution in hindsight, in one kind of picture.
type comparison struct {
	title, help string
	panels      []*plot
	// player is nil for a picture that stands still.
	player *player
}

// A player runs from 0 to End. Its fields are for the page.
type player struct {
	End string
	// Steps says that it goes from one request to the next, and not through time.
	Steps bool
	// Unit follows a time. Tail, if set, is for how long the path behind a mover shows.
	Unit, Tail string
}

// A side is a policy's run, or the solution in hindsight that it is compared with.
type side struct {
	*series
	isHindsight bool
}

func (s side) events() *trace {
	if s.isHindsight {
		return s.hindsight
	}
	return s.trace
}

// rival is the solution that a policy's losses are marked against, or nil.
func (s side) rival() *trace {
	if s.isHindsight {
		return nil
	}
	return s.hindsight
}

// sharesHindsight is false where an adversary gave each policy its own requests.
func (p *point) sharesHindsight() bool {
	traced := p.traced()
	return !slices.ContainsFunc(traced, func(s *series) bool { return s.hindsight != traced[0].hindsight })
}

// panels draws each policy, and each solution in hindsight once.
func (r *Report) panels(p *point, name string, draw func(*plot, side)) (panels []*plot) {
	traced := p.traced()
	shared := p.sharesHindsight()
	for i, s := range traced {
		c := r.newPlot(p, name, fmt.Sprintf("%s: %s %.6g in replication %d", s.Policy, r.valueNoun(), s.run.Value, r.replication))
		c.Name += fmt.Sprint("-", s.style)
		c.policy = s.Policy
		draw(c, side{s, false})
		panels = append(panels, c)
		if s.hindsight == nil || shared && i < len(traced)-1 {
			continue
		}
		c = r.newPlot(p, name, r.hindsightTitle(s))
		if !shared {
			c.Name += fmt.Sprint("-", s.style)
			c.Title += ", on the requests that " + s.Policy + " met"
			c.policy = s.Policy
		}
		c.Name += "-hindsight"
		draw(c, side{s, true})
		panels = append(panels, c)
	}
	return panels
}

// hindsightTitle calls a solution optimal only if it is proven so.
func (r *Report) hindsightTitle(s *series) string {
	if s.run.Kind == metrics.Optimum {
		return fmt.Sprintf("The optimum in hindsight: %s %.6g", r.valueNoun(), s.run.Feasible)
	}
	return fmt.Sprintf("The best solution found in hindsight: %s %.6g (the bound is %.6g)", r.valueNoun(), s.run.Feasible, s.run.Benchmark)
}

// dropUntrueTraces keeps a picture from showing less than its title says.
func (p *point) dropUntrueTraces() {
	for _, s := range p.traced() {
		if s.hindsight != nil && !s.hindsight.sumsTo(s.run.Feasible) {
			s.hindsight = nil
		}
		if !s.trace.sumsTo(s.run.Value) {
			p.lacks("The run of %s is not drawn, since its events do not sum to its value.", s.Policy)
			s.trace = nil
		}
	}
}

// compare draws a point's run in every picture that suits it, and says why something is missing.
func (r *Report) compare(p *point) {
	traced := p.traced()
	switch {
	case len(traced) > 0:
	case p.missing != nil:
		return
	case r.study.Points[p.index].Exact:
		p.lacks("An exact study stores no events. To see a run, make the study again without --exact.")
		return
	default:
		p.lacks("No events of replication %d are stored, so no run is drawn. %s stores them with --trace 1.", r.replication, program.Hint("run"))
		return
	}
	first := traced[0]
	if first.backdrop.allNodes+first.backdrop.allBidders > 0 && !r.study.Minimize && slices.ContainsFunc(p.traces(), (*trace).hidesAssignments) {
		p.lacks("The instance is not drawn, since the problem's events do not say who served a request. That takes events of the kind assign.")
	} else {
		p.comparisons = []*comparison{r.compareSpending(p), r.compareOnGraph(p)}
	}
	p.comparisons = slices.DeleteFunc(append(p.comparisons, r.comparePaths(p)), func(c *comparison) bool { return c == nil })
	if failure := first.backdrop.failure; failure != "" {
		p.lacks("The instance is not drawn, since it could not be loaded: %s", failure)
	}
	switch {
	case first.hindsight != nil || first.run.Kind == metrics.None:
	case r.study.Points[p.index].Deterministic == nil:
		p.lacks("This folder is from before solutions in hindsight were stored. %s makes one that has them.", program.Hint("replay"))
	default:
		p.lacks("The benchmark here comes with no solution in hindsight, so none is drawn.")
	}
}

func (p *point) lacks(format string, args ...any) {
	p.missing = append(p.missing, fmt.Sprintf(format, args...))
}

// loser is the policy that does worst in the run that is drawn, or nil if none is drawn.
func (r *Report) loser(all []*series) (worst *series) {
	score := func(s *series) float64 {
		if ratio := s.run.Value / s.run.Benchmark; finite(ratio) && s.run.Benchmark > 0 {
			return ratio
		}
		return s.run.Value
	}
	for _, s := range all {
		if s.trace != nil && (worst == nil || r.better(score(worst), score(s))) {
			worst = s
		}
	}
	return worst
}

const lostKey = "lost, though hindsight serves it"
