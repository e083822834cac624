package point

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hindsight/hindsight/internal/solver/cases"
	"github.com/hindsight/hindsight/internal/system/fault"
)

const (
	// mostSmallCases take about a minute, for a quick policy on an instance of up to smallSize requests and types.
	mostSmallCases = 50_000_000
	smallSize      = 10
	// A case costs about so many times more if its benchmark must be solved, or if a child process plays it.
	solvingCost  = 5
	externalCost = 500

	probes = 100
	// An external policy prepares again, with another seed, after so many probes.
	probesPerPreparation = 5

	smallerRemedy = "make the instance smaller, or run without exact"
)

// checkFinite refuses arrivals that have no list of sequences.
func (pt *Point) checkFinite() error {
	switch {
	case pt.Game != nil || pt.sameSequence():
		return nil
	case pt.source.Redraw:
		return fault.NotFinite{What: "the family is redrawn in each replication", Remedy: "turn redraw off, to evaluate one instance"}
	case len(pt.Problem.Marks) > 0:
		return fault.NotFinite{What: "the requests' marks are drawn", Remedy: "replay a log that gives every mark"}
	case math.IsInf(pt.Demand.Process.LogSequenceCount(), 1):
		return fault.NotFinite{
			What:   fmt.Sprintf("the process %s draws continuous times", pt.Demand.Name),
			Remedy: "use a process without them, such as iid or permutation",
		}
	}
	return nil
}

// mostCases is the limit for one policy. It comes from the scenario alone, so that every machine accepts the same studies.
func (r *Runner) mostCases(p *player) int {
	most := r.point.mostSequences()
	if p.session != nil {
		most = min(most, r.point.mostQuickCases()/externalCost)
	} else if r.point.Game == nil {
		most = r.point.mostQuickCases()
	}
	return max(most, 1)
}

func (pt *Point) mostQuickCases() int {
	size := max(smallSize, pt.Demand.Size)
	if pt.Game != nil {
		size = max(size, float64(pt.Game.MaxRequests))
	} else if !pt.sameSequence() { // each type is looked at for each draw
		size = max(size, float64(len(pt.Demand.TypeNames)))
	}
	return int(mostSmallCases * smallSize / size)
}

func (pt *Point) mostSequences() int {
	if pt.Game != nil || pt.HasBenchmark() && !pt.SameBenchmark() {
		return max(pt.mostQuickCases()/solvingCost, 1)
	}
	return max(pt.mostQuickCases(), 1)
}

// sequenceCount is the number of sequences of a point that has passed checkFinite.
func (pt *Point) sequenceCount() cases.Count {
	if pt.Game != nil || pt.sameSequence() {
		return cases.CountOf(1)
	}
	return cases.Count(pt.Demand.Process.LogSequenceCount())
}

// checkSequences refuses an exact point whose arrivals cannot be enumerated, or have too many cases.
func (pt *Point) checkSequences() error {
	if !pt.Exact {
		return nil
	}
	if err := pt.checkFinite(); err != nil {
		return fmt.Errorf("exact: %w", err)
	}
	if count, most := pt.sequenceCount(), cases.CountOf(pt.mostSequences()); count.Exceeds(most) {
		return fmt.Errorf("exact: the arrivals alone have %v cases, and the limit here is %v; %s", count, most, smallerRemedy)
	}
	return nil
}

// CheckCases plays a few cases of an exact point, and refuses it if a policy's cannot be enumerated, or
// are too many. It notes a long wait, and adds to the point's facts. An error in a run is a fault.InRun.
func (pt *Point) CheckCases(ctx context.Context, workers int, note func(string)) error {
	probe := new(cases.Probe)
	r, err := NewRunner(pt, RunnerOptions{Context: ctx, Workers: workers, probe: probe})
	if err != nil {
		return err
	}
	defer r.Release()
	for i := range r.players {
		p := &r.players[i]
		count, err := r.estimateCases(p, pt.sequenceCount())
		if _, refused := errors.AsType[fault.NotFinite](err); refused {
			return fmt.Errorf("exact: %w", err)
		}
		if err != nil {
			return fault.InRun{Err: err}
		}
		most := cases.CountOf(r.mostCases(p))
		if count.Exceeds(most) {
			return fmt.Errorf("exact: policy %q has about %v cases, and the limit here is %v; %s", p.Label, count, most, smallerRemedy)
		}
		if count > max(0, most-cases.CountOf(20)) {
			note(fmt.Sprintf("policy %q has about %v cases, which will take a while", p.Label, count))
		}
		if p.study.SampledPlan.Load() {
			pt.exactFacts = append(pt.exactFacts, p.Label+": its plan comes from samples, so its figures are exact only given that plan, which changes with the seed")
		}
	}
	if pt.Demand.Noise > 0 {
		pt.exactFacts = append(pt.exactFacts, "the figures are exact only given the forecast's noise, which changes with the seed")
	}
	return nil
}

// CheckEnumerable plays a few cases as CheckCases does, but sets no limit on their number. The error is
// a fault.NotFinite if they cannot be enumerated, as where an external policy's decisions change with its seed.
func (pt *Point) CheckEnumerable(ctx context.Context) error {
	if err := pt.checkFinite(); err != nil {
		return err
	}
	r, err := NewRunner(pt, RunnerOptions{Context: ctx, Workers: 1, Enumerate: true, probe: new(cases.Probe)})
	if err != nil {
		return err
	}
	defer r.Release()
	for i := range r.players {
		if _, err := r.estimateCases(&r.players[i], pt.sequenceCount()); err != nil {
			return err
		}
	}
	return nil
}

// estimateCases multiplies the number of sequences by the mean number of ways in which one of them can be played.
func (r *Runner) estimateCases(p *player, sequences cases.Count) (cases.Count, error) {
	hopeless := cases.CountOf(r.mostCases(p)) + cases.CountOf(1e9)
	var sum cases.Count
	for done := 1; ; done++ {
		width, err := r.probeOnce(p, done)
		if err != nil {
			return 0, err
		}
		if done == 1 {
			sum = width
		} else {
			sum = sum.Plus(width)
		}
		estimate := sequences + sum - cases.CountOf(done)
		single := sequences == 0 && width == 0 && p.session == nil
		if done == probes || single || estimate > hopeless {
			return estimate, nil
		}
	}
}

// probeOnce plays one case at random, and gives the width of the choices in its run.
func (r *Runner) probeOnce(p *player, number int) (cases.Count, error) {
	if err := r.Context.Err(); err != nil {
		return 0, err
	}
	r.probe.Start(-number)
	requests, err := r.chooseSequence(r.probe.Choose)
	if err != nil {
		return 0, err
	}
	r.probe.Start(number)
	if _, err := p.trial.Play(requests, 0, nil); err != nil {
		return 0, p.blame(err, "")
	}
	if p.session == nil {
		return r.probe.Width, nil
	}
	answers := p.session.Answers()
	if number%probesPerPreparation == 0 {
		if err := r.prepareOwn(); err != nil {
			return 0, err
		}
	}
	r.probe.Start(number)
	if err := p.checkAnswers(requests, answers); err != nil {
		return 0, p.blame(err, "")
	}
	return r.probe.Width, nil
}
