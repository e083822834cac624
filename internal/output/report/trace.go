package report

import (
	"math"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/output/store"
)

// A trace is what is kept of one run's events, or of a solution's.
type trace struct {
	backdrop *backdrop

	value total
	// turnover sums the values without their signs, which sets their rounding.
	turnover float64
	end      float64

	arrivals, assigns int
	// gap is the time between arrivals, or NaN if they are not evenly spaced from time 0.
	gap float64
	// decisions has the first maxGraph requests.
	decisions []decision
	spending  map[string]total // of the backdrop's bidders
	// motion is nil unless the problem has paths.
	motion *motion
}

// A decision is what became of a request.
type decision struct {
	typ     string
	targets []string
	value   float64
}

func (t *trace) add(e *store.Event) {
	if t.value == nil {
		t.value = total{xy(min(0, e.Time), 0)}
		t.spending = map[string]total{}
	}
	t.end = max(t.end, e.Time)
	if e.Value != 0 && finite(e.Value) {
		t.value = t.value.plus(e.Time, e.Value, 40_000)
		t.turnover += math.Abs(e.Value)
	}
	t.addDecision(e)
	switch events.Kind(e.Kind) {
	case events.Arrive:
		t.addArrival(e.Time)
	case events.Assign:
		t.assigns++
		t.addSpending(e)
	}
	if t.motion != nil {
		t.motion.add(e)
	}
}

// sumsTo reports whether the events account for a value. Those of a problem that emits too few do not.
func (t *trace) sumsTo(value float64) bool {
	return math.Abs(t.value.last()-value) <= 1e-6*max(math.Abs(value), t.turnover)
}

// hidesAssignments reports whether value was earned with no assign event, so that the graph would show nothing served.
func (t *trace) hidesAssignments() bool { return t.assigns == 0 && t.value.last() > 0 }

func (t *trace) addArrival(time float64) {
	if t.arrivals == 1 && t.gap == 0 {
		t.gap = time
	}
	if math.Abs(time-t.gap*float64(t.arrivals)) > 1e-6*t.gap {
		t.gap = math.NaN()
	}
	t.arrivals++
}

func (t *trace) addDecision(e *store.Event) {
	if e.Request < 0 || e.Request >= maxGraph {
		return
	}
	for len(t.decisions) <= e.Request {
		t.decisions = append(t.decisions, decision{})
	}
	d := &t.decisions[e.Request]
	d.value += e.Value
	switch events.Kind(e.Kind) {
	case events.Arrive:
		d.typ = e.Type
	case events.Assign:
		d.targets = append(d.targets, e.Target)
	}
}

func (t *trace) addSpending(e *store.Event) {
	if _, drawn := t.backdrop.budgets[e.Target]; !drawn {
		return
	}
	spent := t.spending[e.Target]
	if spent == nil {
		spent = total{t.value[0]}
	}
	t.spending[e.Target] = spent.plus(e.Time, e.Value, 800)
}
