package report

import (
	"context"
	"maps"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

// gather streams the runs and the first replication's events into the series.
func (r *Report) gather(ctx context.Context) error {
	type key struct {
		point  int
		policy string
	}
	drawn := map[key]*series{}
	var points []int
	for _, p := range r.points {
		points = append(points, p.index)
		for _, s := range p.series {
			drawn[key{p.index, s.Policy}] = s
		}
	}
	read := func(table string, each func(path string) error) error {
		paths, err := store.PartsOf(r.dir, table)
		for i := 0; err == nil && i < len(paths); i++ {
			err = each(paths[i])
		}
		return err
	}
	if err := read("runs", func(path string) error {
		return r.study.ReadRuns(path, func(run *metrics.Run) error {
			if s := drawn[key{run.Point, run.Policy}]; s != nil {
				if measureOf(s.Row) == byValue {
					s.scores.add(run.Value)
				} else {
					s.scores.add(run.Value / run.Benchmark)
				}
				if run.Replication == r.study.First {
					s.first = new(*run)
				}
			}
			return ctx.Err()
		})
	}); err != nil {
		return err
	}
	return read("events", func(path string) error {
		return r.study.ReadTrace(path, points, r.study.First, func(e *store.Event) error {
			if s := drawn[key{e.Point, e.Policy}]; s != nil && s.first != nil {
				s.trace.add(e, r.study.Paths)
			}
			return ctx.Err()
		})
	})
}

// A distribution counts numbers exactly while few differ, and then in ever wider bins.
type distribution struct {
	counts       map[float64]int
	width        float64 // 0, or a power of two, so that each bin lies within one wider bin
	low, high    float64
	n, undefined int
}

const maxBins = 8192

func (d *distribution) add(v float64) {
	if !finite(v) {
		d.undefined++
		return
	}
	d.n++
	if d.n == 1 {
		d.counts, d.low, d.high = map[float64]int{}, v, v
	}
	d.low, d.high = min(d.low, v), max(d.high, v)
	d.counts[d.bin(v)]++
	for len(d.counts) > maxBins {
		d.width = max(2*d.width, 0x1p-40)
		wider := map[float64]int{}
		for v, n := range d.counts {
			wider[d.bin(v)] += n
		}
		d.counts = wider
	}
}

func (d *distribution) bin(v float64) float64 {
	if d.width == 0 {
		return v
	}
	return math.Ceil(v/d.width) * d.width
}

// cumulative gives the percentage of the numbers that are at or below each value.
func (d *distribution) cumulative() []xy {
	curve, below := []xy{{d.low, 0}}, 0
	for _, v := range slices.Sorted(maps.Keys(d.counts)) {
		below += d.counts[v]
		curve = append(curve, xy{min(v, d.high), 100 * float64(below) / float64(d.n)})
	}
	return curve
}

// A trace is what is kept of one run's events.
type trace struct {
	// total is the value so far, at each time that it changed.
	total []xy
	end   float64
	// moves are the events that draw a route. If cut, later ones were dropped.
	moves []store.Event
	cut   bool
}

func (t *trace) add(e *store.Event, paths *store.Paths) {
	if t.total == nil {
		t.total = []xy{{min(0, e.Time), 0}}
	}
	t.end = e.Time
	if e.Value != 0 && finite(e.Value) {
		t.total = append(t.total, xy{e.Time, t.total[len(t.total)-1].y + e.Value})
	}
	if len(t.total) > 40_000 {
		t.total = thin(t.total, 10_000)
	}
	if paths == nil {
		return
	}
	endsRequest := e.Kind == "reject" || e.Kind == paths.Served
	if finite(e.X) || endsRequest && len(t.moves) > 0 {
		t.cut = len(t.moves) == maxMoves
		if !t.cut {
			t.moves = append(t.moves, *e)
		}
	}
}

// thin keeps at most n steps of a staircase, by merging the smallest. Both ends stay.
func thin(steps []xy, n int) []xy {
	var height span
	for _, p := range steps {
		height.add(p.y)
	}
	kept := steps
	for least := height.size() / float64(n); len(kept) > n; least *= 1.5 {
		kept = []xy{steps[0]}
		for _, p := range steps[1 : len(steps)-1] {
			if math.Abs(p.y-kept[len(kept)-1].y) > least {
				kept = append(kept, p)
			}
		}
		kept = append(kept, steps[len(steps)-1])
	}
	return kept
}

// staircase gives the corners of a line that holds each level until the next step.
func staircase(steps []xy) []xy {
	steps = thin(steps, maxSteps)
	corners := []xy{steps[0]}
	for i, p := range steps[1:] {
		corners = append(corners, xy{p.x, steps[i].y}, p)
	}
	return corners
}
