// Package point turns one point of a scenario into something that can run, and runs its replications.
//
// A [Loader] goes through five stages, each in a file of its own: the settings at the top of the
// scenario, the policies, the instance, the arrivals, and last the checks of how those fit together.
// A [Runner] then plays replications on one goroutine. Both reach the problem through package online alone.
package point

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/demand"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/system/memory"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/online"
)

// A Point is one combination of a sweep, loaded and checked. Runners may share it.
type Point struct {
	Settings
	Problem  *catalogue.Problem
	Policies []Policy
	// Instance is that of replication 0.
	Instance any
	Traits   online.Traits
	Demand   *demand.Demand
	// Game is nil unless an adversary makes up the requests.
	Game *catalogue.Game
	// Needs is the memory of the instance and of the arrivals.
	Needs []memory.Need

	lanes      int
	method     string // how the benchmark is found, or ""
	source     online.Source[any]
	shared     sync.Map // the heavy preparations of the policies
	benchmark  cachedBenchmark
	exactFacts []string // from CheckCases
}

// HasBenchmark reports whether the runs are scored against anything.
func (pt *Point) HasBenchmark() bool {
	return pt.Benchmark != noBenchmark && (pt.Problem.NewSolver != nil || pt.Game != nil)
}

// Random reports whether two replications can differ.
func (pt *Point) Random() bool { return !pt.Exact && slices.ContainsFunc(pt.Policies, pt.randomFor) }

// randomFor reports whether two runs of a policy can differ.
func (pt *Point) randomFor(p Policy) bool {
	return !p.Deterministic || pt.Traits.RandomOutcomes || pt.source.Redraw || pt.Game == nil && !pt.sameSequence()
}

// sameSequence reports whether all replications have the same instance and the same requests, in the same order.
func (pt *Point) sameSequence() bool {
	return pt.Demand.Model == arrivals.ModelOblivious && !pt.source.Redraw && !pt.drawsMarks()
}

// SameBenchmark reports whether all replications have one benchmark.
func (pt *Point) SameBenchmark() bool {
	reordered := pt.Demand.Model.SameRequests() && !pt.source.Redraw && !pt.drawsMarks()
	return pt.sameSequence() || reordered && pt.Traits.OrderIndependent
}

// drawsMarks reports whether the log lacks a mark for some request.
func (pt *Point) drawsMarks() bool {
	return len(pt.Problem.Marks) > 0 && (pt.Demand.Marks == nil || pt.Demand.Marks.Incomplete)
}

func (pt *Point) stream(replication int, purpose string) *rand.Rand {
	return rand.New(sim.NewStream(pt.Seed, uint64(replication), purpose))
}

func (pt *Point) conditions(instance any) *catalogue.Conditions {
	d := pt.Demand
	return &catalogue.Conditions{Instance: instance, RunConditions: online.RunConditions{
		Model: d.Model, Forecast: &d.Forecast, TypeNames: d.TypeNames, Size: d.Size, TrueForecast: d.TrueForecast, Noise: d.Noise,
		KeepLP: pt.Benchmark == lpBenchmark,
	}}
}

// Describe gives what a result folder says of the point, but for its swept values.
func (pt *Point) Describe() store.Point {
	d := store.Point{
		Values: []json.RawMessage{}, Replications: pt.Replications, Process: pt.Demand.Name,
		Precision: pt.Precision, MinReplications: pt.MinReplications,
		Drawn: pt.Traits.RandomOutcomes, Adaptive: pt.Game != nil && !pt.Exact, Globe: pt.Traits.LonLat, Hindsight: pt.HasBenchmark() && !pt.Exact,
		Exact: pt.Exact, Seconds: pt.Traits.Seconds || pt.Demand.Seconds,
		Facts: slices.Clone(pt.Traits.Facts), Deterministic: []string{},
	}
	if pt.source.Redraw {
		for i := range d.Facts {
			d.Facts[i] += " in replication 0"
		}
	}
	switch {
	case pt.method == "":
	case pt.sameSequence():
		d.Facts = append(d.Facts, pt.method)
	case pt.Exact:
		d.Facts = append(d.Facts, "in a typical case, "+pt.method)
	default:
		d.Facts = append(d.Facts, "in replication 0, "+pt.method)
	}
	for _, policy := range pt.Policies {
		d.Policies = append(d.Policies, policy.Label)
		if !pt.randomFor(policy) {
			d.Deterministic = append(d.Deterministic, policy.Label)
		}
		if policy.remark != "" {
			d.Facts = append(d.Facts, policy.Label+": "+policy.remark)
		}
	}
	d.Facts = append(d.Facts, pt.exactFacts...)
	return d
}

func usable(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
