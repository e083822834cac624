package fleet

import "math"

// none stands for no row, column, ride or vehicle.
const none = -1

// An assignment gives each row a column of its own, at the least total cost. Rows are added one at
// a time, each along a shortest augmenting path (Jonker and Volgenant 1987).
//
// Each row holds the column that is cheapest for it, counting cost and price. A free column has
// price 0, and prices only rise.
type assignment struct {
	column  []int32 // of each row
	columns []column
	// offers calls offer for each column that a row may take. base is the length of the path to the row.
	offers func(row int32, base float64)

	// The state of one search.
	level, limit float64  // the distance being settled, and that of the nearest free column
	end          int32    // that free column
	settled      []uint64 // a bit for each column
	queue        []int32  // the settled columns
	reached      []int32
	heap         minHeap
}

type column struct {
	price, distance float64
	cost, viaCost   float64 // to the owner, and to the row via which the search came
	owner, via      int32
}

func newAssignment(rows, columns int) *assignment {
	a := &assignment{column: make([]int32, rows), columns: make([]column, columns), settled: make([]uint64, columns/64+1)}
	for c := range a.columns {
		a.columns[c] = column{distance: math.Inf(1), owner: none}
	}
	return a
}

// add assigns a new row, which must be offered some free column.
func (a *assignment) add(row int32) {
	a.column[row] = none
	a.level, a.limit = 0, math.Inf(1)
	a.offers(row, 0)
	for next := 0; a.level < a.limit && (next < len(a.queue) || a.settleNearest()); next++ {
		c := &a.columns[a.queue[next]]
		a.offers(c.owner, c.distance-c.price-c.cost)
	}
	for _, c := range a.queue {
		a.columns[c].price += a.limit - a.columns[c].distance
		a.settled[c/64] = 0
	}
	for next := a.end; next != none; {
		c := &a.columns[next]
		c.owner, c.cost = c.via, c.viaCost
		next, a.column[c.owner] = a.column[c.owner], next
	}
	for _, c := range a.reached {
		a.columns[c].distance = math.Inf(1)
	}
	a.queue, a.reached, a.heap = a.queue[:0], a.reached[:0], a.heap[:0]
}

// offer lets a row take a column at a cost, which is not negative.
func (a *assignment) offer(row, to int32, base, cost float64) {
	c := &a.columns[to]
	distance := max(base+cost+c.price, a.level) // rounding must not reopen a settled column
	if distance >= a.limit || distance >= c.distance {
		return
	}
	if math.IsInf(c.distance, 1) {
		a.reached = append(a.reached, to)
	}
	c.distance, c.via, c.viaCost = distance, row, cost
	switch {
	case c.owner == none:
		a.limit, a.end = distance, to
	case distance == a.level:
		a.settle(to)
	default:
		a.heap.push(distance, to)
	}
}

func (a *assignment) settle(c int32) {
	a.settled[c/64] |= 1 << (c % 64)
	a.queue = append(a.queue, c)
}

// settleNearest settles one more column, unless a free column is as near.
func (a *assignment) settleNearest() bool {
	for len(a.heap) > 0 && a.heap[0].key < a.limit {
		nearest := a.heap.pop()
		if a.settled[nearest.item/64]&(1<<(nearest.item%64)) == 0 {
			a.level = nearest.key
			a.settle(nearest.item)
			return true
		}
	}
	return false
}
