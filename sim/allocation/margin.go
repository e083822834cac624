package allocation

import (
	"math"
	"math/big"
	"strconv"

	"github.com/hindsight/hindsight/internal/solver/lp"
	packer "github.com/hindsight/hindsight/internal/solver/packing"
)

// Revenue less cost loses its digits where the two are close. So the world and the benchmark work
// with margins: each resource's lowest cost is taken off its tiers, and off the options that use it.

// lowestCosts gives the cost of each resource's first tier.
func lowestCosts(tiers [][]Tier) []float64 {
	lowest := make([]float64, len(tiers))
	for i, own := range tiers {
		if len(own) > 0 {
			lowest[i] = own[0].Cost
		}
	}
	return lowest
}

// surcharges gives the tiers, each with what it costs above the first of its resource.
func surcharges(tiers [][]Tier, lowest []float64) [][]packer.Tier {
	above := make([][]packer.Tier, len(tiers))
	for i, own := range tiers {
		for _, t := range own {
			above[i] = append(above[i], packer.Tier{Capacity: t.Capacity, Cost: margin(t.Cost, []int32{int32(i)}, []float64{1}, lowest)})
		}
	}
	return above
}

// margin is a value less the lowest cost of some amounts.
func margin(value float64, resources []int32, amounts, lowest []float64) float64 {
	rest := value
	for k, i := range resources {
		rest -= amounts[k] * lowest[i]
	}
	if math.Abs(rest) >= 1e-3*value {
		return rest
	}
	// Few digits are left, so go back to the decimals that the user wrote.
	exact := decimal(value)
	for k, i := range resources {
		cost := decimal(lowest[i])
		exact.Sub(exact, cost.Mul(cost, decimal(amounts[k])))
	}
	rest, _ = exact.Float64()
	return rest
}

// decimal is the shortest one that rounds to a finite number.
func decimal(v float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'e', -1, 64))
	return r
}

// withMargins copies the options, with their margins as values. One that can only lose is worth 0.
func withMargins(options *lp.Problem, margins []float64, resources int) *lp.Problem {
	copied := lp.New(resources)
	copied.Grow(options.Size())
	for typ := range options.Groups() {
		copied.Group()
		first, end := options.Options(typ)
		for o := first; o < end; o++ {
			copied.Option(max(0, margins[o]))
			rows, amounts := options.Entries(o)
			for k, i := range rows {
				copied.Use(int(i), amounts[k])
			}
		}
	}
	return copied
}
