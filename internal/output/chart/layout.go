package chart

import "math"

const (
	sheetWidth = 404
	margin     = 4
	keyWidth   = 30 // of the sample before a key's text
)

// A sheet is a chart in pixels, with Y downward. Its axes, title and legend are marks too.
type sheet struct {
	marks                    []Mark
	height                   float64
	left, right, top, bottom float64 // of the plotting area
}

// layOut wraps every text, and makes room for it, so that none is cut.
func (c *Chart) layOut(withTitle bool) *sheet {
	s := &sheet{top: margin + 2, left: margin, right: sheetWidth - margin}
	if withTitle {
		s.addTitle(c.Title)
		s.addTitle(c.Setting)
	}
	yLabel := Wrap(c.Y.Label, 0.92*c.Height) // a label of several lines takes room from the plot
	if !c.Bare {
		s.makeRoomForAxes(c, yLabel)
	}
	s.bottom = s.top + c.Height
	if !c.Bare { // a map keeps its proportions
		s.bottom = s.top + c.Height*(s.right-s.left)/Width
	}
	s.height = s.bottom + margin
	if !c.Bare {
		s.addAxes(c, yLabel)
	}
	for _, m := range c.Marks {
		s.marks = append(s.marks, s.placed(c, m))
	}
	s.addLegend(c.Keys)
	s.height = math.Ceil(s.height)
	return s
}

func (s *sheet) add(shape Shape, style Style, at ...Point) {
	s.marks = append(s.marks, Mark{Shape: shape, Style: style, At: at})
}

// write puts the middle of a text's height at a point.
func (s *sheet) write(text string, anchor Anchor, at Point) *Mark {
	s.marks = append(s.marks, Mark{Shape: Label, Style: Ink, Text: text, Anchor: anchor, At: []Point{at}})
	return &s.marks[len(s.marks)-1]
}

func textHeight(text string) float64 { return float64(Lines(text)) * LineHeight }

func (s *sheet) addTitle(title string) {
	if title == "" {
		return
	}
	title = Wrap(title, sheetWidth-2*margin)
	s.write(title, Middle, Point{sheetWidth / 2, s.top + textHeight(title)/2 - 2})
	s.top += textHeight(title) + 2
}

func (s *sheet) makeRoomForAxes(c *Chart, yLabel string) {
	widest := 0.0
	for _, t := range c.Y.Ticks {
		widest = max(widest, TextWidth(t.Text))
	}
	if yLabel != "" {
		s.left += textHeight(yLabel) + 2
	}
	s.left += widest + 6
	s.right -= 6
}

func (s *sheet) x(c *Chart, v float64) float64 {
	return s.left + (v-c.X.Low)/c.X.Size()*(s.right-s.left)
}

func (s *sheet) y(c *Chart, v float64) float64 {
	return s.bottom - (v-c.Y.Low)/c.Y.Size()*(s.bottom-s.top)
}

func (s *sheet) addAxes(c *Chart, yLabel string) {
	var rules []Point
	for _, t := range c.X.Ticks {
		rules = append(rules, Point{s.x(c, t.At), s.top}, Point{s.x(c, t.At), s.bottom})
	}
	for _, t := range c.Y.Ticks {
		rules = append(rules, Point{s.left, s.y(c, t.At)}, Point{s.right, s.y(c, t.At)})
	}
	if !c.Unruled {
		s.add(Segments, ruleStyle, rules...)
	}
	s.add(Line, Grey, Point{s.left, s.top}, Point{s.left, s.bottom}, Point{s.right, s.bottom})
	s.addXTicks(c)
	for _, t := range c.Y.Ticks {
		s.write(t.Text, End, Point{s.left - 4, s.y(c, t.At)})
	}
	s.write(yLabel, Middle, Point{margin + textHeight(yLabel)/2 - 2, (s.top + s.bottom) / 2}).Upright = true
	xLabel := Wrap(c.X.Label, s.right-s.left)
	s.height = s.bottom + LineHeight + 6
	s.write(xLabel, Middle, Point{(s.left + s.right) / 2, s.height + textHeight(xLabel)/2})
	s.height += textHeight(xLabel) + margin
}

// addXTicks leaves out the text of a tick that would touch its neighbour's, or leave the sheet.
func (s *sheet) addXTicks(c *Chart) {
	taken := 0.0
	for _, t := range c.X.Ticks {
		x, half := s.x(c, t.At), TextWidth(t.Text)/2
		if x-half >= taken && x+half <= sheetWidth {
			s.write(t.Text, Middle, Point{x, s.bottom + 10})
			taken = x + half + 5
		}
	}
}

func (s *sheet) placed(c *Chart, m Mark) Mark {
	at := make([]Point, len(m.At))
	for i, p := range m.At {
		at[i] = Point{s.x(c, p.X) + m.Shift.X, s.y(c, p.Y) - m.Shift.Y}
	}
	m.At = at
	return m
}

// addLegend flows the keys into lines under the plot, where they can hide no data.
func (s *sheet) addLegend(keys []Key) {
	x, lineHeight := float64(margin), 0.0
	for _, k := range keys {
		text := Wrap(k.Text, sheetWidth-2*margin-keyWidth)
		indent := 0.0
		if k.Line || k.Symbol {
			indent = keyWidth
		}
		width := indent + TextWidth(text)
		if x > margin && x+width > sheetWidth-margin {
			s.height += lineHeight
			x, lineHeight = margin, 0
		}
		y := s.height + LineHeight/2
		if k.Line {
			s.add(Line, k.Style, Point{x, y}, Point{x + keyWidth - 4, y})
		}
		if k.Symbol {
			s.add(Symbols, k.Style, Point{x + (keyWidth-4)/2, y})
		}
		s.write(text, Start, Point{x + indent, s.height + textHeight(text)/2})
		x += width + 10
		lineHeight = max(lineHeight, textHeight(text)+1)
	}
	s.height += lineHeight + 2
}

// baseline is how far one of a label's lines lies below the label's point.
func baseline(line, lines int) float64 {
	return (float64(line)-float64(lines-1)/2)*LineHeight + textSize*0.35
}
