package sim

import "math/rand/v2"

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
		s.purpose = mix(s.purpose ^ uint64(purpose[i]))
	}
	s.Reset(seed, replication)
	return s
}

// Reset moves the stream to the start of a replication, without allocating.
func (s *Stream) Reset(seed, replication uint64) {
	// Both halves of the state depend on all three inputs: PCG states that share
	// their low half are correlated.
	a := mix(mix(seed) ^ s.purpose)
	b := mix(a ^ mix(replication))
	s.pcg.Seed(mix(b+a), b)
}

// Uint64 implements [rand.Source].
func (s *Stream) Uint64() uint64 { return s.pcg.Uint64() }

// mix is one step of SplitMix64 (Steele, Lea and Flood 2014), a bijection in which
// each input bit affects every output bit.
func mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}
