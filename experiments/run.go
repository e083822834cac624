package experiments

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/internal/store"
)

// Options say how to run a scenario. None of them changes a figure. The zero Options
// uses every core and stores nothing.
type Options struct {
	// Out is the result folder, which must be new or empty unless the run resumes. If it is "", nothing is stored.
	Out string
	// Trace is the number of replications, from the first, whose events are stored, or TraceAll.
	Trace int
	// Workers is the number of replications that run at once. 0 means one for each core.
	Workers int
	// Resume continues the study in Out, if it is there. The scenario may ask for more replications than it did.
	Resume bool
	// If Shards is above 0, the run is of share number Shard, from 0, and it resumes. Summarize merges the shares.
	Shard, Shards int
	// Policies are your own. The scenario may name them; any that it does not name run after its others.
	Policies []Policy
	// Note is told what the user should know, but is no error.
	Note func(string)
	// Progress is told, from one goroutine, how many replications are done.
	Progress func(done, total int)
}

func (o Options) continues() bool { return o.Resume || o.Shards > 0 }

// A Policy is one of your own.
type Policy struct {
	Name string
	// New returns a new value of the problem's Policy interface, such as matching.Policy.
	// Each worker calls it for one of its own.
	New func() any
	// Deterministic says that it draws no random numbers, so that one replication may be enough.
	Deterministic bool
}

func (p Policy) row(d *problem.Descriptor) problem.Policy {
	choice := problem.Choice{Random: !p.Deterministic, Make: func() any {
		policy := p.New()
		if universal, ok := policy.(problem.Universal); ok {
			return universal.For(d.Name)
		}
		return policy
	}}
	return problem.Policy{Name: p.Name, New: func(*config.Section) problem.Choice { return choice }}
}

// TraceAll is the Trace that stores the events of every replication.
const TraceAll = -1

const maxWorkers = 4096

// Run checks a scenario, runs it, and stores the results. If it fails or is cancelled on
// the way, the replications that were finished stay in the folder, and in the Result.
func Run(ctx context.Context, s *Scenario, o Options) (*Result, error) {
	return execute(ctx, s, o, nil)
}

// execute runs a scenario. If it is a replay, that adjusts the plan and sees each block.
func execute(ctx context.Context, s *Scenario, o Options, again *replay) (*Result, error) {
	if o.Workers < 0 || o.Workers > maxWorkers || o.Trace < TraceAll {
		return nil, badInput(fmt.Errorf("workers must be from 1 to %d, and trace 0 or more", maxWorkers))
	}
	if o.Shards < 0 || o.Shard < 0 || o.Shard >= max(o.Shards, 1) {
		return nil, badInput(fmt.Errorf("there is no shard %d of %d: they count from 0", o.Shard, o.Shards))
	} else if o.continues() && (o.Out == "" || again != nil) {
		return nil, badInput(errors.New("--resume and --shard need --out, and are not for a replay"))
	}
	if err := refuseUsed(o); err != nil {
		return nil, badInput(err)
	}
	plan, err := newPlan(s, o)
	if err != nil {
		return nil, badInput(err)
	}
	defer plan.env.Close()
	if err := again.adjust(plan); err != nil {
		return nil, badInput(err)
	}
	if err := plan.admitShards(o.Shards); err != nil {
		return nil, badInput(err)
	}
	pool := &pool{plan: plan, dir: o.Out}
	if pool.spare, err = newRunner(plan.first); err != nil {
		if _, aborted := errors.AsType[problem.RemoteError](err); aborted {
			return nil, plan.atPoint(0, err)
		}
		return nil, badInput(plan.atPoint(0, err))
	}
	var parts *store.Parts
	if o.Out != "" {
		release, err := plan.claim(ctx, o)
		defer release()
		if err != nil {
			return nil, err
		}
		parts = store.NewParts(plan.study, o.Out)
	}

	if pool.spans, pool.tally, err = plan.pending(o); err != nil {
		return nil, err
	}
	tally, unordered := pool.tally, o.Shards == 0 && pool.fillsGaps()
	var writeErr error
	err = pool.run(ctx, func(b *store.Block) error {
		if parts != nil {
			if writeErr = parts.Add(b); writeErr != nil {
				parts.Discard()
				return writeErr
			}
		}
		tally.addBlock(b.Runs)
		again.compare(b.Runs)
		if o.Progress != nil {
			o.Progress(tally.done, tally.total/max(o.Shards, 1))
		}
		return nil
	})
	if parts != nil && writeErr == nil {
		writeErr = parts.Commit()
	}
	if writeErr != nil {
		return nil, fmt.Errorf("cannot write the results: %w; the finished parts stay, and --resume continues from them", writeErr)
	}
	if unordered { // the last digit depends on the order of the sums
		tally = newTallies(plan.study)
		if _, readErr := tally.read(o.Out, func(store.Key) bool { return true }); readErr != nil {
			return nil, errors.Join(err, readErr)
		}
	}
	result := tally.result()
	if parts != nil && len(result.Rows) > 0 && o.Shards == 0 {
		err = errors.Join(err, result.write(o.Out))
	}
	return result, err
}

// Version is that of this module in the running program.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, m := range append(info.Deps, &info.Main) {
			if m.Path == "github.com/hindsight/hindsight" && m.Version != "" {
				return m.Version
			}
		}
	}
	return "(devel)"
}
