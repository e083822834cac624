package policies_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/sim/online"
)

func arrivalsOf(run trials.Run) []online.Event {
	return slices.DeleteFunc(slices.Clone(run.Events), func(e online.Event) bool { return e.Kind != "arrive" })
}

func TestNoiseSpoilsThePlanButNotTheArrivals(t *testing.T) {
	const graph = "instance.family={name='erdos-renyi', n=200, degree=4}"
	for _, c := range []struct {
		settings []string
		keeps    bool // its guarantee holds whatever the forecast
	}{
		{[]string{"problem=matching", graph, "policies=jaillet-lu"}, false},
		{[]string{"problem=matching", graph, "policies=swor:samples=1000"}, false},
		{[]string{"problem=matching", graph, "policies=min-predicted-degree"}, true},
		{[]string{"problem=weighted-matching", graph, "policies=suggested"}, false},
		{[]string{"problem=weighted-matching", graph, "policies=haeupler"}, false},
		{[]string{"problem=weighted-matching", graph, "policies=fixed-prices:samples=1000"}, false},
		{[]string{"problem=adwords", graph, "policies=advised", "instance.budget=5", "instance.count=5"}, true},
	} {
		settings := append(c.settings, "arrivals.process=poisson")
		clean := scenarios.Traced(t, 1, settings...)[0]
		noisy := scenarios.Traced(t, 1, append(settings, "arrivals.noise=0.9")...)[0]
		sameArrivals := slices.EqualFunc(arrivalsOf(clean), arrivalsOf(noisy), func(a, b online.Event) bool { return a.Time == b.Time && a.Type == b.Type })
		if !sameArrivals || noisy.Benchmark != clean.Benchmark || noisy.Value >= clean.Value {
			t.Errorf("%q: it gets %v of %v, and with noise %v of %v", c.settings, clean.Value, clean.Benchmark, noisy.Value, noisy.Benchmark)
		}
		if clean.Guarantee == 0 || (noisy.Guarantee > 0) != c.keeps {
			t.Errorf("%q: its guarantee is %v, and with noise %v", c.settings, clean.Guarantee, noisy.Guarantee)
		}
	}
}

func TestNoiseWithoutRatesIsNoted(t *testing.T) {
	notes := trials.Open(t, "problem=matching", "policies=greedy", "instance.family=zipf", "arrivals.noise=0.5").Notes
	if !strings.Contains(strings.Join(notes, " "), "arrivals.noise changes nothing") {
		t.Errorf("got %q", notes)
	}
}
