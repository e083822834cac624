package lp

import (
	"math"
	"slices"
)

// certify improves a result by the prices and the solution of the basis. It trusts neither:
// it computes f from the problem as given, and scales the solution down until it is feasible.
func (s *Solver) certify(result *Solution, capacity, count []float64) {
	result.Value = max(result.Value, s.feasibleValue(capacity))
	try := func(nudge float64) {
		for i := range s.trial {
			s.trial[i] *= 1 + nudge
			if s.capacity[i] < capacity[i] {
				s.trial[i] = 0
			}
		}
		s.priceEmptyRows(s.trial)
		if bound := s.Dual(capacity, count, s.trial); bound < result.Bound {
			result.Bound = bound
			copy(result.Prices, s.trial)
		}
	}
	s.priceOut(s.value, s.trial)
	try(0)
	if result.Bound-result.Value > 1e-12*result.Bound {
		// Slightly higher prices keep a vast count from multiplying a surplus that is only noise.
		try(1e-13)
		copy(s.trial, s.prices)
		try(2.1e-10)
	}
}

// priceEmptyRows prices out the options that need a row which has nothing. That costs nothing.
func (s *Solver) priceEmptyRows(prices []float64) {
	if !slices.Contains(s.reach, 0) {
		return
	}
	for o := range int32(len(s.value)) {
		rows, amounts := s.Entries(o)
		for k, i := range rows {
			if s.reach[i] == 0 && amounts[k] > 0 {
				prices[i] = max(prices[i], s.value[o]/amounts[k]*(1+1e-15))
			}
		}
	}
}

func (s *Solver) feasibleValue(capacity []float64) float64 {
	s.keyLargest()
	sized(&s.taken, len(s.value))
	for g, key := range s.key {
		s.taken[key] = s.count[g]
	}
	for i, m := range s.members {
		if m.option >= 0 {
			key := s.keyOf(m.option)
			s.taken[m.option] = min(max(s.x.at[i], 0), s.taken[key])
			s.taken[key] -= s.taken[m.option]
		}
	}
	used, have := s.dense.at, s.trial
	clear(used)
	copy(have, capacity)
	for o, x := range s.taken {
		rows, amounts := s.Entries(int32(o))
		for k := 0; k < len(rows) && x > 0; k++ {
			if amounts[k] > 0 {
				used[rows[k]] += x * amounts[k]
			} else {
				have[rows[k]] -= x * amounts[k]
			}
		}
	}
	var value Sum
	for o, x := range s.taken {
		share := 1.0
		rows, amounts := s.Entries(int32(o))
		for k := 0; k < len(rows) && x > 0; k++ {
			if i := rows[k]; used[i] > have[i] && amounts[k] > 0 {
				share = min(share, have[i]/used[i])
			}
		}
		s.taken[o] = x * share
		value.Add(s.taken[o] * s.value[o])
	}
	if math.IsNaN(value.sum) {
		return 0
	}
	return value.Value()
}

// keyLargest makes each group's key its most taken option. A key's value is a difference
// from the count, so a small one would have few digits.
func (s *Solver) keyLargest() {
	s.moved = true
	s.primal()
	changed := false
	for i, m := range s.members {
		if m.option >= 0 && s.x.at[i] > 1000*s.rest[s.group[m.option]] {
			s.changeKey(int32(i))
			s.rest[s.group[m.option]], changed = s.x.at[i], true
		}
	}
	if changed {
		s.refresh()
		s.primal()
	}
}

// Taken is how much the last solution takes of a group's i-th option.
func (s *Solver) Taken(group, i int) float64 { return s.taken[int(s.first[group])+1+i] }
