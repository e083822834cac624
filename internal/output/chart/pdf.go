package chart

import (
	"strings"
	"unicode"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlined draws text that is not ASCII as shapes, since the library's PDF text has one byte for each letter.
type outlined struct{ vg.CanvasWriterTo }

func (o outlined) FillString(face font.Face, at vg.Point, text string) {
	if !strings.ContainsFunc(text, func(c rune) bool { return c > unicode.MaxASCII }) {
		o.CanvasWriterTo.FillString(face, at, text)
		return
	}
	const em = 1000
	for _, c := range text {
		// A letter that the font lacks has index 0, which is a box.
		index, _ := face.Face.GlyphIndex(nil, c)
		segments, _ := face.Face.LoadGlyph(nil, index, fixed.I(em), nil)
		scale := face.Font.Size / vg.Length(fixed.I(em))
		place := func(p fixed.Point26_6) vg.Point {
			return at.Add(vg.Point{X: vg.Length(p.X) * scale, Y: -vg.Length(p.Y) * scale})
		}
		var path vg.Path
		var pen vg.Point
		for _, s := range segments {
			to := place(s.Args[0])
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(to)
				pen = to
			case sfnt.SegmentOpQuadTo:
				end := place(s.Args[1])
				path.CubeTo(pen.Add(to.Sub(pen).Scale(2.0/3)), end.Add(to.Sub(end).Scale(2.0/3)), end)
				pen = end
			default: // TrueType has no other curves
				path.Line(to)
				pen = to
			}
		}
		if path != nil {
			o.Fill(path)
		}
		at.X += face.Width(string(c))
	}
}
