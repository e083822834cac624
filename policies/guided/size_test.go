package guided_test

import (
	"context"
	"runtime"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
)

func TestVastRatesAreNotExpanded(t *testing.T) {
	run := func(policy, capacity string) error {
		s := new(experiments.Scenario)
		s.Set("problem", "matching")
		s.Set("policies", policy)
		s.Set("instance.family", `{name="upper-triangular", n=4}`)
		s.Set("instance.rate", "1e10")
		s.Set("instance.capacity", capacity)
		s.Set("replications", "2")
		_, err := experiments.Run(context.Background(), s, experiments.Options{Workers: 1})
		return err
	}
	if err := run("swor", "1"); err == nil || !strings.Contains(err.Error(), "lower the types' rate") {
		t.Errorf("swor: %v", err)
	}
	for _, policy := range []string{"jaillet-lu", "jaillet-lu-weighted", "jaillet-lu-general", "feldman", "bahmani-kapralov"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if err := run(policy, "1"); err != nil {
			t.Errorf("%s: %v", policy, err)
		}
		if err := run(policy, "1e9"); err == nil || !strings.Contains(err.Error(), "lower the types' rate") {
			t.Errorf("%s with a vast capacity too: %v", policy, err)
		}
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; used > 100<<20 {
			t.Errorf("%s allocates %d bytes", policy, used)
		}
	}
}
