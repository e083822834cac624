package allocation

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/solver/lp"
)

var families = []input.Family[*data]{
	{
		Name: "packing", New: packing,
		About: "n customers whose values and amounts are uniform on [0, 1], and room for the share `supply` of them; " +
			"with `fares`, so many values and amounts of 1; with `extra_cost`, a second tier as large",
	},
	{
		Name: "airline", New: airline,
		About: "legs in a row, with trips over one or two; leisure travellers mostly book early, and business travellers, who pay four times as much, mostly late",
	},
}

func packing(s *config.Section) func(*rand.Rand) *data {
	n, m, options := s.Int("n", 1000, 1, table.MaxNames), s.Int("resources", 5, 1, 100_000), s.Int("options", 1, 1, 1000)
	supply, fares := s.Float("supply", 0.25, config.Positive), s.Int("fares", 0, 1, 1000)
	extra := s.Float("extra_cost", math.NaN(), config.Positive)
	if n*m*options > 500_000_000 {
		s.Fail("n", "customers times options times resources is past the limit of 500 million")
	}
	return func(r *rand.Rand) *data {
		d, mean := &data{options: lp.New(m)}, 0.5
		value, amount := r.Float64, r.Float64
		if fares > 0 {
			value, amount, mean = func() float64 { return float64(1+r.IntN(fares)) / float64(fares) }, func() float64 { return 1 }, 1
		}
		d.options.Grow(n+m, n*options+m, (n*options+1)*m)
		for range n {
			d.options.Group()
			for range options {
				d.options.Option(value())
				for i := range m {
					d.options.Use(i, amount())
				}
			}
		}
		for i := range m {
			tiers := []Tier{{Capacity: supply * mean * float64(n)}}
			if !math.IsNaN(extra) {
				tiers = append(tiers, Tier{tiers[0].Capacity, extra})
			}
			d.resources, d.tiers = append(d.resources, fmt.Sprint(i)), append(d.tiers, tiers)
		}
		return d
	}
}

// airline has, on each leg, leisure demand for 1.5 times the seats, and business demand for 0.8 times.
func airline(s *config.Section) func(*rand.Rand) *data {
	legs, seats := s.Int("legs", 3, 1, 1000), float64(s.Int("seats", 1000, 1, 100_000_000))
	return func(*rand.Rand) *data {
		d := &data{options: lp.New(legs)}
		for from := range legs {
			d.resources, d.tiers = append(d.resources, fmt.Sprintf("%d to %d", from, from+1)), append(d.tiers, []Tier{{Capacity: seats}})
			for to := from + 1; to <= min(from+2, legs); to++ {
				share := 0.25
				if to == from+1 { // the trips over one leg make up what those over two leave
					share = 1 - 0.25*float64(min(from, 1)+min(legs-to, 1))
				}
				for _, class := range []struct {
					name         string
					fare, demand float64
				}{{"leisure", 100, 1.5}, {"business", 400, 0.8}} {
					d.names, d.groups = append(d.names, fmt.Sprintf("%d to %d %s", from, to, class.name)), append(d.groups, class.name)
					d.counts = append(d.counts, math.Round(seats*class.demand*share))
					d.options.Group()
					d.options.Option(class.fare * (0.2 + 0.8*float64(to-from)))
					for leg := from; leg < to; leg++ {
						d.options.Use(leg, 1)
					}
				}
			}
		}
		d.times = func(horizon float64) map[string]arrivals.Distribution {
			halves := []float64{0, horizon / 2, horizon}
			return map[string]arrivals.Distribution{"leisure": arrivals.Piecewise(halves, []float64{4, 1}), "business": arrivals.Piecewise(halves, []float64{1, 4})}
		}
		return d
	}
}
