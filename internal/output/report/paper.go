package report

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"path/filepath"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/hindsight/hindsight/internal/output/store"
)

// Formats are those that SavePlots writes.
var Formats = []string{"svg", "pdf"}

// SavePlots writes each figure into a folder, in each format, and gives the number of files.
func (r *Report) SavePlots(dir string, formats []string) (int, error) {
	charts := slices.Clone(r.sweeps)
	for _, p := range r.points {
		routes, _ := r.routeCharts(p)
		charts = slices.Concat(charts, r.pointCharts(p), routes)
	}
	for _, c := range charts {
		for _, format := range formats {
			if err := store.WriteFile(filepath.Join(dir, c.name+"."+format), func(w io.Writer) error { return c.write(w, format) }); err != nil {
				return 0, err
			}
		}
	}
	return len(charts) * len(formats), nil
}

// A plot is as wide as a column of a two-column paper.
const (
	paperWidth = 3.5 * vg.Inch
	paperText  = vg.Length(8)
	paperLine  = 1.35 * paperText
	paperPad   = vg.Length(5)
)

func (c *chart) write(w io.Writer, format string) error {
	p := plot.New()
	face := font.From(font.Font{Typeface: "Liberation", Variant: "Sans"}, paperText)
	p.Title.Text = shorten(c.title, 60)
	if c.setting != "" {
		p.Title.Text += "\n" + shorten(c.setting, 60)
	}
	p.Title.TextStyle.Font, p.Title.Padding = face, 4
	for to, from := range map[*plot.Axis]axis{&p.X: c.x, &p.Y: c.y} {
		var ticks plot.ConstantTicks
		for _, t := range from.ticks {
			ticks = append(ticks, plot.Tick{Value: t.at, Label: t.text})
		}
		to.Min, to.Max, to.Label.Text, to.Tick.Marker = from.low, from.high, from.label, ticks
		to.Label.TextStyle.Font, to.Tick.Label.Font = face, face
		to.Padding, to.Tick.Length, to.Label.Padding = 0, 3, 3
	}
	p.Add(c)

	words := p.X.Tick.Label
	words.XAlign, words.YAlign = draw.XLeft, draw.YCenter
	keys := c.layOutKeys(words)
	legend := paperLine - keys[len(keys)-1].Y
	height := 150 + legend
	// Size the canvas so that the plotting area has the chart's shape, which keeps a map to scale.
	for range 2 {
		trial, err := draw.NewFormattedCanvas(paperWidth, height, "svg")
		if err != nil {
			return err
		}
		data := p.DataCanvas(draw.Crop(draw.New(trial), paperPad, -paperPad, legend+paperPad, -paperPad))
		height += data.Size().X*vg.Length(c.height/plotWidth) - data.Size().Y
	}
	canvas, err := draw.NewFormattedCanvas(paperWidth, height, format)
	if err != nil {
		return fmt.Errorf("%s: %w", c.name, err)
	}
	if format == "pdf" {
		canvas = outlined{canvas}
	}
	whole := draw.New(canvas)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	p.Draw(draw.Crop(whole, paperPad, -paperPad, legend+paperPad, -paperPad))
	for i, k := range c.keys {
		at := keys[i].Add(vg.Point{Y: legend - 2})
		if k.shape <= dashed {
			drawMark(whole, k.shape, k.style, []vg.Point{at, at.Add(vg.Point{X: 12})})
		} else {
			drawMark(whole, k.shape, k.style, []vg.Point{at.Add(vg.Point{X: 6})})
		}
		whole.FillText(words, at.Add(vg.Point{X: 15, Y: 1}), shorten(k.text, 54))
	}
	var file bytes.Buffer
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	data := file.Bytes()
	if format == "svg" { // few readers have the library's font, and these have the same widths
		data = bytes.ReplaceAll(data, []byte("font-family:Liberation Sans;"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif;"))
	}
	_, err = w.Write(data)
	return err
}

// layOutKeys flows the legend into lines. It lies under the plot, where it can hide no data.
func (c *chart) layOutKeys(words draw.TextStyle) (places []vg.Point) {
	at := vg.Point{X: 2 * paperPad}
	for i, k := range c.keys {
		width := 15 + words.Width(shorten(k.text, 54))
		if i > 0 && at.X+width > paperWidth-paperPad {
			at = vg.Point{X: 2 * paperPad, Y: at.Y - paperLine}
		}
		places = append(places, at)
		at.X += width + 8
	}
	return places
}

// Plot makes a chart a [plot.Plotter].
func (c *chart) Plot(canvas draw.Canvas, p *plot.Plot) {
	x, y := p.Transforms(&canvas)
	rule := draw.LineStyle{Color: color.Gray{Y: 230}, Width: 0.4}
	for _, t := range c.x.ticks {
		canvas.StrokeLine2(rule, x(t.at), canvas.Min.Y, x(t.at), canvas.Max.Y)
	}
	for _, t := range c.y.ticks {
		canvas.StrokeLine2(rule, canvas.Min.X, y(t.at), canvas.Max.X, y(t.at))
	}
	words := p.X.Tick.Label
	words.XAlign, words.YAlign = draw.XLeft, draw.YBottom
	for _, m := range c.marks {
		var points []vg.Point
		for _, at := range m.at {
			points = append(points, vg.Point{X: x(at.x), Y: y(at.y)})
		}
		if m.shape == label {
			canvas.FillText(words, points[0].Sub(vg.Point{Y: 2}), m.text)
		} else {
			drawMark(canvas, m.shape, m.style, points)
		}
	}
}

func drawMark(canvas draw.Canvas, s shape, style int, points []vg.Point) {
	line := draw.LineStyle{Color: palette[style], Width: 0.7}
	glyph := draw.GlyphStyle{Color: palette[style], Radius: 2}
	at := points[0]
	switch s {
	case solid:
		line.Width = 1.1
	case dashed:
		line.Dashes = []vg.Length{3, 2}
	case diamond:
		points = nil
		for _, corner := range []vg.Point{{Y: 4}, {X: 4}, {Y: -4}, {X: -4}, {Y: 4}} {
			points = append(points, at.Add(corner))
		}
	case dot:
		glyph.Shape = draw.CircleGlyph{}
	case ring:
		glyph.Shape = draw.RingGlyph{}
	case square:
		glyph.Shape, glyph.Radius = draw.SquareGlyph{}, 3.5
	}
	if glyph.Shape != nil {
		canvas.DrawGlyphNoClip(glyph, points[0])
	} else {
		canvas.StrokeLines(line, points)
	}
}
