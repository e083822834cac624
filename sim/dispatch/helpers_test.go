package dispatch_test

import (
	"math"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/sim/dispatch"
	"github.com/hindsight/hindsight/sim/online"
)

// figure gives a figure of the first policy's first run.
func figure(t *testing.T, name string, settings ...string) float64 {
	t.Helper()
	return figureOf(scenarios.Traced(t, 1, settings...)[0], name)
}

func figureOf(run trials.Run, name string) float64 {
	i := slices.IndexFunc(dispatch.Definition.Figures, func(f online.Figure) bool { return f.Name == name })
	if i < 0 {
		return math.NaN()
	}
	return run.Figure(i)
}

func timesOf(all []online.Event, kind events.Kind) (times []float64) {
	for _, e := range all {
		if e.Kind == kind {
			times = append(times, e.Time)
		}
	}
	return times
}
