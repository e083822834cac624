package experiments

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hindsight/hindsight/sim/matching"
)

// hangGuard is far longer than any stop should take.
const hangGuard = time.Minute

// hooked rejects every request, and calls its hook at each step.
type hooked struct{ hook func(step string) }

func (p hooked) Prepare(*matching.Market) error { p.hook("prepare"); return nil }
func (p hooked) Reset(*matching.Market)         { p.hook("reset") }
func (p hooked) Match(*matching.Market, matching.Request) int {
	p.hook("match")
	return matching.Reject
}

func withHook(hook func(step string)) []Policy {
	return []Policy{{Name: "hooked", New: func() any { return hooked{hook} }}}
}

var zipfIID = []string{"problem=matching", "instance.family.name=zipf", "arrivals.process=iid"}

// runCancelled runs a study that something will cancel.
func runCancelled(ctx context.Context, t *testing.T, o Options, settings ...string) *Result {
	t.Helper()
	var result *Result
	ended := make(chan error, 1)
	go func() {
		var err error
		result, err = Run(ctx, scenario(slices.Concat(zipfIID, settings)...), o)
		ended <- err
	}()
	select {
	case err := <-ended:
		if _, bad := errors.AsType[*InputError](err); bad || !errors.Is(err, context.Canceled) {
			t.Fatalf("got %v, want a cancellation", err)
		}
	case <-time.After(hangGuard):
		t.Fatal("the study goes on")
	}
	return result
}

// awaitStacks waits until some goroutine is in a function, or until none is.
func awaitStacks(t *testing.T, function string, present bool) {
	t.Helper()
	stacks := make([]byte, 1<<22)
	for start := time.Now(); time.Since(start) < hangGuard; time.Sleep(5 * time.Millisecond) {
		n := runtime.Stack(stacks, true)
		if strings.Contains(string(stacks[:n]), function) == present {
			return
		}
	}
	t.Errorf("a goroutine in %s: want %v", function, present)
}

func listing(dir string) (files []string) {
	_ = filepath.WalkDir(dir, func(path string, e fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		info, err := e.Info()
		if err == nil {
			files = append(files, fmt.Sprint(path, info.Size(), info.ModTime()))
		}
		return err
	})
	return files
}

func TestCancelLeavesAStuckPreparationBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	out := filepath.Join(t.TempDir(), "out")
	stuck := withHook(func(string) {
		cancel()
		<-t.Context().Done()
	})
	result := runCancelled(ctx, t, Options{Out: out, Policies: stuck})
	if result != nil || listing(out) != nil {
		t.Errorf("got %v and the files %q, want nothing", result, listing(out))
	}
}

func TestCancelBeforeTheStartOnlyMakesTheFolder(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	out := filepath.Join(t.TempDir(), "out")
	result := runCancelled(ctx, t, Options{Out: out}, "policies=greedy")
	if result == nil || result.Done != 0 || !hasStudy(out) || hasParts(out, "runs") {
		t.Errorf("got %v and the files %q", result, listing(out))
	}
}

func TestCancelKeepsTheRunsBeforeAStuckOne(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var runs, lateCalls atomic.Int64
	unstick := make(chan struct{})
	stuck := withHook(func(step string) {
		if step == "reset" && runs.Add(1) == 6 {
			cancel()
			<-unstick
		} else if runs.Load() == 6 {
			lateCalls.Add(1)
		}
	})
	o := Options{Out: t.TempDir(), Workers: 1, Trace: TraceAll, Policies: stuck}
	result := runCancelled(ctx, t, o, "replications=8")
	stored := readTable[runRow](t, o.Out, "runs")
	if result.Done != 5 || len(stored) != 5 {
		t.Errorf("%d replications are done and %d stored, want 5", result.Done, len(stored))
	}

	// The run that was left behind ends at its next event, and leaves no mark.
	before := listing(o.Out)
	close(unstick)
	awaitStacks(t, "(*worker).do", false)
	if after := listing(o.Out); !slices.Equal(before, after) || lateCalls.Load() > 0 {
		t.Errorf("after %d more calls, the folder went from %q to %q", lateCalls.Load(), before, after)
	}

	o.Resume = true
	if resumed := run(t, o, append(slices.Clone(zipfIID), "replications=8")...); resumed.Done != 8 {
		t.Errorf("%d replications are done after resuming, want 8", resumed.Done)
	}
}

func TestCancelEndsSampling(t *testing.T) {
	for _, policies := range []string{"policies=swor:samples=1e9", `sweep.policies=["greedy","swor:samples=1e9"]`} {
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			awaitStacks(t, "guided.sampled", true)
			cancel()
		}()
		runCancelled(ctx, t, Options{Workers: 2}, policies, "replications=2")
		awaitStacks(t, "guided.sampled", false)
	}
}
