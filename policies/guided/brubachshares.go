package guided

import "slices"

// thinShare is the share of the thin edge of a unit type that has a thin and a thick one, by the
// loads of their slots, in thirds.
var thinShare = map[[2]int]float64{{1, 3}: 0.1, {2, 3}: 0.15, {3, 2}: 0.4, {1, 2}: 0.25, {2, 2}: 0.3}

// thinShareIfFull takes over where both slots are full, by the number of edges at the thin one's.
var thinShareIfFull = map[int]float64{2: 0.2744, 3: 0.15877}

// threeShares are the shares of three thin edges, by the rising loads of their slots.
var threeShares = map[[3]int][3]float64{
	{1, 3, 3}: {0.1, 0.45, 0.45},
	{2, 3, 3}: {0.2, 0.4, 0.4},
	{1, 2, 3}: {0.15, 0.2, 0.65},
	{1, 1, 3}: {0.1, 0.1, 0.8},
	{2, 2, 3}: {0.25, 0.25, 0.5},
}

// brubachShares shifts a unit type's shares toward the slots that are hardest to match often enough.
// Cases that the tables lack keep their flows.
func (t *thirds) brubachShares(links []link) [3]share {
	shares := t.sharesOf(links, false)
	switch {
	case len(links) < 2: // there is no order to choose
	case links[0].amount == links[1].amount:
		t.shiftThree(&shares)
	case links[0].amount == 1:
		t.shiftTwo(&shares[0], &shares[1])
	default:
		t.shiftTwo(&shares[1], &shares[0])
	}
	return shares
}

func (t *thirds) shiftTwo(thin, thick *share) {
	chance, listed := thinShare[[2]int{t.load(thin.slot), t.load(thick.slot)}]
	if !listed { // both are full
		chance = thinShareIfFull[len(t.unitsOf[thin.slot])]
	}
	thin.chance, thick.chance = chance, 1-chance
}

func (t *thirds) shiftThree(shares *[3]share) {
	load := func(s share) int {
		if s.slot == dummy { // it is full from the start
			return 3
		}
		return t.load(s.slot)
	}
	slices.SortStableFunc(shares[:], func(a, b share) int { return load(a) - load(b) })
	chances, listed := threeShares[[3]int{load(shares[0]), load(shares[1]), load(shares[2])}]
	if !listed {
		return
	}
	for i, chance := range chances {
		shares[i].chance = chance
	}
}
