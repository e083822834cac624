package report

import (
	"math"

	"github.com/hindsight/hindsight/internal/output/chart"
)

func xy(x, y float64) chart.Point { return chart.Point{X: x, Y: y} }

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// A total is a sum so far, at each time that it changed.
type total []chart.Point

func (t total) last() float64 { return t[len(t)-1].Y }

// plus adds a step. Past a size, it merges the smallest steps.
func (t total) plus(time, value float64, size int) total {
	t = append(t, xy(time, t.last()+value))
	if len(t) > size {
		return thin(t, size/4)
	}
	return t
}

// thin keeps at most n steps of a staircase, by merging the smallest. Both ends stay.
func thin(steps []chart.Point, n int) []chart.Point {
	var height chart.Span
	for _, p := range steps {
		height.Add(p.Y)
	}
	kept := steps
	for least := height.Size() / float64(n); len(kept) > n; least *= 1.5 {
		kept = []chart.Point{steps[0]}
		for _, p := range steps[1 : len(steps)-1] {
			if math.Abs(p.Y-kept[len(kept)-1].Y) > least {
				kept = append(kept, p)
			}
		}
		kept = append(kept, steps[len(steps)-1])
	}
	return kept
}

// staircase gives the corners of a line that holds each level until the next step.
func staircase(steps []chart.Point, most int) []chart.Point {
	steps = thin(steps, most)
	corners := []chart.Point{steps[0]}
	for i, p := range steps[1:] {
		corners = append(corners, xy(p.X, steps[i].Y), p)
	}
	return corners
}

// levelAt is the height of a staircase, given by its corners.
func levelAt(corners []chart.Point, x float64) float64 {
	level := corners[0].Y
	for _, p := range corners {
		if p.X <= x {
			level = p.Y
		}
	}
	return level
}
