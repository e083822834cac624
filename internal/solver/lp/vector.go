package lp

import (
	"iter"
	"math/bits"
)

// A set holds small numbers, as bits.
type set []uint64

func (s *set) reset(n int) { sized((*[]uint64)(s), (n+63)/64) }

func (s set) add(i int32) { s[i>>6] |= 1 << (i & 63) }

// fill adds the numbers below n.
func (s set) fill(n int) {
	for w := range s {
		s[w] = 1<<min(n-64*w, 64) - 1
	}
}

// all yields the numbers in rising order.
func (s set) all() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(64*w + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// With more rows than this, a pivot changes few of them, and it pays to keep track of which.
var manyRows = 64 // the tests lower it

// A vector has a number for each row. If it is sparse, it knows which may be other than 0.
// If not, its set is full.
type vector struct {
	at     []float64
	set    set
	sparse bool
}

func (v *vector) reset(n int, sparse bool) {
	sized(&v.at, n)
	v.set.reset(n)
	if !sparse {
		v.set.fill(n)
	}
	v.sparse = sparse
}

func (v *vector) clear() {
	if !v.sparse {
		clear(v.at)
		return
	}
	for i := range v.set.all() {
		v.at[i] = 0
	}
	clear(v.set)
}

// mark says that rows have been written to.
func (v *vector) mark(rows ...int32) {
	if v.sparse {
		for _, i := range rows {
			v.set.add(i)
		}
	}
}

func (v *vector) put(i int32, value float64) {
	v.at[i] = value
	v.set.add(i)
}

// add adds a multiple of an option's amounts.
func (v *vector) add(p *Problem, option int32, times float64) {
	rows, _ := p.Entries(option)
	p.addTo(v.at, option, times)
	v.mark(rows...)
}
