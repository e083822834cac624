package dispatch

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

const (
	servedFigure     = "served"
	shareFigure      = "served_share"
	waitFigure       = "wait"
	waitP90Figure    = "wait_p90"
	emptyFigure      = "empty_share"
	occupancyFigure  = "occupancy"
	leastFleetFigure = "least_fleet"
)

var figures = []online.Figure{
	{Name: servedFigure, Unit: "rides"},
	{Name: shareFigure, Headline: true},
	{Name: waitFigure, Average: true, Unit: "time", Headline: true},
	{Name: waitP90Figure, Unit: "time"},
	{Name: emptyFigure}, {Name: occupancyFigure}, {Name: leastFleetFigure, Unit: "vehicles"},
}

// A tally gathers the figures of a run. All but served leave the warm-up out.
type tally struct {
	warmUp float64
	end    float64 // of the last ride, once that is known; later moves do not count
	served int
	waits  []float64
	// Times spent driving: in all, with no rider, and summed over the riders.
	driving, empty, ridden float64
}

func (t *tally) reset(warmUp float64) {
	*t = tally{warmUp: warmUp, end: math.Inf(1), waits: t.waits[:0]}
}

// addWait counts a ride as served, since every promise is kept.
func (t *tally) addWait(run *online.Run, ride int, wait float64) {
	t.served++
	run.Observe(waitFigure, ride, wait)
	if run.Times[ride] >= t.warmUp {
		t.waits = append(t.waits, wait)
	}
}

func (t *tally) addDriving(since, until float64, load int) {
	time := min(until, t.end) - max(since, t.warmUp)
	if time <= 0 {
		return
	}
	t.driving += time
	t.ridden += time * float64(load)
	if load == 0 {
		t.empty += time
	}
}

func (t *tally) report(run *online.Run) {
	run.SetFigure(servedFigure, float64(t.served))
	firstCounted, _ := slices.BinarySearch(run.Times, t.warmUp)
	if counted := len(run.Times) - firstCounted; counted > 0 {
		run.SetFigure(shareFigure, float64(len(t.waits))/float64(counted))
	}
	if len(t.waits) > 0 {
		run.SetFigure(waitP90Figure, quantile(t.waits, 0.9))
	}
	if t.driving > 0 {
		run.SetFigure(emptyFigure, t.empty/t.driving)
		run.SetFigure(occupancyFigure, t.ridden/t.driving)
	}
}

// quantile interpolates between neighbours, as NumPy and R do by default. It sorts the values.
func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	position := share * float64(len(values)-1)
	below := int(position)
	above := min(below+1, len(values)-1)
	return values[below] + (position-float64(below))*(values[above]-values[below])
}
