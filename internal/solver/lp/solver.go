package lp

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A Solution is valid until its solver is used again.
type Solution struct {
	// Bound is f(Prices), so the optimum is no more.
	Bound  float64
	Prices []float64
	// Value is that of a feasible solution, so the optimum is no less.
	Value float64
}

// Optimal reports whether the two values prove that Bound is the optimum, to 1e-9.
func (s Solution) Optimal() bool { return s.Bound-s.Value <= 1e-9*math.Abs(s.Bound) }

// A Solver keeps its memory between problems, and is for one goroutine. The zero Solver is ready for Load.
type Solver struct {
	*Problem
	basis
	factor factor
	fresh  int // the number of etas after the last refresh
	byRow  struct {
		start   []int32
		entries []entry
	}
	remembered *snapshot
	moved      bool // a key has changed since x was computed
	quiet      bool // the values have their noise already

	capacity, count []float64
	reach           []float64 // each row's capacity, with all that can be bought
	rowScale        []float64 // each row's largest amount
	room            []float64 // each row's capacity, less what the keys would use alone

	// By option. Its noisy value breaks ties, and is -Inf if it needs a row that has nothing.
	noisy, surplus, slope, taken []float64
	basic                        []bool
	// By group.
	firstMember []int32 // heads a list through nextMember, of positions plus 1
	rest        []float64
	marked      []bool
	// By position.
	x          vector
	nextMember []int32
	shortfalls []shortfall
	changed    set        // the shortfalls that are out of date
	urgent     tournament // of the shortfalls

	shift                     vector // of the room since x was computed, where there are many rows
	rho, entering, tau, dense vector
	best, trial               []float64
	position, others, touched []int32
	before                    []member
	heap                      []crossing
	smaller                   *sifter
}

type entry struct {
	amount        float64
	option, group int32
}

func sized[T any](slice *[]T, n int) {
	*slice = slices.Grow((*slice)[:0], n)[:n]
	clear(*slice)
}

// Load sets the problem, which must not change until the next Load.
func (s *Solver) Load(p *Problem) {
	s.Problem, s.remembered = p, nil
	for _, v := range []*[]float64{&s.prices, &s.weights, &s.capacity, &s.reach, &s.rowScale, &s.room, &s.best, &s.trial} {
		sized(v, p.rows)
	}
	for _, v := range []*[]int32{&s.position, &s.factor.open, &s.factor.left, &s.factor.etaAt, &s.nextMember} {
		sized(v, p.rows)
	}
	for _, v := range []*vector{&s.shift, &s.rho, &s.entering, &s.tau, &s.factor.column} {
		v.reset(p.rows, p.rows > manyRows)
	}
	s.x.reset(p.rows, false)
	s.dense.reset(p.rows, false)
	s.changed.reset(p.rows)
	s.factor.due.reset(p.rows)
	sized(&s.shortfalls, p.rows)
	s.urgent.reset(p.rows)
	sized(&s.members, p.rows)
	if len(s.factor.columns) != p.rows {
		s.factor.columns, s.factor.inRow = make([]sparse, p.rows), make([][]int32, p.rows)
	}
	for k, i := range p.row {
		s.rowScale[i] = max(s.rowScale[i], math.Abs(p.amount[k]))
	}
	for i, scale := range s.rowScale {
		if scale == 0 {
			s.rowScale[i] = 1
		}
	}
	s.byRow.start = nil
	if 4*len(p.row) < p.rows*(len(p.value)-p.Groups()) {
		s.transpose()
	}
}

func (s *Solver) transpose() {
	start := make([]int32, s.rows+2)
	for _, i := range s.row {
		start[i+2]++
	}
	for i := range s.rows {
		start[i+2] += start[i+1]
	}
	sized(&s.byRow.entries, len(s.row))
	for o := range int32(len(s.value)) {
		rows, amounts := s.Entries(o)
		for k, i := range rows {
			s.byRow.entries[start[i+1]] = entry{amounts[k], o, s.group[o]}
			start[i+1]++
		}
	}
	s.byRow.start = start
}

// Remember makes every later Solve, which must have the same capacities, start from the last
// one's basis. So each is quick, and none depends on those between.
func (s *Solver) Remember() {
	s.perturb(0)
	s.refresh()
	s.remembered = &snapshot{surplus: slices.Clone(s.surplus)}
	s.remembered.copyFrom(&s.basis)
	s.remembered.factor.copyFrom(&s.factor)
}

