package assignment

import (
	"iter"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/internal/auction"
	"github.com/hindsight/hindsight/sim/online"
)

var adversaries = []online.Adversary[*adwords.Instance, adwords.Policy]{
	adversary("inhomogeneous", "holds a deterministic policy below 2/m, with usages unlike the bids (Lu 2013, Theorem 18)", inhomogeneous),
	adversary("large-bid", "holds a deterministic policy to 1/n, with a bid as large as the budget (Lu 2013, Theorem 19)", largeBid),
	adversary("groups", "holds a deterministic policy to m/(2m − 1) if base is large, with groups of ever cheaper requests (Lu 2013, Theorem 20)",
		func(s *config.Section) func() auction.Script { return groups(s, false) }),
	adversary("random-groups", "like groups, but with a random number of them, which holds any policy to (m + 3)/(2m + 1) if base is large (Lu 2013, Lemma 27)",
		func(s *config.Section) func() auction.Script { return groups(s, true) }),
}

func adversary(name, about string, read func(*config.Section) func() auction.Script) online.Adversary[*adwords.Instance, adwords.Policy] {
	return auction.Adversary(name, about, auction.Rules{}, adwords.Definition.NewWorld, read)
}

func power(base, exponent int) float64 { return math.Round(math.Pow(float64(base), float64(exponent))) }

// inhomogeneous has bids 1/m^i and usages 1/m^2i, scaled to integers. It stops as soon as the policy is behind.
func inhomogeneous(s *config.Section) func() auction.Script {
	m := s.Int("m", 3, 2, 4)
	return func() auction.Script {
		unit, most := power(m, m+2), int(power(m, 2*m+3))
		columns := map[string][]float64{"stock": {float64(m) * unit * unit}, "budget": slices.Repeat([]float64{power(m, 2*m+6)}, m+3)}
		for i := range m + 3 {
			columns["bid"] = append(columns["bid"], power(m, m+2-i))
			columns["usage"] = append(columns["usage"], power(m, 2*(m+2-i)))
		}
		return auction.Script{Instance: graphs.Rows(m+3, columns, graphs.Span(nil, 0, m+3)), Most: most, Play: func(w *auction.World) iter.Seq[int] {
			return func(yield func(int) bool) {
				for j, sent := 1, 0; j <= m+2; j++ {
					total := int(power(m, 2*j-1))
					if !auction.Repeat(yield, 0, total-sent) || w.Revenue() < 2*power(m, j-1)*unit {
						return
					}
					sent = total
				}
			}
		}}
	}
}

// largeBid sends a small request, and if the policy takes it, one that needs the whole budget.
func largeBid(s *config.Section) func() auction.Script {
	n := float64(s.Int("n", 100, 2, 1_000_000_000))
	return func() auction.Script {
		columns := map[string][]float64{"bid": {1, n}, "budget": {n}, "stock": {n, n}}
		return auction.Script{Instance: graphs.Rows(1, columns, []int32{0}, []int32{0}), Most: 2, Play: func(w *auction.World) iter.Seq[int] {
			return func(yield func(int) bool) {
				if yield(0) && w.Revenue() > 0 {
					yield(1)
				}
			}
		}}
	}
}

// groups has 2m bidders and types. Bidder i bids ε^i on everything, where ε is 1/base, scaled to
// integers. Group k has n/ε^(k−j) requests of type j, so k groups are worth k budgets. The proofs neglect
// terms of order ε. At m = 2 the bound of Theorem 20 holds for a base of 10, but not of 5.
func groups(s *config.Section, random bool) func() auction.Script {
	m, n, base := s.Int("m", 2, 2, 4), s.Int("n", 10, 1, 1000), s.Int("base", 10, 2, 1000)
	if float64(n)*power(base, 2*m-1) > 1e7 {
		s.Fail("base", "n·base^(2m − 1) requests are past the limit of 10 million")
	}
	return func() auction.Script {
		budget := float64(n) * power(base, 2*m-1)
		limits, columns, rows, most := slices.Repeat([]float64{budget}, 2*m), map[string][]float64{}, [][]int32{}, 0
		for j := range 2 * m {
			rows = append(rows, graphs.Span(nil, 0, 2*m))
			most += (2*m - j) * n * int(power(base, j))
			for i := range 2 * m {
				columns["bid"] = append(columns["bid"], power(base, 2*m-1-i))
			}
		}
		columns["budget"], columns["stock"] = limits, limits
		return auction.Script{Instance: graphs.Rows(2*m, columns, rows...), Most: most, RandomOutcomes: random, Play: func(w *auction.World) iter.Seq[int] {
			return func(yield func(int) bool) {
				last := 2 * m
				if random {
					last = 1 + w.Active.Outcomes().IntN(2*m)
				}
				for k := 1; k <= last; k++ {
					for j := range k {
						if !auction.Repeat(yield, j, n*int(power(base, k-1-j))) {
							return
						}
					}
					if !random && w.Revenue()*float64(2*m-1) <= float64(k*m)*budget {
						return
					}
				}
			}
		}}
	}
}
