package experiments

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/store"
)

// A job is one block of replications, on its way through a worker.
type job struct {
	point      *point
	start, end int
	traced     bool

	done  chan struct{}
	block store.Block
	err   error
}

// blockEnd fixes the blocks from the scenario alone. They start as single replications,
// so that a short study of a slow policy still uses every worker, and grow to some
// milliseconds of work.
func blockEnd(pt *point, start, total, trace int) int {
	size := int(min(1<<18/(max(pt.demand.Size, 1)*float64(len(pt.policies))), 1024))
	end := min(start+max(1, min(start/16, size)), total)
	if pt.precision > 0 {
		end = min(end, start-start%pt.minReplications+pt.minReplications)
	}
	if start < trace {
		end = min(end, trace)
	}
	return end
}

// A pool computes blocks in parallel, and hands them on in order.
type pool struct {
	plan  *plan
	dir   string         // for traces; "" for none
	spans [][]store.Span // what to compute of each point
	tally *tallies
	spare *runner // one that the first point has prepared already
}

// fillsGaps reports whether some span lies before runs that are tallied already.
func (p *pool) fillsGaps() bool {
	for point, spans := range p.spans {
		if len(spans) > 0 && spans[0].Start < p.tally.next(point) {
			return true
		}
	}
	return false
}

// run calls take for each block, in order of point and replication. So an error, too,
// is that of the earliest replication that has one.
func (p *pool) run(ctx context.Context, take func(*store.Block) error) error {
	ctx, cancel := context.WithCancel(ctx)
	work, ordered := make(chan *job, 2*p.plan.workers), make(chan *job, 4*p.plan.workers)
	var wg sync.WaitGroup
	var issueErr error
	wg.Go(func() { issueErr = p.issue(ctx, work, ordered) })
	for range p.plan.workers {
		w := &worker{runner: p.spare, tracer: store.NewTracer(p.plan.study, p.dir)}
		p.spare = nil
		wg.Go(func() {
			for j := range work {
				j.err = w.do(ctx, j)
				close(j.done)
			}
		})
	}
	var err error
	for j := range ordered {
		if <-j.done; err == nil && !p.tally.precise[j.point.index].Load() {
			if err = j.err; err == nil {
				err = take(&j.block)
			} else if ctx.Err() == nil {
				err = p.plan.atPoint(j.point.index, err)
			}
		}
		if j.block.Events.Release(); err != nil {
			cancel()
		}
	}
	cancel()
	wg.Wait()
	return cmp.Or(err, issueErr)
}

func (p *pool) issue(ctx context.Context, work, ordered chan<- *job) error {
	defer close(work)
	defer close(ordered)
	trace := p.plan.study.Trace
	if trace < 0 {
		trace = maxReplications
	}
	first := p.plan.first
	p.plan.first = nil
	for index, spans := range p.spans {
		pt := first
		if first = nil; index > 0 && ctx.Err() == nil && len(spans) > 0 {
			var err error
			if pt, err = p.plan.point(index); err != nil {
				return p.plan.atPoint(index, err)
			}
		}
		for _, span := range spans {
			for start := span.Start; start < span.End && !p.tally.precise[index].Load(); {
				if err := ctx.Err(); err != nil {
					return err
				}
				j := &job{point: pt, start: start, end: blockEnd(pt, start, span.End, trace), traced: start < trace, done: make(chan struct{})}
				start = j.end
				ordered <- j
				work <- j
			}
		}
	}
	return nil
}

type worker struct {
	runner *runner
	tracer *store.Tracer
}

func (w *worker) do(ctx context.Context, j *job) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	// After an error its policies may be in any state. The study may yet go on, if the point was precise without this block.
	defer func() {
		if err != nil {
			w.runner.leave()
			w.runner = nil
		}
	}()
	if w.runner == nil || w.runner.point != j.point {
		w.runner.leave()
		if w.runner, err = newRunner(j.point); err != nil {
			return err
		}
	}
	var tracer *store.Tracer
	if j.traced {
		tracer = w.tracer
	}
	j.block.Runs = slices.Grow(j.block.Runs, (j.end-j.start)*len(j.point.policies))
	for replication := j.start; replication < j.end && err == nil; replication++ {
		if err = ctx.Err(); err == nil {
			err = w.runner.replicate(replication, &j.block, tracer)
		}
	}
	var traceErr error
	j.block.Events, traceErr = w.tracer.Finish()
	return cmp.Or(err, traceErr)
}
