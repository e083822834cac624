package demand

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// varying makes the process of a profile, or of the periods that the instance brings.
func (b *builder) varying() (*arrivals.Process, error) {
	if b.profile == nil {
		return b.periods(slices.Clone(b.types.Periods)), nil
	}
	r, err := table.Open(b.profile, table.Schema{Required: []string{"type"}, Optional: []string{"time", "rate", "period", "probability"}})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	when, amount := r.Column("time"), r.Column("rate")
	whenRule, amountRule := config.NonNegative, config.NonNegative
	periodic := when == nil || amount == nil
	if periodic {
		when, amount = r.Column("period"), r.Column("probability")
		whenRule, amountRule = config.Whole, config.Probability
	}
	if when == nil || amount == nil {
		return nil, r.Errorf(nil, "a profile needs the columns (time, type, rate) or (period, type, probability), but has %q", r.Header)
	}
	var steps []arrivals.Step
	seen, sums, total := map[arrivals.Step]bool{}, map[float64]float64{}, 0.0
	for r.Next() {
		name := r.ID(r.Column("type"))
		s := arrivals.Step{Type: b.types.Names.Find(name), From: r.Number(when, whenRule)}
		if s.Type < 0 {
			r.Fail(r.Column("type"), "%w", config.Unknown("type", string(name), b.types.Names.List))
		} else if seen[s] {
			r.Fail(when, "type %q has a second row for %v", name, s.From)
		}
		seen[s], s.Expected = true, r.Number(amount, amountRule)
		sums[s.From] += s.Expected
		if periodic && sums[s.From] > 1+probabilitySlack {
			r.Fail(amount, "the probabilities of period %v sum to %.6g, which is more than 1", s.From, sums[s.From])
		}
		steps = append(steps, s)
		total += s.Expected
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	if total == 0 {
		return nil, fmt.Errorf("%s: nothing can arrive, since every row is 0", b.profile.Name)
	}
	if periodic {
		return b.periods(steps), nil
	}
	return b.rates(steps)
}

// probabilitySlack allows for probabilities that were rounded when they were written.
const probabilitySlack = 1e-4

// periods takes steps whose From is a period. Without a horizon, that is also its time.
func (b *builder) periods(steps []arrivals.Step) *arrivals.Process {
	count := slices.MaxFunc(steps, byStart).From + 1
	b.end = b.horizon
	if math.IsNaN(b.end) {
		b.end = count
	}
	for i, s := range steps {
		steps[i].From, steps[i].To = b.end*s.From/count, b.end*(s.From+1)/count
	}
	return arrivals.Periods(steps, b.typeCount(), b.end)
}

func byStart(a, b arrivals.Step) int { return cmp.Compare(a.From, b.From) }

// rates takes steps whose Expected is a rate for each unit of time. It holds until the
// type's next row, or the horizon.
func (b *builder) rates(steps []arrivals.Step) (*arrivals.Process, error) {
	slices.SortStableFunc(steps, byStart)
	last := steps[len(steps)-1].From
	b.end = b.horizon
	switch {
	case !math.IsNaN(b.horizon):
		if last > b.end {
			b.profile.Notef("its rows after the horizon of %v are not used", b.end)
		}
	case last < 1:
		b.end = 1
	case slices.ContainsFunc(steps, func(s arrivals.Step) bool { return s.From == last && s.Expected > 0 }):
		return nil, b.section.Errorf("horizon", "is needed, to say when the rates that start at time %v end", last)
	default:
		b.end = last
	}
	until, total := slices.Repeat([]float64{b.end}, b.typeCount()), 0.0
	for i, s := range slices.Backward(steps) {
		s.From, s.To = min(s.From, b.end), until[s.Type]
		s.Expected *= s.To - s.From
		steps[i] = s
		until[s.Type] = s.From
		total += s.Expected
	}
	if total == 0 || total > MaxArrivals {
		return nil, fmt.Errorf("%s: it expects %.6g arrivals, which must be above 0 and at most %d", b.profile.Name, total, MaxArrivals)
	}
	if err := b.reserve(total, b.blameKey("profile")); err != nil {
		return nil, err
	}
	return arrivals.Profile(steps, b.typeCount(), b.end), nil
}
