package report

import (
	"maps"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/output/chart"
)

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
func (d *distribution) cumulative() []chart.Point {
	curve, below := []chart.Point{xy(d.low, 0)}, 0
	for _, v := range slices.Sorted(maps.Keys(d.counts)) {
		below += d.counts[v]
		curve = append(curve, xy(min(v, d.high), 100*float64(below)/float64(d.n)))
	}
	return curve
}
