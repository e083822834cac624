package auction

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/graphs"
)

// Amounts are decimals, held exactly.
type Amounts struct {
	// Units are whole numbers, or infinite. Shown is Units over Scale, which is a power of ten.
	Units, Shown []float64
	Scale        float64
}

// maxUnits is below 2⁵³, and leaves the 15 digits that a float64 keeps of any decimal.
const maxUnits = 1e15

// Amount and Limit are the rules of the columns.
var (
	Amount = config.Rule{Wants: "an amount from 0 to below 1e15, so that it can be held exactly", Holds: func(v float64) bool { return v >= 0 && v < maxUnits }}
	Limit  = config.Rule{Wants: Amount.Wants + ", or inf", Holds: func(v float64) bool { return Amount.Holds(v) || math.IsInf(v, 1) }}
)

// exact puts what is spent, and the limits that it is spent from, in their common smallest unit.
func exact(spent, limits []float64, decimals int) (s, l Amounts, err error) {
	scale, finest, largest, total := 1.0, 0.0, 0.0, 0.0
	for i, v := range slices.Concat(limits, spent) {
		if math.IsInf(v, 1) {
			continue
		}
		// Two ulps are let pass, since programs write 0.1 + 0.2 as 0.30000000000000004.
		for decimals < 0 && math.Abs(v*scale-math.Round(v*scale)) > 3e-16*v*scale && scale < 1e22 {
			scale, finest = scale*10, v
		}
		largest = max(largest, v)
		if i < len(limits) {
			total += v
		}
	}
	if decimals >= 0 {
		scale = math.Pow10(decimals)
	}
	if largest*scale >= maxUnits || total*scale >= 9*maxUnits || scale == 1e22 {
		cause := fmt.Sprintf("with %.0f decimals", math.Log10(scale))
		if finest > 0 {
			cause += fmt.Sprintf(", which %v needs,", finest)
		}
		return s, l, fmt.Errorf("the amounts are too large to hold exactly: %s they must be below %g, and the limits sum to less than %g, but they reach %v and sum to %v; "+
			"round them with instance.decimals, or use a larger unit", cause, maxUnits/scale, 9*maxUnits/scale, largest, total)
	}
	convert := func(values []float64) Amounts {
		a := Amounts{make([]float64, len(values)), make([]float64, len(values)), scale}
		for i, v := range values {
			a.Units[i] = math.Abs(math.Round(v * scale)) // never −0, since the kernels compare bits
			a.Shown[i] = a.Units[i] / scale
		}
		return a
	}
	return convert(spent), convert(limits), nil
}

// Load reads [instance], and closes it.
func Load[I Public](s *config.Section, env *input.Env, layout graphs.Layout, rules Rules) (input.Source[*I], error) {
	decimals := s.Int("decimals", -1, 0, 15)
	layout.Request = "auction"
	return graphs.Load(s, env, layout, func(d *graphs.Data) (*I, error) {
		in, err := New(d, rules, decimals)
		return hide[I](in), err
	})
}
