package experiments

import (
	"errors"
	"fmt"
)

// Options say how to run a scenario. None of them changes a figure. The zero Options
// uses every core and stores nothing.
type Options struct {
	// Out is the result folder, which must be new or empty unless the run resumes. If it is "", nothing is stored.
	Out string
	// Trace is the number of replications, from the first, whose events are stored, or TraceAll.
	// With 0 none are, unlike the command's default of 10.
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

// TraceAll is the Trace that stores the events of every replication.
const TraceAll = -1

const maxWorkers = 4096

func (o Options) check(isReplay bool) error {
	switch {
	case o.Workers < 0 || o.Workers > maxWorkers || o.Trace < TraceAll:
		return fmt.Errorf("workers must be from 1 to %d, and trace 0 or more", maxWorkers)
	case o.Shards < 0 || o.Shard < 0 || o.Shard >= max(o.Shards, 1):
		return fmt.Errorf("there is no shard %d of %d: they count from 0", o.Shard, o.Shards)
	case o.continues() && (o.Out == "" || isReplay):
		return errors.New("--resume and --shard need --out, and are not for a replay")
	}
	return refuseUsed(o)
}
