package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A figure is a chart in pixels, for the page's template, which does all the escaping.
type figure struct {
	Name, Title, Setting, Caption string
	XLabel, YLabel                string
	Width, Height                 float64
	Left, Right, Top, Bottom      float64
	Centre, Middle                float64
	XTicks, YTicks                []pixelTick
	Marks, Keys                   []pixelMark
}

type pixelTick struct {
	At   float64
	Text string
}

type pixelMark struct {
	Shape, Colour, Text string
	X, Y                float64
	Points, Times, Fate string
}

var shapeNames = [...]string{solid: "solid", dashed: "dashed", dot: "dot", ring: "ring", diamond: "diamond", square: "square", label: "label"}

func newMark(s shape, style int, text string) pixelMark {
	c := palette[style]
	return pixelMark{Shape: shapeNames[s], Colour: fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B), Text: text}
}

func figures(charts []*chart) []figure {
	var list []figure
	for _, c := range charts {
		list = append(list, newFigure(c))
	}
	return list
}

func newFigure(c *chart) figure {
	f := figure{Name: c.name, Title: c.title, Setting: c.setting, Caption: c.caption, XLabel: c.x.label, YLabel: c.y.label, Top: 6, Left: 30}
	for _, t := range c.y.ticks {
		if t.text != "" {
			f.Left = max(f.Left, 46, 26+6.5*float64(len(t.text)))
		}
	}
	f.Right, f.Bottom = f.Left+plotWidth, f.Top+math.Round(c.height)
	f.Width, f.Height = max(f.Right+14, 404), f.Bottom+40
	f.Centre, f.Middle = (f.Left+f.Right)/2, (f.Top+f.Bottom)/2
	x := func(v float64) float64 { return math.Round(10*(f.Left+(v-c.x.low)/c.x.size()*plotWidth)) / 10 }
	y := func(v float64) float64 { return math.Round(10*(f.Bottom-(v-c.y.low)/c.y.size()*c.height)) / 10 }
	for _, t := range c.x.ticks {
		f.XTicks = append(f.XTicks, pixelTick{x(t.at), t.text})
	}
	for _, t := range c.y.ticks {
		f.YTicks = append(f.YTicks, pixelTick{y(t.at), t.text})
	}
	for _, m := range c.marks {
		p := newMark(m.shape, m.style, m.text)
		var points, times []string
		for _, at := range m.at {
			points = append(points, fmt.Sprint(x(at.x), ",", y(at.y)))
		}
		for _, t := range m.times {
			times = append(times, strconv.FormatFloat(t, 'g', -1, 32))
		}
		p.X, p.Y = x(m.at[0].x), y(m.at[0].y)
		p.Times, p.Fate = strings.Join(times, " "), m.fate
		if m.shape <= dashed {
			p.Points = strings.Join(points, " ")
		}
		f.Marks = append(f.Marks, p)
	}
	for _, k := range c.keys {
		p := newMark(k.shape, k.style, k.text)
		p.X, p.Y = 9, 7
		if k.shape <= dashed {
			p.Points = "0,7 18,7"
		}
		f.Keys = append(f.Keys, p)
	}
	return f
}
