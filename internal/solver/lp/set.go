package lp

import (
	"iter"
	"math/bits"
	"slices"
)

// A set holds small numbers, as bits. It knows which words are in use, so that a pass over
// a few numbers does not cost a pass over all the words.
type set struct {
	words []uint64
	used  []uint64 // a bit for each word that is not 0
}

func (s *set) reset(n int) {
	sized(&s.words, (n+63)/64)
	sized(&s.used, (len(s.words)+63)/64)
}

func (s *set) has(i int32) bool { return s.words[i>>6]>>(i&63)&1 != 0 }

func (s *set) add(i int32) {
	s.words[i>>6] |= 1 << (i & 63)
	s.used[i>>12] |= 1 << (i >> 6 & 63)
}

func (s *set) remove(i int32) {
	s.words[i>>6] &^= 1 << (i & 63)
	if s.words[i>>6] == 0 {
		s.used[i>>12] &^= 1 << (i >> 6 & 63)
	}
}

// fill adds the numbers below n, which is the set's size.
func (s *set) fill(n int) {
	for w := range s.words {
		s.words[w] = 1<<min(n-64*w, 64) - 1
		s.used[w>>6] |= 1 << (w & 63)
	}
}

func (s *set) clear() {
	for u, used := range s.used {
		for ; used != 0; used &= used - 1 {
			s.words[64*u+bits.TrailingZeros64(used)] = 0
		}
		s.used[u] = 0
	}
}

// all yields the numbers in rising order.
func (s *set) all() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for u, used := range s.used {
			for ; used != 0; used &= used - 1 {
				w := 64*u + bits.TrailingZeros64(used)
				for word := s.words[w]; word != 0; word &= word - 1 {
					if !yield(int32(64*w + bits.TrailingZeros64(word))) {
						return
					}
				}
			}
		}
	}
}

// drainUp removes and yields the least number until none is left. Larger ones may be added meanwhile.
func (s *set) drainUp() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for u := range s.used {
			for s.used[u] != 0 {
				w := 64*u + bits.TrailingZeros64(s.used[u])
				i := int32(64*w + bits.TrailingZeros64(s.words[w]))
				s.remove(i)
				if !yield(i) {
					return
				}
			}
		}
	}
}

// drainDown removes and yields the largest number until none is left. Smaller ones may be added meanwhile.
func (s *set) drainDown() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for u := range slices.Backward(s.used) {
			for s.used[u] != 0 {
				w := 64*u + bits.Len64(s.used[u]) - 1
				i := int32(64*w + bits.Len64(s.words[w]) - 1)
				s.remove(i)
				if !yield(i) {
					return
				}
			}
		}
	}
}
