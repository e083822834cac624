// Package chart draws plain marks on two axes: as SVG inside a page, and as files for a paper.
//
// A [Chart] is in the units of its data. It is laid out once, in pixels, and both kinds of
// drawing copy that layout, so they cannot disagree.
package chart

import "math"

// A Chart is one plot.
type Chart struct {
	// Name is that of its file.
	Name string
	// Title and Setting stand above it. Setting says where in a sweep it lies.
	Title, Setting string
	X, Y           Axis
	// Height is that of the plotting area, where its width is [Width].
	Height float64
	// Bare leaves out the axes, and Unruled only the rules across the plot.
	Bare, Unruled bool
	Marks         []Mark
	Keys          []Key
}

// The usual size of the plotting area, in pixels.
const (
	Width  = 340
	Height = 200
)

// A Point is in the units of the axes.
type Point struct{ X, Y float64 }

// A Shape says what a mark's points stand for.
type Shape int

// The shapes.
const (
	Line     Shape = iota // through all the points
	Segments              // between each pair of them
	Symbols               // the style's glyph, at each
	Label                 // the text, at the one point
)

// An Anchor says which part of a label lies at its point.
type Anchor int

// The anchors.
const (
	Start Anchor = iota
	Middle
	End
)

// A Mark is something drawn.
type Mark struct {
	Shape Shape
	Style Style
	At    []Point
	// Text is a label's, and may have several lines. Other marks show it on hover.
	Text   string
	Anchor Anchor
	// Shift moves a label, in pixels, with Y upward.
	Shift Point
	// Upright turns a label to read upward.
	Upright bool
	// Halo clears the ground behind a label of one line, with the anchor Middle.
	Halo bool

	// Shown, if set, is when a player shows the mark: from Low, and until High. A chart that
	// stands still has the marks that last for ever.
	Shown Span
	// Times has, for the line of something that moves, the time of each point.
	Times []float64
}

// During shows a mark from one time until another.
func During(from, until float64) Span { return Span{from, until, true} }

// From shows a mark from a time on.
func From(time float64) Span { return During(time, math.Inf(1)) }

func (m *Mark) lasts() bool { return !m.Shown.Set || math.IsInf(m.Shown.High, 1) }

// A Key is an entry of the legend. It shows the style's line, its glyph, both, or only its text.
type Key struct {
	Style        Style
	Line, Symbol bool
	Text         string
}

// Add appends a mark, and gives it to be changed before the next is added.
func (c *Chart) Add(shape Shape, style Style, text string, at ...Point) *Mark {
	c.Marks = append(c.Marks, Mark{Shape: shape, Style: style, Text: text, At: at})
	return &c.Marks[len(c.Marks)-1]
}

// Extent is the range of the marks' points.
func (c *Chart) Extent() (x, y Span) {
	for _, m := range c.Marks {
		for _, p := range m.At {
			x.Add(p.X)
			y.Add(p.Y)
		}
	}
	return x, y
}

// Fit makes each axis that is not yet set hold all the marks.
func (c *Chart) Fit() {
	x, y := c.Extent()
	if !c.X.Set {
		c.X.Cover(x)
	}
	if !c.Y.Set {
		c.Y.Cover(y)
	}
}
