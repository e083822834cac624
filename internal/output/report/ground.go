package report

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/output/chart"
)

// A ground is what paths are drawn on: a map, or for requests on a line, position against time.
type ground struct {
	x, y   chart.Axis
	height float64
	isLine bool
	place  func(waypoint) chart.Point
}

const mapHeight, tallestMap, maxStreets = 260, 440, 20_000

// newGround gives axes that hold all the waypoints.
func newGround(all []waypoint, clock clock, end float64, globe bool) ground {
	var ys, x, y chart.Span
	for _, w := range all {
		if finite(w.at.Y) {
			ys.Add(w.at.Y)
		}
	}
	g := ground{x: chart.Axis{Label: "x"}, y: chart.Axis{Label: "y"}, height: mapHeight, place: func(w waypoint) chart.Point { return w.at }}
	g.isLine = !ys.Set || !globe && ys.Size() == 0
	if g.isLine {
		g.x.Label, g.y.Label, g.height = clock.label, "position on the line", chart.Height
		g.place = func(w waypoint) chart.Point { return xy(clock.show(w.time), w.at.X) }
		x.Add(0, clock.show(end))
	} else if globe {
		g.x.Label, g.y.Label = "longitude", "latitude"
		// A path over the date line stays in one piece.
		g.place = func(w waypoint) chart.Point { return xy(w.at.X-360*math.Round((w.at.X-all[0].at.X)/360), w.at.Y) }
	}
	for _, w := range all {
		if at := g.place(w); finite(at.Y) {
			x.Add(at.X)
			y.Add(at.Y)
		}
	}
	if !g.isLine {
		g.keepProportions(&x, &y, globe)
	}
	g.x.Cover(x)
	g.y.Cover(y)
	return g
}

// keepProportions widens a span, so that a distance looks the same in every direction. A tall place gets a taller map.
func (g *ground) keepProportions(x, y *chart.Span, globe bool) {
	squeeze := 1.0
	if globe {
		squeeze = max(0.1, math.Cos((y.Low+y.High)/2*math.Pi/180))
	}
	if x.Size() > 0 {
		g.height = min(max(chart.Width*y.Size()/(x.Size()*squeeze), mapHeight), tallestMap)
	}
	aspect := chart.Width / g.height / squeeze
	dx, dy := max(0, y.Size()*aspect-x.Size())/2, max(0, x.Size()/aspect-y.Size())/2
	x.Add(x.Low-dx, x.High+dx)
	y.Add(y.Low-dy, y.High+dy)
}

// streets gives the ends of those within the axes. It merges what would fall on the same pixels, and more if there are too many.
func (g *ground) streets(all [][4]float64) (ends []chart.Point) {
	if g.isLine {
		return nil
	}
	for cells := 2.0 * chart.Width; ; cells /= 2 {
		ends = ends[:0]
		seen := map[[4]int]bool{}
		cell := func(p chart.Point) []int {
			return []int{int((p.X - g.x.Low) / g.x.Size() * cells), int((p.Y - g.y.Low) / g.y.Size() * cells)}
		}
		for _, s := range all {
			from, to := g.place(waypoint{at: xy(s[0], s[1])}), g.place(waypoint{at: xy(s[2], s[3])})
			a, b := cell(from), cell(to)
			if slices.Compare(a, b) > 0 {
				a, b = b, a
			}
			key := [4]int{a[0], a[1], b[0], b[1]}
			if g.holds(from) && g.holds(to) && !slices.Equal(a, b) && !seen[key] {
				seen[key] = true
				ends = append(ends, from, to)
			}
		}
		if len(ends) <= 2*maxStreets {
			return ends
		}
	}
}

func (g *ground) holds(p chart.Point) bool { return g.x.Holds(p.X) && g.y.Holds(p.Y) }
