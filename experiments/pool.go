package experiments

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/sim/online"
)

// A job is one block of replications, on its way through a worker.
type job struct {
	point      *point.Point
	index      int // of the point
	start, end int
	traced     bool

	done  chan struct{}
	block store.Block
	err   error
}

// blockEnd fixes the blocks from the scenario alone. They start as single replications,
// so that a short study of a slow policy still uses every worker, and grow to some
// milliseconds of work. Where a policy plays in lockstep, a block has a replication for each lane.
func blockEnd(pt *point.Point, start, total, trace int) int {
	size := int(min(1<<18/(max(pt.Demand.Size, 1)*float64(len(pt.Policies))), 1024))
	end := min(start+max(1, min(start/16, size)), total)
	if lanes := pt.Lanes(); lanes > 1 {
		end = min(start+lanes, total)
	}
	if pt.Precision > 0 {
		end = min(end, start-start%pt.MinReplications+pt.MinReplications)
	}
	if start < trace {
		end = min(end, trace)
	}
	return end
}

// A pool computes blocks in parallel, and hands them on in order.
type pool struct {
	plan     *plan
	dir      string         // for traces; "" for none
	spans    [][]store.Span // what to compute of each point
	tally    *tallies
	spare    *point.Runner // one that the first point has prepared already
	recorded *recording    // for the replay of an adversary, or nil
}

// close removes the copies of the inputs that were streams.
func (p *pool) close() { p.plan.close() }

func (p *pool) newRunner(ctx context.Context, pt *point.Point, index int) (*point.Runner, error) {
	o := point.RunnerOptions{Context: ctx, Index: index, Workers: p.plan.workers}
	if p.recorded != nil {
		o.Recorded = func(replication int) ([]online.Generated, online.Benchmark, error) {
			return p.recorded.get(store.Key{Point: index, Replication: replication})
		}
	}
	return point.NewRunner(pt, o)
}

// fillsGaps reports whether some span lies before runs that are tallied already.
func (p *pool) fillsGaps() bool {
	for index, spans := range p.spans {
		if len(spans) > 0 && spans[0].Start < p.tally.next(index) {
			return true
		}
	}
	return false
}

// run calls take for each block, in order of point and replication. So an error, too,
// is that of the earliest replication that has one. Once ctx is cancelled, it leaves
// behind any worker that does not stop in time.
func (p *pool) run(ctx context.Context, take func(*store.Block) error) error {
	giveUp, release := afterGrace(ctx)
	defer release()
	working, stopWork := context.WithCancel(ctx)
	defer stopWork()

	work, ordered := make(chan *job, 2*p.plan.workers), make(chan *job, 4*p.plan.workers)
	issued := make(chan error, 1)
	var wg sync.WaitGroup
	wg.Go(func() {
		issued <- p.issue(working, work, ordered)
		close(work)
		close(ordered)
	})
	var tracers []*tracer
	for range p.plan.workers {
		w := &worker{pool: p, runner: p.spare, tracer: newTracer(p.plan.study, p.dir)}
		p.spare = nil
		tracers = append(tracers, w.tracer)
		wg.Go(func() {
			for j := range work {
				j.err = w.do(working, j)
				close(j.done)
			}
		})
	}
	stopped := make(chan struct{})
	go func() {
		wg.Wait()
		close(stopped)
	}()

	unused, err := p.collect(ctx, giveUp, ordered, take)
	stopWork()
	receive(stopped, giveUp)
	for _, t := range tracers {
		t.close()
	}
	// With the tracers closed, no worker touches a block's events.
	if unused != nil {
		unused.block.Release()
	}
	for len(ordered) > 0 {
		(<-ordered).block.Release()
	}
	if err != nil {
		return err
	}
	return <-issued
}

// collect passes finished blocks to take. If it ends early, it gives the job that it had in hand, if any.
func (p *pool) collect(ctx context.Context, giveUp <-chan struct{}, ordered <-chan *job, take func(*store.Block) error) (*job, error) {
	for {
		j, inTime := receive(ordered, giveUp)
		if !inTime {
			return nil, ctx.Err()
		}
		if j == nil { // the channel is closed
			return nil, nil
		}
		if _, inTime := receive(j.done, giveUp); !inTime {
			return j, ctx.Err()
		}
		switch {
		case p.tally.precise[j.index].Load(): // the point needs no more runs
		case j.err != nil:
			return j, cmp.Or(ctx.Err(), p.plan.sweep.atPoint(j.index, j.err))
		default:
			if err := take(&j.block); err != nil {
				return j, err
			}
		}
		j.block.Release()
	}
}

// issue loads each point in turn, and sends each of its jobs to both channels.
func (p *pool) issue(ctx context.Context, work, ordered chan<- *job) error {
	trace := p.plan.study.Trace
	if trace < 0 {
		trace = point.MaxReplications
	}
	pt := p.plan.first
	p.plan.first = nil // so that its instance can be freed
	for index, spans := range p.spans {
		if index > 0 && ctx.Err() == nil && len(spans) > 0 {
			var err error
			pt, err = p.plan.point(index)
			if err != nil {
				return err
			}
		}
		for _, span := range spans {
			for start := span.Start; start < span.End && !p.tally.precise[index].Load(); {
				if err := ctx.Err(); err != nil {
					return err
				}
				j := &job{point: pt, index: index, start: start, end: blockEnd(pt, start, span.End, trace), traced: start < trace && !pt.Exact, done: make(chan struct{})}
				start = j.end
				select {
				case ordered <- j:
				case <-ctx.Done():
					return ctx.Err()
				}
				work <- j
			}
		}
	}
	return nil
}

// A worker does one job at a time.
type worker struct {
	pool   *pool
	runner *point.Runner // nil, or prepared for the point of the last job
	tracer *tracer
}

func (w *worker) do(ctx context.Context, j *job) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	err := cmp.Or(w.replicate(ctx, j), w.tracer.finish(&j.block))
	// After an error its policies may be in any state. The study may yet go on, if the point was precise without this block.
	if err != nil {
		w.runner.Release()
		w.runner = nil
	}
	return err
}

func (w *worker) replicate(ctx context.Context, j *job) (err error) {
	if w.runner == nil || w.runner.Index != j.index {
		w.runner.Release()
		w.runner, err = w.pool.newRunner(ctx, j.point, j.index)
		if err != nil {
			return err
		}
	}
	if err := w.runner.PlayAhead(j.start, j.end, j.traced && w.pool.dir != ""); err != nil {
		return err
	}
	j.block.Runs = slices.Grow(j.block.Runs, (j.end-j.start)*len(j.point.Policies))
	for replication := j.start; replication < j.end; replication++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		var tracer point.Tracer
		if j.traced {
			tracer = w.tracer.of(store.Key{Point: j.index, Replication: replication})
		}
		if err := w.runner.Replicate(replication, &j.block, tracer); err != nil {
			return err
		}
	}
	return nil
}
