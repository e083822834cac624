package report

import (
	"context"
	"slices"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

type rowKey struct {
	point  int
	policy string
}

// A gatherer streams a folder's tables into the series.
type gatherer struct {
	*Report
	ctx    context.Context
	series map[rowKey]*series
}

func (r *Report) gather(ctx context.Context) error {
	g := gatherer{Report: r, ctx: ctx, series: map[rowKey]*series{}}
	for _, p := range r.points {
		for _, s := range p.series {
			g.series[rowKey{p.index, s.Policy}] = s
		}
	}
	if r.summary.Worst != nil {
		return g.readWorst(r.summary.Worst)
	}
	r.replication = r.study.First
	if err := g.readRuns(r.dir, r.study, g.addScore, g.keepIfDrawn); err != nil {
		return err
	}
	return g.readTraces(r.dir, r.study)
}

// readWorst takes the scores from the search's result, and the run to draw from its traced sample.
func (g gatherer) readWorst(w *Worst) error {
	if err := g.readRuns(g.dir, g.study, g.addScore); err != nil {
		return err
	}
	traced, err := store.ReadStudy(w.Traced)
	if err != nil {
		return err
	}
	g.replication = w.Replication
	if err := g.readRuns(w.Traced, traced, g.keepIfDrawn); err != nil {
		return err
	}
	return g.readTraces(w.Traced, traced)
}

func eachPart(dir, table string, read func(path string) error) error {
	paths, err := store.PartsOf(dir, table)
	for i := 0; err == nil && i < len(paths); i++ {
		err = read(paths[i])
	}
	return err
}

func (g gatherer) readRuns(dir string, study *store.Study, uses ...func(*metrics.Run)) error {
	return eachPart(dir, "runs", func(path string) error {
		return study.ReadRuns(path, func(run *metrics.Run) error {
			for _, use := range uses {
				use(run)
			}
			return g.ctx.Err()
		})
	})
}

func (g gatherer) addScore(run *metrics.Run) {
	s := g.series[rowKey{run.Point, run.Policy}]
	switch {
	case s == nil:
	case s.BenchmarkKind == metrics.None:
		s.scores.add(run.Value)
	default:
		s.scores.add(run.Value / run.Benchmark)
	}
}

func (g gatherer) keepIfDrawn(run *metrics.Run) {
	if s := g.series[rowKey{run.Point, run.Policy}]; s != nil && run.Replication == g.replication {
		s.run = new(*run)
	}
}

// readTraces reads the events of the replication that is drawn, and then those of hindsight.
func (g gatherer) readTraces(dir string, study *store.Study) error {
	var points []int
	for _, p := range g.points {
		points = append(points, p.index)
	}
	read := func(table string, traceOf func(*store.Event) *trace) error {
		return eachPart(dir, table, func(path string) error {
			return study.ReadTrace(path, points, g.replication, func(e *store.Event) error {
				if t := traceOf(e); t != nil {
					t.add(e)
				}
				return g.ctx.Err()
			})
		})
	}
	if err := read("events", func(e *store.Event) *trace { return g.policyTrace(study, e) }); err != nil {
		return err
	}
	return read("hindsight", g.hindsightTrace)
}

func (g gatherer) policyTrace(study *store.Study, e *store.Event) *trace {
	s := g.series[rowKey{e.Point, e.Policy}]
	if s == nil || s.run == nil {
		return nil
	}
	if s.trace == nil {
		ownRequests := study.Points[e.Point].Adaptive && study.ArrivalsOf == ""
		s.backdrop = g.backdropOf(s, ownRequests)
		s.trace = g.newTrace(s.backdrop)
	}
	return s.trace
}

// hindsightTrace gives the solution to the policy that the event names, or else to all of its point.
func (g gatherer) hindsightTrace(e *store.Event) *trace {
	var sharing []*series
	if s := g.series[rowKey{e.Point, e.Policy}]; s != nil {
		sharing = []*series{s}
	} else if e.Policy == store.HindsightPolicy {
		sharing = g.pointAt(e.Point).series
	}
	at := slices.IndexFunc(sharing, func(s *series) bool { return s.trace != nil })
	if at < 0 {
		return nil
	}
	if sharing[at].hindsight == nil {
		shared := g.newTrace(sharing[at].backdrop)
		for _, s := range sharing {
			s.hindsight = shared
		}
	}
	return sharing[at].hindsight
}

func (r *Report) pointAt(index int) *point {
	return r.points[slices.IndexFunc(r.points, func(p *point) bool { return p.index == index })]
}

func (g gatherer) newTrace(b *backdrop) *trace {
	t := &trace{backdrop: b}
	if paths := g.study.Paths; paths != nil {
		t.motion = newMotion(paths.Served, len(g.series)+len(g.points))
	}
	return t
}
