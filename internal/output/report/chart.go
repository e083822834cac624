package report

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// A chart is a figure in the units of its data.
type chart struct {
	name           string // of its file
	title, caption string
	setting        string // where in the sweep
	x, y           axis
	height         float64 // of the plotting area, whose width is plotWidth
	marks          []mark
	keys           []key
}

const plotWidth, plotHeight = 340, 200

type xy struct{ x, y float64 }

type shape int

const (
	solid shape = iota
	dashed
	dot
	ring
	diamond
	square
	label
)

// A mark is a line through its points, or a symbol or label at its one point.
type mark struct {
	shape shape
	style int
	at    []xy
	text  string // of a label, or shown on hover

	// In a route, times has one for each point of a server's line. For a request it
	// has the release, and then the time of its fate if it has one.
	times []float64
	fate  string
}

// A key is a line of the legend.
type key struct {
	shape shape
	style int
	text  string
}

func (c *chart) add(s shape, style int, text string, at ...xy) {
	c.marks = append(c.marks, mark{shape: s, style: style, text: text, at: at})
}

// neutral is the style of what belongs to no policy.
const neutral = maxPolicies

// palette is after Okabe and Ito's, which most colour-blind readers can tell apart.
var palette = [maxPolicies + 1]color.RGBA{
	{0x00, 0x72, 0xb2, 255}, {0xd5, 0x5e, 0x00, 255}, {0x00, 0x9e, 0x73, 255}, {0xcc, 0x79, 0xa7, 255},
	{0xe6, 0x9f, 0x00, 255}, {0x56, 0xb4, 0xe9, 255}, {0x5d, 0x3a, 0x9b, 255}, {0x8a, 0x7a, 0x2b, 255},
	{0x33, 0x3a, 0x42, 255},
}

// A span is the range of some numbers.
type span struct {
	low, high float64
	set       bool
}

func (s *span) add(values ...float64) {
	for _, v := range values {
		if !s.set {
			*s = span{v, v, true}
		}
		s.low, s.high = min(s.low, v), max(s.high, v)
	}
}

func (s *span) size() float64 { return s.high - s.low }

type axis struct {
	span
	label string
	ticks []tick
}

type tick struct {
	at   float64
	text string
}

// fit makes each axis that is not yet set hold all the marks.
func (c *chart) fit() *chart {
	var x, y span
	for _, m := range c.marks {
		for _, p := range m.at {
			x.add(p.x)
			y.add(p.y)
		}
	}
	if !c.x.set {
		c.x.cover(x)
	}
	if !c.y.set {
		c.y.cover(y)
	}
	return c
}

// cover sets the range, with a margin, and round ticks.
func (a *axis) cover(s span) {
	margin := s.size() * 0.05
	if size := max(math.Abs(s.low), math.Abs(s.high)); s.size() <= size*1e-9 {
		margin = size * 0.05
		if margin == 0 {
			margin = 1
		}
	}
	a.span, a.ticks = span{s.low - margin, s.high + margin, true}, nil
	step := math.Pow(10, math.Floor(math.Log10(a.size()/6)))
	for _, factor := range []float64{2, 2.5, 2} {
		if a.size()/step > 6.5 {
			step *= factor
		}
	}
	size := max(math.Abs(a.low), math.Abs(a.high))
	unit, suffix := 1.0, ""
	for i, name := range []string{"k", "M", "G", "T"} {
		if u := math.Pow(1000, float64(i+1)); size >= 10*u && step >= u/10 {
			unit, suffix = u, name
		}
	}
	digits := max(0, int(math.Ceil(-math.Log10(step/unit)-1e-9)))
	for k := math.Ceil(a.low / step); k*step <= a.high && len(a.ticks) < 10; k++ {
		text := strconv.FormatFloat(k*step/unit, 'f', digits, 64) + suffix
		if k == 0 {
			text = "0"
		} else if size < 1e-4 || size > 1e16 {
			text = fmt.Sprintf("%.4g", k*step)
		}
		a.ticks = append(a.ticks, tick{k * step, text})
	}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// shorten fits a user's name into a figure. It keeps both ends, since labels differ in their parameters.
func shorten(name string, width int) string {
	name = strings.Map(func(c rune) rune {
		if !unicode.IsGraphic(c) { // XML cannot hold some of these
			return ' '
		}
		return c
	}, name)
	runes := []rune(name)
	for keep := min(width, len(runes)) / 2; uniseg.StringWidth(name) > width; keep-- {
		name = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return name
}
