package online

import (
	"context"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/system/engine"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/sim"
)

// A Setting is what NewWorld gets beside the instance: the forecast, and the policy's random numbers.
// It stays the same through the world's runs. The world may show all of it to its policy.
type Setting struct {
	// Forecast is what may be known of the arrivals.
	Forecast arrivals.Forecast
	// Rand is the policy's own random stream. It starts afresh in each replication.
	Rand *rand.Rand
	// Choices draws from the same stream, in a way that an exact study can enumerate.
	Choices *Choices
	// Context is done once the study is cancelled. A long preparation may watch it, and call [Abort].
	Context context.Context
	// Solver says which benchmark the scenario wants. Only an adversary's world needs it, to solve its own sequence.
	Solver SolverOptions

	seed  uint64
	study *engine.Context
}

// Shared computes a heavy preparation once for all policies and workers. The first to ask for a
// key calls compute, and the others wait. compute may use that many workers as goroutines. Each
// index gives it a random stream of its own, so that the value need not depend on their number.
// The key must be comparable, and the value must not be changed.
func (s *Setting) Shared(key any, compute func(workers int, stream func(index int) *rand.Rand) any) any {
	var drew atomic.Bool
	stream := func(index int) *rand.Rand {
		drew.Store(true)
		return rand.New(sim.NewStream(s.seed, uint64(index), "preparation "+fmt.Sprint(key)))
	}
	entry, _ := s.study.Shared.LoadOrStore(key, sync.OnceValues(func() (any, bool) {
		value := compute(max(s.study.Workers, 1), stream)
		return value, drew.Load()
	}))
	value, sampled := entry.(func() (any, bool))()
	if sampled {
		s.study.SampledPlan.Store(true)
	}
	return value
}

// Abort ends the current run or preparation with an error, from a function that cannot return one.
// Call it on the goroutine that the engine called you on.
func Abort(err error) { panic(fault.Abort{Err: err}) }
