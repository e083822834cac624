package lp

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
	v.set.clear()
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
