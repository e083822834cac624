package fleet

import "slices"

// A Pairing says that a row may be paired with a column, at a finite cost.
type Pairing struct {
	Row, Column int32
	Cost        float64
}

// Pair makes as many pairs as possible, and among those the ones of least total cost. It gives each
// row's column, or -1.
func Pair(rows, columns int, pairs []Pairing) []int {
	var cheapest, dearest float64
	if len(pairs) > 0 {
		cheapest, dearest = pairs[0].Cost, pairs[0].Cost
	}
	first := make([]int, rows+1) // row r has byRow[first[r]:first[r+1]]
	for _, pair := range pairs {
		cheapest, dearest = min(cheapest, pair.Cost), max(dearest, pair.Cost)
		first[pair.Row]++
	}
	for row := range rows {
		first[row+1] += first[row]
	}
	byRow := make([]Pairing, len(pairs))
	for _, pair := range slices.Backward(pairs) {
		first[pair.Row]--
		byRow[first[pair.Row]] = pair
	}

	// A row without a pair takes a spare column, which costs more than any choice of pairs can save.
	unpaired := (dearest - cheapest) * float64(min(rows, columns)+1)
	if unpaired == 0 {
		unpaired = 1
	}
	a := newAssignment(rows, columns+rows)
	a.offers = func(row int32, base float64) {
		a.offer(row, int32(columns)+row, base, unpaired)
		for _, pair := range byRow[first[row]:first[row+1]] {
			a.offer(row, pair.Column, base, pair.Cost-cheapest)
		}
	}
	for row := range rows {
		a.add(int32(row))
	}

	paired := make([]int, rows)
	for row, c := range a.column {
		paired[row] = int(c)
		if int(c) >= columns {
			paired[row] = none
		}
	}
	return paired
}
