package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/output/store"
)

// routeCharts draws each policy's paths on the same axes, and gives the time that they span.
func (r *Report) routeCharts(p *point) (charts []*chart, end float64) {
	var moves []store.Event
	for _, s := range p.series {
		for _, e := range s.trace.moves {
			end = max(end, e.Time)
			if finite(e.X) {
				moves = append(moves, e)
			}
		}
	}
	if len(moves) == 0 {
		return nil, 0
	}
	v := newView(moves, end, r.study.Points[p.index].Globe)
	for _, s := range p.series {
		if len(s.trace.moves) == 0 {
			continue
		}
		c := r.newChart(p, "paths", fmt.Sprintf("%s: %s %.6g in replication %d", s.Policy, r.noun(byValue), s.first.Value, r.study.First))
		c.name += fmt.Sprint("-", s.style)
		c.x, c.y, c.height = v.x, v.y, v.height
		if v.x.label == "time" {
			c.caption = "Each request is drawn at its release time."
		}
		if s.trace.cut {
			c.caption = fmt.Sprintf("Only the first %d events are drawn, up to time %.6g.", maxMoves, s.trace.moves[maxMoves-1].Time)
			c.title += " (drawn in part)"
		}
		drawRoute(c, s, r.study.Paths, v.place)
		charts = append(charts, c)
	}
	return charts, end
}

// A view is a map, or for requests on a line, position against time.
type view struct {
	x, y   axis
	height float64
	place  func(store.Event) xy
}

func newView(moves []store.Event, end float64, globe bool) view {
	v := view{x: axis{label: "x"}, y: axis{label: "y"}, height: 260, place: func(e store.Event) xy { return xy{e.X, e.Y} }}
	var ys span
	for _, e := range moves {
		if finite(e.Y) {
			ys.add(e.Y)
		}
	}
	line := !ys.set || !globe && ys.size() == 0
	if !line {
		moves = slices.DeleteFunc(moves, func(e store.Event) bool { return !finite(e.Y) })
	}
	var x, y span
	if line {
		v.x.label, v.y.label, v.height = "time", "position on the line", plotHeight
		v.place = func(e store.Event) xy { return xy{e.Time, e.X} }
		x.add(0, end)
	} else if globe {
		v.x.label, v.y.label = "longitude", "latitude"
		// A path over the date line stays in one piece.
		v.place = func(e store.Event) xy { return xy{e.X - 360*math.Round((e.X-moves[0].X)/360), e.Y} }
	}
	for _, e := range moves {
		x.add(v.place(e).x)
		y.add(v.place(e).y)
	}
	if !line { // a distance looks the same in every direction
		aspect := plotWidth / v.height
		if globe {
			aspect /= max(0.1, math.Cos((y.low+y.high)/2*math.Pi/180))
		}
		dx, dy := max(0, y.size()*aspect-x.size())/2, max(0, x.size()/aspect-y.size())/2
		x.add(x.low-dx, x.high+dx)
		y.add(y.low-dy, y.high+dy)
	}
	v.x.cover(x)
	v.y.cover(y)
	return v
}

func drawRoute(c *chart, s *series, paths *store.Paths, place func(store.Event) xy) {
	movers, requests := map[int]*mark{}, map[int]*mark{}
	for _, e := range s.trace.moves {
		placed := finite(place(e).x) && finite(place(e).y)
		if e.Kind == "arrive" && placed {
			requests[e.Request] = &mark{shape: ring, style: neutral, at: []xy{place(e)}, times: []float64{e.Time}, text: fmt.Sprint("request ", e.Request)}
		} else if m := requests[e.Request]; m != nil && e.Kind == paths.Served {
			m.shape, m.fate, m.times = dot, "served", append(m.times, e.Time)
		} else if m != nil && e.Kind == "reject" {
			m.fate, m.times = "rejected", append(m.times, e.Time)
		}
		if e.Mover < 0 || !placed {
			continue
		}
		m := movers[e.Mover]
		if m == nil { // it has waited at the origin until now
			start := e
			start.Time = 0
			m = &mark{style: s.style, at: []xy{place(start)}, times: []float64{0}, text: fmt.Sprint(paths.Mover, " ", e.Mover)}
			movers[e.Mover] = m
		}
		m.at, m.times = append(m.at, place(e)), append(m.times, e.Time)
	}
	drawMovers(c, s, movers)
	for _, request := range slices.Sorted(maps.Keys(requests)) {
		c.marks = append(c.marks, *requests[request])
	}
	c.keys = append(c.keys, key{dot, neutral, "served"}, key{ring, neutral, "not served"})
	if s.trace.cut {
		c.keys[len(c.keys)-1].text = "not served when the drawing ends"
	} else if len(movers) == 0 {
		c.caption = "No " + paths.Mover + " leaves the origin."
	}
}

// drawMovers draws the paths, and marks where they start.
func drawMovers(c *chart, s *series, movers map[int]*mark) {
	if len(movers) == 0 {
		return
	}
	numbers := slices.Sorted(maps.Keys(movers))
	var starts []xy
	for _, mover := range numbers {
		if at := movers[mover].at[0]; !slices.Contains(starts, at) {
			starts = append(starts, at)
		}
	}
	name := "origin"
	if len(starts) > 1 {
		name = "start"
	}
	for _, at := range starts {
		c.add(square, neutral, name, at)
	}
	c.keys = []key{{solid, s.style, "path"}, {square, neutral, name}}
	for _, mover := range numbers {
		c.marks = append(c.marks, *movers[mover])
	}
}
