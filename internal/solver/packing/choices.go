package packing

// TurnedAway is the choice for a customer who gets no option.
const TurnedAway = -1

// SolveWithChoices is Solve, but also gives the solution whose value is Feasible: for each
// customer, the position of an option among those of its type in the Spec, or TurnedAway.
// Among the customers of one type, the earliest are served.
func (s *Solver) SolveWithChoices(customers []int32) (Result, []int) {
	s.kept = make([]float64, len(s.taken))
	defer func() { s.kept = nil }()
	result := s.Solve(customers)
	choices := make([]int, len(customers))
	for k, typ := range customers {
		choices[k] = s.nextKept(int(typ))
	}
	return result, choices
}

// keep notes the solution in hand as a part's best, if the choices are wanted. The search
// takes the solution in hand apart, so it cannot be read off at the end.
func (s *Solver) keep(p part) {
	if s.kept == nil {
		return
	}
	for _, typ := range p.types {
		first, end := s.tight.Options(int(typ))
		copy(s.kept[first:end], s.taken[first:end])
	}
}

// nextKept takes one customer of a type out of the kept solution, and gives that customer's choice.
func (s *Solver) nextKept(typ int) int {
	if typ >= s.types() {
		return TurnedAway
	}
	tight, _ := s.tight.Options(typ)
	first, end := s.Options.Options(typ)
	for o := first; o < end; o++ {
		if s.tightened && !s.Clip && s.tooLarge(o) {
			continue // the tight LP lacks this option
		}
		if s.kept[tight] > 0 {
			s.kept[tight]--
			return int(o - first)
		}
		tight++
	}
	return TurnedAway
}
