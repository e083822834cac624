package lp

// updates indexes the etas that pivots add after invert, so that a sparse vector meets only
// those that can change it. Otherwise each pivot would pass over them all, and a large
// problem would have to be factored afresh far more often.
type updates struct {
	forward, backward triggers // for solve, and for solveTransposed
}

// triggers lists, for each position, the etas that must run if a vector is not 0 there.
type triggers struct {
	newest []int32 // by position: an index into links plus 1, or 0
	links  []trigger
}

type trigger struct{ eta, older int32 }

func (u *updates) reset(rows int) {
	for _, t := range [2]*triggers{&u.forward, &u.backward} {
		sized(&t.newest, rows)
		t.links = t.links[:0]
	}
}

func (t *triggers) add(eta int32, positions ...int32) {
	for _, i := range positions {
		t.links = append(t.links, trigger{eta, t.newest[i]})
		t.newest[i] = int32(len(t.links))
	}
}

// call makes a position's etas due, if they lie strictly between two others.
func (t *triggers) call(position, after, before int32, due *set) {
	for next := t.newest[position]; next > 0; {
		link := t.links[next-1]
		if link.eta <= after {
			return
		}
		if link.eta < before {
			due.add(link.eta)
		}
		next = link.older
	}
}

// noteUpdate enters the last eta in the index.
func (f *factor) noteUpdate() {
	if !f.column.sparse {
		return
	}
	k := int32(len(f.etas) - 1)
	e := f.etas[k]
	f.forward.add(k, e.at)
	f.backward.add(k, e.at)
	if e.pivot == 0 {
		f.forward.add(k, f.index[e.from:e.to]...)
	} else {
		f.backward.add(k, f.index[e.from:e.to]...)
	}
	if int(k) >= 64*len(f.due.words) {
		f.due.reset(2 * len(f.etas))
	}
}

// solveUpdates is solve for a sparse vector and the updates alone.
func (f *factor) solveUpdates(v *vector) {
	end := int32(len(f.etas))
	if int(end) == f.inverted {
		return
	}
	for i := range v.set.all() {
		f.forward.call(i, -1, end, &f.due)
	}
	for k := range f.due.drainUp() {
		for _, i := range f.apply(f.etas[k], v.at) {
			if !v.set.has(i) {
				v.set.add(i)
				f.forward.call(i, k, end, &f.due)
			}
		}
	}
}

// solveUpdatesTransposed is solveTransposed for a sparse vector and the updates alone.
func (f *factor) solveUpdatesTransposed(v *vector) {
	for i := range v.set.all() {
		f.backward.call(i, -1, int32(len(f.etas)), &f.due)
	}
	for k := range f.due.drainDown() {
		for _, i := range f.applyTransposed(f.etas[k], v.at) {
			if !v.set.has(i) {
				v.set.add(i)
				f.backward.call(i, -1, k, &f.due)
			}
		}
	}
}
