package chart

import (
	"image/color"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
)

// Formats are those that Write takes.
var Formats = []string{"svg", "pdf"}

// A saved plot is as wide as a column of a two-column paper. Its text is then 7.5 points high.
const (
	paperWidth = 3.5 * vg.Inch
	pixel      = paperWidth / sheetWidth
)

// Write saves the chart, as it stands when a player has come to the end.
func (c *Chart) Write(w io.Writer, format string, withTitle bool) error {
	shown := *c
	if !withTitle && c.Setting != "" { // without it, the plot could pass for the whole study
		shown.Keys = append(slices.Clip(c.Keys), Key{Text: c.Setting})
	}
	s := shown.layOut(withTitle)
	s.marks = slices.DeleteFunc(s.marks, func(m Mark) bool { return !m.lasts() || len(m.At) == 0 })
	for i := range s.marks {
		s.marks[i].Shown, s.marks[i].Times = Span{}, nil
	}
	if format == "svg" {
		return s.writeSVG(w)
	}
	p := paper{height: vg.Length(s.height) * pixel}
	p.canvas = outlined{vgpdf.New(paperWidth, p.height)}
	for _, m := range s.marks {
		p.draw(m)
	}
	_, err := p.canvas.WriteTo(w)
	return err
}

// A paper is the canvas of a PDF, whose Y runs upward.
type paper struct {
	canvas vg.CanvasWriterTo
	height vg.Length
}

func (p paper) place(at Point) vg.Point {
	return vg.Point{X: vg.Length(at.X) * pixel, Y: p.height - vg.Length(at.Y)*pixel}
}

func (p paper) draw(m Mark) {
	var dashes []vg.Length
	for _, length := range m.Style.dashList() {
		if m.Shape != Symbols {
			dashes = append(dashes, vg.Length(length)*pixel)
		}
	}
	p.canvas.SetColor(m.Style.Colour)
	p.canvas.SetLineWidth(vg.Length(strokeWidth(m)) * pixel)
	p.canvas.SetLineDash(dashes, 0)
	switch m.Shape {
	case Label:
		p.drawLabel(m)
	case Line:
		p.canvas.Stroke(p.path(m.At))
	case Segments:
		var all vg.Path
		for i := 0; i < len(m.At); i += 2 {
			all = append(all, p.path(m.At[i:i+2])...)
		}
		p.canvas.Stroke(all)
	case Symbols:
		for _, at := range m.At {
			p.drawGlyph(m.Style, at)
		}
	}
}

func (p paper) path(line []Point) (path vg.Path) {
	path.Move(p.place(line[0]))
	for _, at := range line[1:] {
		path.Line(p.place(at))
	}
	return path
}

func (p paper) drawGlyph(style Style, at Point) {
	lines := glyphLines(style, at)
	if style.Glyph == Circle {
		const sides = 20
		lines = [][]Point{nil}
		for i := range sides + 1 {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / sides)
			lines[0] = append(lines[0], Point{at.X + style.Radius*cos, at.Y + style.Radius*sin})
		}
	}
	for _, line := range lines {
		if style.Filled {
			p.canvas.Fill(p.path(line))
		}
		p.canvas.Stroke(p.path(line))
	}
}

func (p paper) drawLabel(m Mark) {
	small := face()
	small.Font.Size = textSize * pixel
	p.canvas.Push()
	defer p.canvas.Pop()
	p.canvas.Translate(p.place(m.At[0]))
	if m.Upright {
		p.canvas.Rotate(math.Pi / 2)
	}
	if m.Halo {
		half := vg.Point{X: small.Width(m.Text) / 2, Y: textSize * pixel / 2}
		p.canvas.SetColor(color.White)
		p.canvas.Fill(vg.Rectangle{Min: half.Scale(-1), Max: half}.Path())
		p.canvas.SetColor(m.Style.Colour)
	}
	lines := strings.Split(m.Text, "\n")
	for i, line := range lines {
		if line != "" {
			start := vg.Point{X: -small.Width(line) * vg.Length(m.Anchor) / 2, Y: -vg.Length(baseline(i, len(lines))) * pixel}
			p.canvas.FillString(small, start, line)
		}
	}
}
