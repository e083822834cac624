package lp

import (
	"bufio"
	"fmt"
	"io"
)

// WriteMPS writes the problem for another solver, as the minimum of minus the value. A group
// of one option becomes a bound. The others become rows, after the problem's own.
func (p *Problem) WriteMPS(out io.Writer, capacity, count []float64) error {
	w := bufio.NewWriter(out)
	hasRow := func(g int) bool { return p.first[g+1]-p.first[g] > 2 }
	fmt.Fprint(w, "NAME packing FREE\nROWS\n N value\n")
	for i := range p.rows {
		fmt.Fprintf(w, " L r%d\n", i)
	}
	for g := range count {
		if hasRow(g) {
			fmt.Fprintf(w, " L g%d\n", g)
		}
	}
	fmt.Fprintln(w, "COLUMNS")
	for g := range count {
		for o := p.first[g] + 1; o < p.first[g+1]; o++ {
			fmt.Fprintf(w, " x%d value %v\n", o, -p.value[o])
			rows, amounts := p.Entries(o)
			for k, i := range rows {
				fmt.Fprintf(w, " x%d r%d %v\n", o, i, amounts[k])
			}
			if hasRow(g) {
				fmt.Fprintf(w, " x%d g%d 1\n", o, g)
			}
		}
	}
	fmt.Fprintln(w, "RHS")
	for i, b := range capacity {
		fmt.Fprintf(w, " rhs r%d %v\n", i, b)
	}
	for g, n := range count {
		if hasRow(g) {
			fmt.Fprintf(w, " rhs g%d %v\n", g, n)
		}
	}
	fmt.Fprintln(w, "BOUNDS")
	for g, n := range count {
		if p.first[g+1]-p.first[g] == 2 {
			fmt.Fprintf(w, " UP bound x%d %v\n", p.first[g]+1, n)
		}
	}
	fmt.Fprintln(w, "ENDATA")
	return w.Flush()
}
