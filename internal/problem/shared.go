package problem

import "sync"

// Shared holds what is computed once for an instance, for all policies and workers. The zero Shared is empty.
type Shared struct{ entries sync.Map }

// Get gives the value under a key, which the first caller computes while the others wait.
func (s *Shared) Get(key any, compute func() any) any {
	entry, _ := s.entries.LoadOrStore(key, sync.OnceValue(compute))
	return entry.(func() any)()
}

// CancelledKey is the key under which a Shared may hold a <-chan struct{} that is closed when the
// study is cancelled. A long preparation watches that channel, and panics with an [Abort].
type CancelledKey struct{}

// CancelOn stores the channel of [CancelledKey].
func (s *Shared) CancelOn(cancelled <-chan struct{}) {
	s.Get(CancelledKey{}, func() any { return cancelled })
}
