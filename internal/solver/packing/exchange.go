package packing

// exchanges is the state of the local search.
type exchanges struct {
	movable []choice   // the choices in the solution that a better one might not make
	holders [][]choice // those of them that use each resource
	gap     float64    // no better solution makes a choice with more regret
	steps   int        // left to try
}

// exchange improves a part by local search. A customer moves to another option, and may push out
// another customer, who then takes the best option that is left. The steps are in proportion to
// the part's size, as the work of its LP is.
func (s *Solver) exchange(p part, gap float64) {
	s.gap = gap
	options := 0
	for _, typ := range p.types {
		first, end := s.tight.Options(int(typ))
		options += int(end - first)
	}
	for _, push := range [2]bool{false, true} {
		s.steps = options
		if push {
			s.steps *= 4
		}
		for improved := true; improved && s.steps > 0; {
			improved = false
			s.listMovable(p)
			for _, from := range s.movable {
				if s.steps > 0 && s.holds(from) && s.move(from, push) {
					improved = true
				}
			}
		}
	}
}

// holds reports whether the solution makes a choice.
func (s *Solver) holds(c choice) bool {
	if c.option == reject {
		return s.waiting[c.typ] > 0
	}
	return s.taken[c.option] > 0
}

// promising reports whether a better solution could make a choice.
func (s *Solver) promising(c choice) bool { return s.regret(c) <= s.gap }

// choices counts a type's promising choices, rejection among them.
func (s *Solver) choices(typ int32) (n int) {
	if s.promising(choice{typ, reject}) {
		n++
	}
	first, end := s.tight.Options(int(typ))
	for o := first; o < end; o++ {
		if s.promising(choice{typ, o}) {
			n++
		}
	}
	return n
}

func (s *Solver) listMovable(p part) {
	s.movable = s.movable[:0]
	for _, i := range p.resources {
		s.holders[i] = s.holders[i][:0]
	}
	for _, typ := range p.types {
		if s.choices(typ) < 2 {
			continue
		}
		if s.waiting[typ] > 0 {
			s.movable = append(s.movable, choice{typ, reject})
		}
		first, end := s.tight.Options(int(typ))
		for o := first; o < end; o++ {
			if s.taken[o] == 0 {
				continue
			}
			s.movable = append(s.movable, choice{typ, o})
			rows, _ := s.tight.Entries(o)
			for _, i := range rows {
				if s.scarce(i) {
					s.holders[i] = append(s.holders[i], choice{typ, o})
				}
			}
		}
	}
}

// move tries to give one customer a better option, and reports whether it did.
func (s *Solver) move(from choice, push bool) bool {
	s.take(from, -1)
	loss := s.gain(from.option, 1)
	first, end := s.tight.Options(int(from.typ))
	for o := first; o < end && loss >= 0; o++ {
		to := choice{from.typ, o}
		if to == from || !s.promising(to) {
			continue
		}
		s.steps--
		needed := loss + tolerance*s.tight.Value(o)
		if s.gain(o, 1) > needed {
			s.take(to, 1)
			return true
		}
		if push && s.pushIn(to, needed) {
			return true
		}
	}
	if loss < 0 { // it costs more than it earns
		return true
	}
	s.take(from, 1)
	return false
}

// pushIn makes a choice in place of another customer's, if that gains more than is needed.
func (s *Solver) pushIn(to choice, needed float64) bool {
	for _, out := range s.rivals(to.option) {
		if s.steps <= 0 {
			break
		}
		s.steps--
		if out.typ == to.typ || !s.holds(out) {
			continue
		}
		s.take(out, -1)
		entering := s.gain(to.option, 1)
		if entering > 0 {
			change := entering - s.gain(out.option, 1)
			s.take(to, 1)
			instead, gain := choice{out.typ, reject}, 0.0
			if change <= needed { // otherwise it is a gain already, and the next pass may serve the other
				instead, gain = s.bestChoice(out.typ)
			}
			if change+gain > needed {
				s.take(instead, 1)
				return true
			}
			s.take(to, -1)
		}
		s.take(out, 1)
	}
	return false
}

// rivals are the holders of the first resource of which too little is free for an option.
func (s *Solver) rivals(option int32) []choice {
	rows, amounts := s.tight.Entries(option)
	for k, i := range rows {
		if s.scarce(i) && s.used[i].Value()+amounts[k] > s.free[i] {
			return s.holders[i]
		}
	}
	return nil
}

// bestChoice is the promising one that gains most for a waiting customer.
func (s *Solver) bestChoice(typ int32) (best choice, most float64) {
	best = choice{typ, reject}
	first, end := s.tight.Options(int(typ))
	for o := first; o < end; o++ {
		s.steps--
		if !s.promising(choice{typ, o}) {
			continue
		}
		if gain := s.gain(o, 1); gain > most {
			best.option, most = o, gain
		}
	}
	return best, most
}
