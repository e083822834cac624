package report

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/output/chart"
)

// manyRequests get small markers.
const manyRequests = 200

// comparePaths draws each policy's paths and those of hindsight on the same ground, with a player.
func (r *Report) comparePaths(p *point) *comparison {
	if r.study.Paths == nil {
		return nil
	}
	var all []waypoint
	crowded := false
	for _, t := range p.traces() {
		all = append(all, t.motion.places()...)
		crowded = crowded || t.motion.allMovers > fewMovers/2 || t.arrivals > manyRequests
	}
	if all == nil {
		p.lacks("These places have no coordinates, so no paths are drawn.")
		return nil
	}
	clock := r.clockOf(p)
	g := newGround(all, clock, p.end(), r.study.Points[p.index].Globe)
	streets := g.streets(p.traced()[0].backdrop.streets)
	c := &comparison{
		title: "Paths", help: "A request appears as a ring at its release, and is filled once it is served.",
		player: &player{End: chart.Time(clock.show(p.end())), Unit: clock.unit},
	}
	if crowded && !g.isLine {
		c.player.Tail = chart.Time(clock.show(p.end()) / 50)
	}
	c.panels = r.panels(p, "paths", func(c *plot, s side) {
		c.X, c.Y, c.Height, c.Unruled = g.x, g.y, g.height, len(streets) > 0
		c.Add(chart.Segments, chart.Faint.Solid(0.6), "", streets...)
		d := routeDrawing{plot: c, side: s, ground: g, clock: clock, mover: r.study.Paths.Mover, crowded: crowded}
		d.draw()
	})
	return c
}

// places lists all that is drawn, in an order that does not depend on the maps'.
func (m *motion) places() (all []waypoint) {
	for _, mover := range slices.Sorted(maps.Keys(m.paths)) {
		all = append(all, m.paths[mover]...)
	}
	for _, number := range slices.Sorted(maps.Keys(m.requests)) {
		all = append(all, m.requests[number].release)
	}
	return all
}

type routeDrawing struct {
	*plot
	side
	ground ground
	clock  clock
	mover  string // what the problem calls one
	// crowded asks for thin lines, with only a tail behind each mover.
	crowded bool
}

func (d routeDrawing) draw() {
	d.drawPaths()
	d.drawRequests()
	m := d.events().motion
	if len(m.paths) == 0 {
		d.caption += " No " + d.mover + " moves."
	}
	if m.moverEvery > 1 {
		d.Keys[0].Text = fmt.Sprintf("path of one %s in %d", d.mover, m.moverEvery)
	}
	if m.requestEvery > 1 {
		d.Keys = append(d.Keys, chart.Key{Text: fmt.Sprintf("one request in %d is drawn", m.requestEvery)})
	}
	if finite(m.cutAt) {
		d.Keys[0].Text = fmt.Sprintf("path, drawn only up to time %.6g %s", d.clock.show(m.cutAt), d.clock.unit)
	}
	if d.ground.isLine {
		d.caption += " Each request is drawn at its release time."
	}
}

func (d routeDrawing) drawPaths() {
	paths := d.events().motion.paths
	if len(paths) == 0 {
		return
	}
	style := chart.Series(d.style).Solid(1.7)
	if d.isHindsight {
		style = chart.Slate.Solid(1.7)
	}
	if d.crowded {
		style.Width = min(max(16/float64(len(paths)), 0.3), 1)
	}
	var starts []chart.Point
	for _, mover := range slices.Sorted(maps.Keys(paths)) {
		path := d.Add(chart.Line, style, fmt.Sprint(d.mover, " ", mover))
		for _, w := range paths[mover] {
			if at := d.ground.place(w); finite(at.Y) {
				path.At, path.Times = append(path.At, at), append(path.Times, d.clock.show(w.time))
			}
		}
		if path.At != nil && !d.crowded && !slices.Contains(starts, path.At[0]) {
			starts = append(starts, path.At[0])
		}
	}
	d.Keys = []chart.Key{{Style: style, Line: true, Text: "path"}}
	if starts != nil {
		start := chart.Ink.With(chart.Square, 6)
		d.Add(chart.Symbols, start, "start", starts...)
		d.Keys = append(d.Keys, chart.Key{Style: start, Symbol: true, Text: "start"})
	}
}

func (d routeDrawing) drawRequests() {
	m := d.events().motion
	waiting, served, unserved, lost := chart.Ink.With(chart.Circle, 3), chart.Ink.Dot(2.6), chart.Grey.With(chart.Circle, 3), chart.Alarm
	if d.events().arrivals > manyRequests {
		waiting, served, unserved, lost = waiting.With(chart.Circle, 2.4), chart.Ink.Dot(0.9), unserved.With(chart.Circle, 2), lost.Solid(1.6).With(chart.Cross, 3)
	}
	byStyle := map[chart.Style][]chart.Mark{} // marks of one style stand together, which keeps the page small
	gained := 0
	for _, number := range slices.Sorted(maps.Keys(m.requests)) {
		r := m.requests[number]
		at := d.ground.place(r.release)
		if !finite(at.Y) {
			continue
		}
		fate, settled := unserved, math.Min(r.settled, d.events().end)
		switch inHindsight, known := d.servedInHindsight(number); {
		case r.served:
			fate = served
			if known && !inHindsight {
				gained++
			}
		case inHindsight:
			fate = lost
		}
		mark := chart.Mark{Shape: chart.Symbols, Style: waiting, At: []chart.Point{at}, Shown: chart.During(d.clock.show(r.release.time), d.clock.show(settled))}
		if settled > r.release.time {
			byStyle[waiting] = append(byStyle[waiting], mark)
		}
		mark.Style, mark.Text, mark.Shown = fate, fmt.Sprint("request ", number), chart.From(d.clock.show(settled))
		byStyle[fate] = append(byStyle[fate], mark)
	}
	d.Marks = slices.Concat(d.Marks, byStyle[served], byStyle[unserved], byStyle[lost], byStyle[waiting])
	d.Keys = append(d.Keys, chart.Key{Style: served, Symbol: true, Text: "served"}, chart.Key{Style: unserved, Symbol: true, Text: "not served"})
	d.caption = fmt.Sprintf("%d of the %d requests are served.", m.allServed, d.events().arrivals)
	if byStyle[lost] == nil {
		return
	}
	d.Keys = append(d.Keys, chart.Key{Style: lost, Symbol: true, Text: lostKey})
	if m.requestEvery == 1 {
		d.caption += " " + countLosses(d.Policy, len(byStyle[lost]), gained)
	}
}

func (d routeDrawing) servedInHindsight(number int) (served, known bool) {
	if d.rival() == nil {
		return false, false
	}
	r := d.rival().motion.requests[number]
	return r != nil && r.served, r != nil
}
