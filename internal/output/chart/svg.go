package chart

import (
	"fmt"
	"html"
	"html/template"
	"io"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
)

// A Page draws the charts of one HTML page. A large mark that several share, such as a city's streets, is written once.
type Page struct{ shared map[string]int }

// longPath is the length, in bytes, from which a path is worth sharing.
const longPath = 2000

// SVG draws a chart without its title. All of a user's text is escaped.
func (p *Page) SVG(c *Chart) template.HTML {
	s := c.layOut(false)
	return template.HTML(fmt.Sprintf(`<svg class="plot" %s role="img" aria-label="%s">%s</svg>`, s.attributes(), html.EscapeString(c.Title), p.elements(s.marks)))
}

// writeSVG writes a file of its own.
func (s *sheet) writeSVG(w io.Writer) error {
	const inches = float64(paperWidth / vg.Inch)
	_, err := fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%vin" height="%.3fin" %s><rect width="100%%" height="100%%" fill="#fff"/>%s</svg>`+"\n",
		inches, inches*s.height/sheetWidth, s.attributes(), (*Page)(nil).elements(s.marks))
	return err
}

func (s *sheet) attributes() string {
	return fmt.Sprintf(`viewBox="0 0 %d %v" font-family="Liberation Sans, Arial, Helvetica, sans-serif" font-size="%d" stroke-linejoin="round"`, sheetWidth, s.height, textSize)
}

// elements groups the marks that are painted alike. A nil Page shares nothing.
func (p *Page) elements(marks []Mark) string {
	var b strings.Builder
	b.WriteString("<g>")
	group := ""
	for _, m := range marks {
		if len(m.At) == 0 || m.Shape == Label && m.Text == "" {
			continue
		}
		if paint := paintOf(m); paint != group {
			b.WriteString("</g><g" + paint + ">")
			group = paint
		}
		p.writeMark(&b, m)
	}
	return b.String() + "</g>"
}

func paintOf(m Mark) string {
	c := m.Style.Colour
	colour := fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
	if m.Shape == Label {
		return fmt.Sprintf(` fill="%s" text-anchor="%s"`, colour, [...]string{"start", "middle", "end"}[m.Anchor])
	}
	fill, dashes := "none", ""
	if m.Shape == Symbols && m.Style.Filled {
		fill = colour
	}
	if list := m.Style.dashList(); list != nil && m.Shape != Symbols {
		dashes = fmt.Sprintf(` stroke-dasharray="%s"`, numbers(list))
	}
	return fmt.Sprintf(` fill="%s" stroke="%s" stroke-width="%v"%s`, fill, colour, strokeWidth(m), dashes)
}

// strokeWidth keeps a hollow glyph from closing up.
func strokeWidth(m Mark) float64 {
	if m.Shape == Symbols && m.Style.Glyph != Cross && m.Style.Glyph != Plus {
		return min(m.Style.Width, 1.2)
	}
	return m.Style.Width
}

func (p *Page) writeMark(b *strings.Builder, m Mark) {
	hover := ""
	if m.Text != "" {
		hover = "<title>" + html.EscapeString(strings.Map(printable, m.Text)) + "</title>"
	}
	switch m.Shape {
	case Label:
		writeLabel(b, m)
	case Line:
		fmt.Fprintf(b, `<polyline points="%s"%s>%s</polyline>`, points(m.At), timing(m), hover)
	case Symbols:
		fmt.Fprintf(b, `<path class="symbol" d="%s"%s>%s</path>`, glyphPath(m), timing(m), hover)
	case Segments:
		p.writeSegments(b, m)
	}
}

func (p *Page) writeSegments(b *strings.Builder, m Mark) {
	var d strings.Builder
	for i := 0; i < len(m.At); i += 2 {
		d.WriteString("M" + points(m.At[i:i+2]))
	}
	path := d.String()
	if p == nil || len(path) < longPath || m.Shown.Set {
		fmt.Fprintf(b, `<path d="%s"%s/>`, path, timing(m))
		return
	}
	if p.shared == nil {
		p.shared = map[string]int{}
	}
	if _, known := p.shared[path]; !known {
		p.shared[path] = len(p.shared)
		fmt.Fprintf(b, `<defs><path id="shared-%d" d="%s"/></defs>`, p.shared[path], path)
	}
	fmt.Fprintf(b, `<use href="#shared-%d"/>`, p.shared[path])
}

func writeLabel(b *strings.Builder, m Mark) {
	at, extra := m.At[0], ""
	if m.Upright {
		extra = fmt.Sprintf(` transform="rotate(-90 %s)"`, points(m.At))
	}
	if m.Halo {
		extra += ` stroke="#fff" stroke-width="3.5" paint-order="stroke"`
	}
	lines := strings.Split(m.Text, "\n")
	for i, line := range lines {
		// The length holds the layout where a reader has none of the fonts.
		fmt.Fprintf(b, `<text x="%s" y="%s" textLength="%s" lengthAdjust="spacingAndGlyphs"%s%s>%s</text>`,
			pixels(at.X), pixels(at.Y+baseline(i, len(lines))), pixels(TextWidth(line)), extra, timing(m), html.EscapeString(line))
	}
}

func glyphPath(m Mark) string {
	var d strings.Builder
	r := m.Style.Radius
	for _, at := range m.At {
		if m.Style.Glyph == Circle {
			fmt.Fprintf(&d, "M%s,%sa%v %v 0 1 0 .01 0z", pixels(at.X), pixels(at.Y-r), r, r)
		}
		for _, line := range glyphLines(m.Style, at) {
			d.WriteString("M" + points(line))
		}
	}
	return d.String()
}

// glyphLines places a glyph's strokes. A circle has none.
func glyphLines(style Style, at Point) (lines [][]Point) {
	for _, stroke := range strokes[style.Glyph] {
		var line []Point
		for _, p := range stroke {
			line = append(line, Point{at.X + style.Radius*p.X, at.Y + style.Radius*p.Y})
		}
		lines = append(lines, line)
	}
	return lines
}

// timing gives the attributes that the page's player reads.
func timing(m Mark) string {
	switch {
	case m.Times != nil:
		return fmt.Sprintf(` data-times="%s"`, numbers(m.Times))
	case !m.Shown.Set:
		return ""
	case m.lasts():
		return fmt.Sprintf(` data-shown="%s"`, Time(m.Shown.Low))
	}
	return fmt.Sprintf(` data-shown="%s %s" display="none"`, Time(m.Shown.Low), Time(m.Shown.High))
}

// Time writes a time for the page's player. All are rounded alike, so that their order holds.
func Time(t float64) string { return strconv.FormatFloat(t, 'g', -1, 32) }

func numbers(list []float64) string {
	texts := make([]string, len(list))
	for i, v := range list {
		texts[i] = Time(v)
	}
	return strings.Join(texts, " ")
}

func pixels(v float64) string { return strconv.FormatFloat(math.Round(10*v)/10, 'f', -1, 64) }

func points(list []Point) string {
	texts := make([]string, len(list))
	for i, p := range list {
		texts[i] = pixels(p.X) + "," + pixels(p.Y)
	}
	return strings.Join(texts, " ")
}
