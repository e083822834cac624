package lp

import (
	"math"
	"slices"
)

// With many groups and few rows, a pivot is a pass over all the groups, though most are far
// from a tie. A sifter finds nearly optimal prices on small problems first.
type sifter struct {
	Solver
	problem                      Problem
	counts, room, start, margins []float64
	choice                       []int32
	original                     []int32 // the large problem's number for each option
}

// sift sets a basis that is nearly or wholly optimal, unless the problem is too small to need that.
func (s *Solver) sift() {
	groups := s.Groups()
	if groups < 3000 || groups < 200*s.rows {
		return
	}
	if s.smaller == nil {
		s.smaller = &sifter{Solver: Solver{quiet: true}, problem: *New(s.rows)}
	}
	f := s.smaller

	// A sample: every tenth group stands for ten, but one that buys capacity stands for itself.
	f.clear(s.capacity)
	for g := range groups {
		if o := s.first[g+1] - 1; s.value[o] < 0 {
			f.copyGroup(s, g, 1)
		} else if g%10 == 0 {
			f.copyGroup(s, g, 10)
		}
	}
	f.solveFrom(nil)

	// Then the groups nearest to a tie at those prices, with the others' choices fixed.
	for round := range 3 {
		if moved := f.choose(s); round > 0 && moved == 0 {
			break
		}
		var some []float64
		for g := 0; g < groups; g += 1 + groups/5000 {
			some = append(some, f.margins[g])
		}
		slices.Sort(some)
		near := some[int(float64(len(some)-1)*min(0.5, 8*math.Sqrt(float64(s.rows)/float64(groups))))]
		f.clear(s.capacity)
		for g := range groups {
			if f.margins[g] <= near || s.value[s.first[g+1]-1] < 0 {
				f.copyGroup(s, g, 1)
				f.choice[g] = -1
			} else {
				s.addTo(f.room, f.choice[g], -s.count[g])
			}
		}
		if slices.Min(f.room) < 0 {
			copy(s.prices, f.start)
			s.pinAll()
			return
		}
		f.solveFrom(f.start)
	}
	copy(s.prices, f.start)
	copy(s.weights, f.weights)
	for _, key := range f.key {
		s.key[s.group[f.original[key]]] = f.original[key]
	}
	for i, m := range f.members {
		s.members[i] = m
		if m.option >= 0 {
			s.members[i].option = f.original[m.option]
		}
	}
}

func (f *sifter) clear(capacity []float64) {
	f.problem.Clear(len(capacity))
	f.original, f.counts, f.room = f.original[:0], f.counts[:0], append(f.room[:0], capacity...)
}

func (f *sifter) copyGroup(s *Solver, g int, times float64) {
	f.problem.Group()
	f.counts = append(f.counts, times*s.count[g])
	f.original = append(f.original, s.first[g])
	for o := s.first[g] + 1; o < s.first[g+1]; o++ {
		if math.IsInf(s.noisy[o], -1) {
			continue
		}
		f.original = append(f.original, o)
		f.problem.Option(s.noisy[o])
		rows, amounts := s.Entries(o)
		for k, i := range rows {
			f.problem.Use(int(i), amounts[k])
		}
	}
}

func (f *sifter) solveFrom(start []float64) {
	f.Load(&f.problem)
	f.measure(f.room, f.counts)
	f.begin(start)
	f.descend(f.patience(), false)
	f.start = append(f.start[:0], f.prices...)
}

// choose finds each group's best option at the start prices, and by how much it wins. It
// gives the number of fixed choices that have changed.
func (f *sifter) choose(s *Solver) (moved int) {
	f.choice, f.margins = slices.Grow(f.choice[:0], s.Groups())[:s.Groups()], slices.Grow(f.margins[:0], s.Groups())[:s.Groups()]
	for g := range f.choice {
		choice, best, second := s.first[g], 0.0, math.Inf(-1)
		for o := choice + 1; o < s.first[g+1]; o++ {
			if surplus := s.noisy[o] - s.cost(o, f.start); surplus > best {
				choice, best, second = o, surplus, best
			} else if surplus > second {
				second = surplus
			}
		}
		if f.choice[g] >= 0 && f.choice[g] != choice {
			moved++
		}
		f.choice[g], f.margins[g] = choice, best-second
	}
	return moved
}
