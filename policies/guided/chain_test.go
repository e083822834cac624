package guided

import (
	"math"
	"math/bits"
)

// chancesOfFull solves the Markov chain of the full nodes, under Poisson arrivals of types of rate 1
// whose lists are drawn in proportion to shares[typ][node]. It gives each node's chance to end full.
func chancesOfFull(shares [][]float64) []float64 {
	nodes, types := len(shares[0]), float64(len(shares))
	chances, now := make([]float64, nodes), make([]float64, 1<<nodes)
	now[0] = 1
	// weight is the chance of exactly so many arrivals.
	for arrivals, weight := 0.0, math.Exp(-types); arrivals < types || weight > 1e-11; arrivals++ {
		next := make([]float64, len(now))
		for full, p := range now {
			if p == 0 {
				continue
			}
			for rest := uint(full); rest > 0; rest &= rest - 1 {
				chances[bits.TrailingZeros(rest)] += weight * p
			}
			for _, row := range shares {
				arrive(row, full, p/types, next)
			}
		}
		now, weight = next, weight*types/(arrivals+1)
	}
	return chances
}

// arrive moves the chance p from a set of full nodes to those that one request can make of it.
func arrive(shares []float64, full int, p float64, next []float64) {
	free := 0.0
	for v, share := range shares {
		if full>>v&1 == 0 {
			free += share
		}
	}
	if free == 0 {
		next[full] += p
		return
	}
	for v, share := range shares {
		if full>>v&1 == 0 {
			next[full|1<<v] += p * share / free
		}
	}
}