// Solve solves the problem for capacities, which may be infinite, and counts.
func (s *Solver) Solve(capacity, count []float64) Solution { return s.solveFrom(nil, capacity, count) }

// solveFrom starts from prices that should be near the optimum's. They may be nil.
func (s *Solver) solveFrom(prices, capacity, count []float64) Solution {
	s.measure(capacity, count)
	if s.remembered != nil {
		s.restore(s.remembered)
	} else {
		s.begin(prices)
	}
	result := Solution{Bound: math.Inf(1), Prices: s.best}
	for attempt := 1; ; attempt++ {
		s.descend(s.patience(), attempt > 1)
		s.certify(&result, capacity, count)
		if result.Optimal() || attempt == lastAttempt {
			if attempt > 2 {
				s.perturb(0)
			}
			return result
		}
		// Rounding has won. A fresh factor may mend that. If not, other noise leads along
		// another path, from here or from the start.
		if attempt > 1 {
			s.perturb(attempt)
			if attempt%2 == 1 {
				clear(s.prices)
			}
			s.pinAll()
		}
		s.refresh()
	}
}

// After the attempts with full noise, each has a tenth of the noise of the one before. Noise
// swamps a margin that is a small enough share of its value.
const fullNoiseAttempts, lastAttempt = 10, 15

func (s *Solver) patience() int { return 1000 + 200*s.rows }

// begin makes the first basis: from the given prices, or else by sifting.
func (s *Solver) begin(prices []float64) {
	s.perturb(0)
	clear(s.prices)
	copy(s.prices, prices)
	s.key = append(s.key[:0], s.first[:s.Groups()]...)
	s.pinAll()
	if prices == nil {
		s.sift()
	}
	s.refresh()
}

// measure takes in the capacities and counts.
func (s *Solver) measure(capacity, count []float64) {
	for _, v := range []*[]float64{&s.surplus, &s.slope} {
		sized(v, len(s.value))
	}
	sized(&s.basic, len(s.value))
	sized(&s.firstMember, s.Groups())
	sized(&s.rest, s.Groups())
	sized(&s.marked, s.Groups())
	s.count = append(s.count[:0], count...)
	copy(s.reach, capacity)
	clear(s.room)
	for o := range int32(len(s.value)) {
		rows, amounts := s.Entries(o)
		for k, i := range rows {
			if amount := amounts[k] * count[s.group[o]]; amount < 0 {
				s.reach[i] -= amount
			} else {
				s.room[i] += amount
			}
		}
	}
	// Numbers far beyond what can matter would swamp the digits of those that do.
	for i, demand := range s.room {
		s.capacity[i], s.reach[i] = min(capacity[i], 2*demand+s.rowScale[i]), min(s.reach[i], 2*demand+s.rowScale[i])
	}
	for g := range s.count {
		most := 0.0
		for o := s.first[g] + 1; o < s.first[g+1] && most < s.count[g]; o++ {
			most += 2 * s.span(o)
		}
		if most > 0 {
			s.count[g] = min(s.count[g], most)
		}
	}
}

func (s *Solver) blocked(option int32) bool {
	rows, amounts := s.Entries(option)
	for k, i := range rows {
		if s.reach[i] == 0 && amounts[k] > 0 {
			return true
		}
	}
	return false
}

// perturb gives the values noise that is too small to matter to the result, but parts every tie.
func (s *Solver) perturb(seed int) {
	r, anyEmpty := rand.NewPCG(uint64(seed), 1), slices.Contains(s.reach, 0)
	sized(&s.noisy, len(s.value))
	size := 2e-10 / (1 << 53) / math.Pow10(max(0, seed-fullNoiseAttempts+1))
	if s.quiet {
		size = 0
	}
	for o, v := range s.value {
		s.noisy[o] = v - math.Abs(v)*size*float64(r.Uint64()>>11)
		if anyEmpty && s.blocked(int32(o)) {
			s.noisy[o] = math.Inf(-1)
		}
	}
}

// LimitPurchases lowers the counts of the groups that buy capacity, which may be infinite, to
// what all the others could use. The optimum stays the same, and the dual keeps its digits.
func (s *Solver) LimitPurchases(count []float64) {
	demand := s.room
	clear(demand)
	for o, value := range s.value {
		if value > 0 {
			s.addTo(demand, int32(o), count[s.group[o]])
		}
	}
	for o, value := range s.value {
		if rows, amounts := s.Entries(int32(o)); value < 0 {
			count[s.group[o]] = min(count[s.group[o]], 2*demand[rows[0]]/-amounts[0]+1)
		}
	}
}
