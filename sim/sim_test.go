package sim_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hindsight/hindsight/sim"
)

func TestMM1AgreesWithTheory(t *testing.T) {
	for _, load := range []float64{0.3, 0.8} {
		means := make([]float64, 40)
		for i := range means {
			var err error
			if means[i], err = mm1(load, 1, 50_000, uint64(i)); err != nil {
				t.Fatal(err)
			}
		}
		mean, sd := stat.MeanStdDev(means, nil)
		want, se := load/(1-load), sd/math.Sqrt(40)
		if math.Abs(mean-want) > 4*se || se > 0.01*want {
			t.Errorf("load %v: %v ± %v customers, want %v", load, mean, se, want)
		}
	}
}

func TestOrderOfEvents(t *testing.T) {
	var loop sim.Loop
	var got []string
	note := func(s string) func() { return func() { got = append(got, fmt.Sprint(s, "@", loop.Now())) } }
	loop.At(1, note("first timer"))
	cancelled := loop.At(1, note("cancelled"))
	loop.At(1, note("second timer"))
	loop.ArriveAt(1, note("late arrival"))
	loop.At(0.5, note("early timer"))
	loop.Feed([]float64{1, 1, 2}, func(k int) { note(fmt.Sprint("arrival ", k))() })
	if !loop.Cancel(cancelled) || loop.Cancel(cancelled) {
		t.Error("a timer must cancel exactly once")
	}
	if err := loop.Run(); err != nil {
		t.Fatal(err)
	}
	want := []string{"early timer@0.5", "arrival 0@1", "arrival 1@1", "late arrival@1", "first timer@1", "second timer@1", "arrival 2@2"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
}

func TestTimeNeverRunsBackwards(t *testing.T) {
	for _, bad := range []float64{0.5, math.NaN(), math.Inf(1)} {
		var loop sim.Loop
		loop.At(1, func() { loop.At(bad, func() { t.Error("fired") }) })
		if loop.Run() == nil {
			t.Errorf("a timer at %v was accepted at time 1", bad)
		}
	}
	var loop sim.Loop
	loop.Feed([]float64{2, 1}, func(int) {})
	if loop.Run() == nil {
		t.Error("an unsorted feed was accepted")
	}
}

func TestStopAndGoOn(t *testing.T) {
	var loop sim.Loop
	failure := errors.New("failure")
	loop.At(1, func() { loop.Stop(nil) })
	loop.At(2, func() { loop.Stop(failure) })
	loop.At(3, func() { t.Error("ran after a failure") })
	for _, want := range []error{nil, failure, failure} {
		if err := loop.Run(); !errors.Is(err, want) {
			t.Errorf("at time %v: %v, want %v", loop.Now(), err, want)
		}
	}
}

func TestEventsDoNotAllocate(t *testing.T) {
	var loop sim.Loop
	stream := sim.NewStream(1, 0, "x")
	r := rand.New(stream)
	times, nothing := make([]float64, 100), func() {}
	arrive := func(int) { loop.After(r.Float64(), nothing); loop.Cancel(loop.After(1, nothing)) }
	if n := testing.AllocsPerRun(10, func() {
		loop.Reset()
		stream.Reset(1, 2)
		loop.Feed(times, arrive)
		_ = loop.Run()
	}); n != 0 {
		t.Errorf("%v allocations a run", n)
	}
}

func TestStreamsAreUncorrelated(t *testing.T) {
	const n = 20000
	first := func(seed, shift uint64, purpose string) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = rand.New(sim.NewStream(seed, uint64(i)+shift, purpose)).Float64()
		}
		return x
	}
	base := first(1, 0, "ab")
	if mean := stat.Mean(base, nil); math.Abs(mean-0.5) > 4/math.Sqrt(12*n) {
		t.Errorf("first draws have mean %v", mean)
	}
	for name, other := range map[string][]float64{
		"seed": first(2, 0, "ab"), "replication": first(1, 1, "ab"),
		"seed against replication": first(0, 1, "ab"), "purpose": first(1, 0, "ba"),
	} {
		if c := stat.Correlation(base, other, nil); math.Abs(c) > 4/math.Sqrt(n) {
			t.Errorf("another %s has correlation %v", name, c)
		}
	}
}

// Every seeded figure rests on these, so they never change.
func TestStreamsAreFrozen(t *testing.T) {
	s := sim.NewStream(1, 2, "arrivals")
	if got, want := [2]uint64{s.Uint64(), s.Uint64()}, [2]uint64{0x665fb90974f2e97b, 0xd1b4699131c51b7}; got != want {
		t.Errorf("got %#x, want %#x", got, want)
	}
}

// However a loop is driven, its events come in the order of Run.
func TestStepAndRunUntilFollowRun(t *testing.T) {
	order := func(drive func(*sim.Loop)) (seen []string) {
		var l sim.Loop
		note := func(name string) func() { return func() { seen = append(seen, fmt.Sprint(name, "@", l.Now())) } }
		l.At(1, note("timer"))
		l.At(0.5, func() { l.After(2, note("late")) })
		l.Feed([]float64{1, 1, 2}, func(k int) { note(fmt.Sprint("arrival", k))() })
		drive(&l)
		return seen
	}
	want := order(func(l *sim.Loop) { _ = l.Run() })
	stepped := order(func(l *sim.Loop) {
		for next, found := l.Peek(); found; next, found = l.Peek() {
			if more, err := l.Step(); !more || err != nil || l.Now() != next {
				t.Errorf("Peek gave %v, and Step %v, %v at %v", next, more, err, l.Now())
			}
		}
		if more, _ := l.Step(); more {
			t.Error("a step past the end")
		}
	})
	for until, events := range map[float64]int{0.9: 0, 1: 3, 2.2: 4, 9: 5} {
		got := order(func(l *sim.Loop) {
			if err := l.RunUntil(until); err != nil || l.Now() != until || l.RunUntil(until-0.1) == nil {
				t.Errorf("until %v: %v, at %v", until, err, l.Now())
			}
		})
		if !slices.Equal(got, want[:events]) || !slices.Equal(stepped, want) {
			t.Errorf("until %v: %v; stepped: %v; Run: %v", until, got, stepped, want)
		}
	}
}
