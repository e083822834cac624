package experiments

import (
	"fmt"
	"runtime/metrics"
	"strings"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/memory"
	"github.com/hindsight/hindsight/internal/problem"
)

// The figures in this file are bytes. Each is the growth of the peak resident memory of
// `simulate run` with the problem's simplest policy, over some millions of the thing counted.
const (
	// A name is a type, a node or a resource, with its columns.
	bytesPerName, workerBytesPerName = 105, 25
	// An adversary's request is kept, to be stored, for each policy.
	bytesPerMadeRequest = 150
)

// bytesPerLearntArrival is for the policies that keep an LP of the requests so far.
var bytesPerLearntArrival = map[string]float64{"ola": 65, "ola-heterogeneous": 65, "fia": 65, "dpa": 200, "dpad": 200}

// A footprint is what a problem needs for each edge or option of an instance.
type footprint struct {
	edge, workerEdge float64
	word             float64 // for each 64 nodes among which a type has a neighbour
	amount           float64 // for each resource that an option uses
}

// footprints leaves out routing, whose limit on requests keeps it small.
var footprints = map[string]footprint{
	"matching":      {edge: 8, word: 28},
	"adwords":       {edge: 65},
	"assignment":    {edge: 125, workerEdge: 45},
	"rewards":       {edge: 30},
	"failure-aware": {edge: 105, workerEdge: 30},
	"allocation":    {edge: 30, workerEdge: 30, amount: 30},
}

// familyNeed estimates the memory of a generated instance, and of the work on it.
func familyNeed(d *problem.Descriptor, size problem.Size, family *config.Section, redraw bool) memory.Need {
	f, known := footprints[d.Name]
	if !known {
		return memory.Need{}
	}
	names, words := size.Types+size.Nodes, min(size.Edges, size.Types*size.Nodes/64)
	need := memory.Need{
		Shared:    names*bytesPerName + size.Edges*f.edge + words*f.word + size.Amounts*f.amount,
		PerWorker: names*workerBytesPerName + size.Edges*f.workerEdge,
		Blame:     func(err error) error { return family.Errorf(size.Key, "%w", err) },
	}
	if redraw { // each worker has an instance of its own
		need.PerWorker += need.Shared
	}
	return need
}

// loadSource reads [instance], and refuses a family that cannot fit before it is drawn.
func (p *plan) loadSource(instance *config.Node) (problem.Source, memory.Need, error) {
	family := config.Read(instance, "instance").Shorthand("family")
	size := problem.FamilySize(family, p.problem.Families)
	// Reading a family's keys may allocate for each name. The edges come later, so that a wrong key is reported first.
	names := problem.Size{Types: size.Types, Nodes: size.Nodes}
	if memory.Available().Check(familyNeed(p.problem, names, family, false)) != nil {
		return problem.Source{}, memory.Need{}, memory.Available().Check(familyNeed(p.problem, size, family, false))
	}
	source, err := p.problem.Load(config.Read(instance, "instance"), p.env)
	if err != nil {
		return source, memory.Need{}, err
	}
	need := familyNeed(p.problem, size, family, source.Redraw)
	return source, need, memory.Available().Check(need)
}

// policyBytes is what the point's policies keep of each arrival, in one worker.
func (pt *point) policyBytes() (bytes float64) {
	for _, p := range pt.policies {
		name, _, _ := strings.Cut(p.label, ":")
		bytes += bytesPerLearntArrival[name]
	}
	return bytes
}

// adversaryNeed estimates the memory of the requests that an adversary makes up.
func (pt *point) adversaryNeed(arrivals *config.Section) memory.Need {
	requests := float64(max(pt.traits.Announced, pt.traits.MostRequests))
	return memory.Need{
		PerWorker: requests * float64(len(pt.policies)) * bytesPerMadeRequest,
		Blame: func(err error) error {
			return arrivals.Errorf("adversary", "with up to %.0f requests for each policy, %w", requests, err)
		},
	}
}

// fitWorkers lowers the number of workers until each point fits in memory.
func (p *plan) fitWorkers(needs [][]memory.Need) {
	limit, wanted, most := memory.Available(), p.workers, 0.0
	for i, need := range needs {
		busy := wanted
		if len(needs) == 1 { // a worker without a replication needs nothing
			busy = min(wanted, p.study.Points[i].Replications)
		}
		if fitting := limit.Workers(busy, need...); fitting < busy {
			p.workers = min(p.workers, fitting)
			most = max(most, memory.Sum(busy, need...))
		}
	}
	if p.workers < wanted {
		p.first.workers = p.workers
		p.env.Note(fmt.Sprintf("using %d of the %d workers, which changes no figure: all would need about %s of memory, but %v", p.workers, wanted, memory.Format(most), limit))
	}
}

// memoryIsShort reports whether the heap takes so much of the limit that nothing should be kept for later.
func memoryIsShort() bool {
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	return float64(heap[0].Value.Uint64()) > memory.Available().Bytes/8
}
