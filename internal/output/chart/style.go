package chart

import "image/color"

// A Style says how a mark looks. Sizes are in pixels.
type Style struct {
	Colour color.RGBA
	Width  float64
	// Dashes has the lengths of up to two dashes, each with its gap. All zeros make a solid line.
	Dashes [4]float64
	Glyph  Glyph
	Radius float64
	Filled bool
}

// A Glyph is the shape of a symbol.
type Glyph int

// The glyphs. The first eight tell series apart.
const (
	Circle Glyph = iota
	Square
	Up
	Down
	Plus
	Cross
	Left
	Right
	Diamond
)

// strokes has each glyph but the circle as lines, for a radius of 1, with Y downward.
var strokes = [...][][]Point{
	Square:  {{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}}},
	Up:      {{{0, -1.4}, {1.25, 0.8}, {-1.25, 0.8}, {0, -1.4}}},
	Down:    {{{0, 1.4}, {1.25, -0.8}, {-1.25, -0.8}, {0, 1.4}}},
	Plus:    {{{-1.5, 0}, {1.5, 0}}, {{0, -1.5}, {0, 1.5}}},
	Cross:   {{{-1.1, -1.1}, {1.1, 1.1}}, {{-1.1, 1.1}, {1.1, -1.1}}},
	Left:    {{{-1.4, 0}, {0.8, 1.25}, {0.8, -1.25}, {-1.4, 0}}},
	Right:   {{{1.4, 0}, {-0.8, 1.25}, {-0.8, -1.25}, {1.4, 0}}},
	Diamond: {{{0, -1.4}, {1.1, 0}, {0, 1.4}, {-1.1, 0}, {0, -1.4}}},
}

// palette is after Okabe and Ito's, which most colour-blind readers can tell apart.
var palette = [...]color.RGBA{
	{0x00, 0x72, 0xb2, 255}, {0xd5, 0x5e, 0x00, 255}, {0x00, 0x9e, 0x73, 255}, {0xc0, 0x5f, 0x96, 255},
	{0xc4, 0x87, 0x00, 255}, {0x3a, 0x9b, 0xd5, 255}, {0x5d, 0x3a, 0x9b, 255}, {0x8a, 0x7a, 0x2b, 255},
}

var dashes = [len(palette)][4]float64{{}, {7, 3}, {2, 2.5}, {8, 2.5, 2, 2.5}, {4, 4}, {13, 3}, {2, 2, 2, 6}, {11, 3, 4, 3}}

// SeriesStyles is the number of series that can be told apart without their colours.
const SeriesStyles = 2 * len(palette)

// Series gives the style of the i-th series. Its glyph is hollow, so that one behind it still shows.
func Series(i int) Style {
	n := len(palette)
	return Style{Colour: palette[i%n], Width: 1.6, Dashes: dashes[(i+i/n)%n], Glyph: Glyph(i % n), Radius: 3.2}
}

// The styles of what belongs to no series.
var (
	Ink   = Style{Colour: color.RGBA{0x22, 0x28, 0x2f, 255}, Width: 1.2, Radius: 3}
	Slate = Style{Colour: color.RGBA{0x5f, 0x6b, 0x78, 255}, Width: 1, Radius: 3}
	Grey  = Style{Colour: color.RGBA{0x8b, 0x94, 0x9e, 255}, Width: 1, Radius: 3}
	Faint = Style{Colour: color.RGBA{0xc4, 0xca, 0xd1, 255}, Width: 0.8, Radius: 3}
	Alarm = Style{Colour: color.RGBA{0xb3, 0x10, 0x1a, 255}, Width: 2, Glyph: Cross, Radius: 3.8}

	ruleStyle = Style{Colour: color.RGBA{0xe6, 0xea, 0xee, 255}, Width: 1}
)

// Solid gives the style without dashes, and with a width.
func (s Style) Solid(width float64) Style {
	s.Dashes, s.Width = [4]float64{}, width
	return s
}

// Dashed gives the style with one dash and gap.
func (s Style) Dashed(dash, gap float64) Style {
	s.Dashes = [4]float64{dash, gap}
	return s
}

// With gives the style with a hollow glyph.
func (s Style) With(g Glyph, radius float64) Style {
	s.Glyph, s.Radius, s.Filled = g, radius, false
	return s
}

// Dot gives the style with a filled circle.
func (s Style) Dot(radius float64) Style {
	s.Glyph, s.Radius, s.Filled = Circle, radius, true
	return s
}

// dashList is empty for a solid line.
func (s Style) dashList() (list []float64) {
	for _, length := range s.Dashes {
		if length > 0 {
			list = append(list, length)
		}
	}
	return list
}
