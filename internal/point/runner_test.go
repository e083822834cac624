package point

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/sim/online"
)

// tickets is a problem whose value is what the world gives, and whose instance is a number drawn from the seed if asked.
func tickets(world online.World, loads *int) *catalogue.Entry {
	problem := &online.Problem[float64, int]{
		Name: "tickets",
		Load: func(in *online.Input) (online.Source[float64], error) {
			*loads++
			if in.Keys().Bool("drawn", false) {
				return online.Source[float64]{Draw: func(r *rand.Rand) (float64, error) { return r.Float64(), nil }}, nil
			}
			return online.Fixed(1.0), nil
		},
		NewWorld: func(float64, int, *online.Setting) (online.World, error) { return world, nil },
	}
	return catalogue.NewEntry(problem, online.Policy[float64, int]{Name: "any", New: func(*online.Params) int { return 0 }})
}

func load(t *testing.T, l *Loader, scenario string) *Point {
	t.Helper()
	pt, err := l.Load(config.ParseValue(`{policies = ["any"], `+scenario+"}", config.Origin{}))
	if err != nil {
		t.Fatal(err)
	}
	return pt
}

func TestPointsShareAnInstanceUnlessTheSeedDrawsIt(t *testing.T) {
	for drawn, wantLoads := range map[bool]int{false: 1, true: 2} {
		loads := 0
		l := &Loader{Env: new(input.Env), Entry: tickets(nil, &loads)}
		var instances []any
		for _, seed := range []int{1, 2, 1} {
			instances = append(instances, load(t, l, fmt.Sprintf("seed = %d, instance = {drawn = %v}", seed, drawn)).Instance)
		}
		if loads != wantLoads || instances[0] != instances[2] || (instances[0] != instances[1]) != drawn {
			t.Errorf("drawn = %v: %d loads gave %v", drawn, loads, instances)
		}
	}
}

func TestAWorldThatDrawsMustSaySo(t *testing.T) {
	lucky := func(run *online.Run) (online.Outcome, error) {
		return online.Outcome{Value: run.Outcomes().Float64()}, nil
	}
	pt := load(t, &Loader{Env: new(input.Env), Entry: tickets(lucky, new(int))}, "seed = 1")
	runner, err := NewRunner(pt, RunnerOptions{})
	if err != nil {
		t.Fatal(err)
	}
	err = runner.Replicate(0, new(store.Block), nil)
	if err == nil || !strings.HasPrefix(err.Error(), `problem "tickets": its world calls Outcomes`) {
		t.Errorf("got %v", err)
	}
}
