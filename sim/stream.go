package sim

import (
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/splitmix"
)

// A Stream is the source of randomness for one purpose. What it yields depends on
// the seed, the replication and the purpose alone, so that no draw made for one
// purpose can disturb another. Wrap it with [math/rand/v2.New].
type Stream struct {
	purpose uint64
	pcg     rand.PCG
}

// NewStream returns the stream for a purpose, at the start of a replication.
func NewStream(seed, replication uint64, purpose string) *Stream {
	s := &Stream{purpose: uint64(len(purpose))}
	for i := range len(purpose) {
		s.purpose = splitmix.Mix(s.purpose ^ uint64(purpose[i]))
	}
	s.Reset(seed, replication)
	return s
}

// Reset moves the stream to the start of a replication, without allocating.
func (s *Stream) Reset(seed, replication uint64) {
	// Both halves of the state depend on all three inputs: PCG states that share
	// their low half are correlated.
	a := splitmix.Mix(splitmix.Mix(seed) ^ s.purpose)
	b := splitmix.Mix(a ^ splitmix.Mix(replication))
	s.pcg.Seed(splitmix.Mix(b+a), b)
}

// Uint64 implements [rand.Source].
func (s *Stream) Uint64() uint64 { return s.pcg.Uint64() }
