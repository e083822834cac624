package input

import (
	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input/config"
)

// Types is what the arrival processes need to know of an instance's request types.
type Types struct {
	Names *Names
	// Count is how often each stands in the base sequence.
	Count []float64
	// Rate is nil unless given.
	Rate []float64
	// Group is nil unless given, and empty for a type that has none.
	Group []string
	// Release is nil unless the problem gives each type a time.
	Release []float64
	// Times gives the time distributions that a family brings for its groups, if it does.
	Times func(horizon float64) map[string]arrivals.Distribution
	// Periods is the process that the instance's file brings, if any.
	Periods []arrivals.Step
}

// NewTypes is like [NewEntities], with the columns that the types of every problem take.
func NewTypes(s *config.Section, env *Env, own ...Column) *Entities {
	e := NewEntities(s, env, "type", "types", append([]Column{
		{Name: "count", Default: 1, Rule: config.Whole},
		{Name: "rate", Rule: config.NonNegative},
	}, own...)...)
	e.addText("group")
	return e
}

// Types gives the result of [NewTypes], after Order. A family may supply counts.
func (e *Entities) Types(familyCounts []float64) *Types {
	t := &Types{Names: &e.Names}
	t.Count, _ = e.Values("count", familyCounts) // both columns have a default, so neither fails
	if e.Given("rate") {
		t.Rate, _ = e.Values("rate", nil)
	}
	if e.column("group").values != nil {
		t.Group = e.words("group")
	}
	return t
}

// Tally counts the arrivals of each type, leaving out those that the instance does not know.
func Tally[N int32 | float64](seq arrivals.Sequence, counts []N) {
	clear(counts)
	for _, typ := range seq.Types {
		if int(typ) < len(counts) {
			counts[typ]++
		}
	}
}
