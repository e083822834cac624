package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/output/chart"
)

// mostNumberedEdges is the most edges that still have room for their numbers.
const mostNumberedEdges = 24

// compareOnGraph steps through a small run: requests on the left, in the order of their arrival, and nodes on the right.
func (r *Report) compareOnGraph(p *point) *comparison {
	steps := 0
	for _, s := range p.traced() {
		if s.backdrop.allNodes == 0 {
			return nil
		}
		if s.backdrop.nodes == nil || s.trace.arrivals > maxGraph {
			p.lacks("The graph is drawn only for up to %d requests and %d nodes. This run has %d and %d.", maxGraph, maxGraph, s.trace.arrivals, s.backdrop.allNodes)
			return nil
		}
		steps = max(steps, len(s.trace.decisions))
	}
	help := "Requests stand on the left, in the order of their arrival, and nodes on the right."
	if p.traced()[0].hindsight != nil {
		help += " Several solutions may be equally good in hindsight, and this is one of them."
	}
	return &comparison{
		title: "Request by request", help: help,
		player: &player{End: fmt.Sprint(steps), Steps: true},
		panels: r.panels(p, "graph", func(c *plot, s side) { newGraphDrawing(c, s).draw() }),
	}
}

// A graphDrawing places one side's requests and nodes, in pixels.
type graphDrawing struct {
	*plot
	side
	decisions       []decision
	requests, nodes []string // their labels
	left, right     float64  // where the two columns stand
	taken           chart.Style
}

const graphWidth, labelGap = 396, 9

func newGraphDrawing(c *plot, s side) *graphDrawing {
	g := &graphDrawing{plot: c, side: s, decisions: s.events().decisions, taken: chart.Series(s.style).Solid(2.6)}
	if s.isHindsight {
		g.taken = chart.Ink.Solid(2.6)
	}
	for _, d := range g.decisions {
		g.requests = append(g.requests, chart.Wrap(d.typ, 100))
	}
	for _, n := range s.backdrop.nodes {
		label := n.name
		if n.note != "" {
			label += " (" + n.note + ")"
		}
		g.nodes = append(g.nodes, chart.Wrap(label, 130))
	}
	g.left, g.right = widest(g.requests)+labelGap+4, graphWidth-widest(g.nodes)-labelGap-4
	c.Bare, c.Height = true, max(columnHeight(g.requests), columnHeight(g.nodes))
	c.X.Add(0, graphWidth)
	c.Y.Add(-c.Height, 0)
	return g
}

// columnHeight gives each label room for its lines, and spreads a few labels out.
func columnHeight(labels []string) float64 {
	lines := 1
	for _, label := range labels {
		lines = max(lines, chart.Lines(label))
	}
	return float64(max(len(labels)*(lines*chart.LineHeight+3), min(52*len(labels), 240)))
}

func widest(labels []string) (width float64) {
	for _, label := range labels {
		width = max(width, chart.TextWidth(label))
	}
	return width
}

func (g *graphDrawing) requestAt(k int) chart.Point {
	return xy(g.left, -g.Height*(float64(k)+0.5)/float64(len(g.requests)))
}

func (g *graphDrawing) nodeAt(v int) chart.Point {
	return xy(g.right, -g.Height*(float64(v)+0.5)/float64(len(g.nodes)))
}

func (g *graphDrawing) nodeNamed(name string) int {
	return slices.IndexFunc(g.backdrop.nodes, func(n node) bool { return n.name == name })
}

// lost reports whether hindsight serves a request, and the policy does not.
func (g *graphDrawing) lost(k int) bool {
	rival := g.rival()
	return rival != nil && k < len(rival.decisions) && rival.decisions[k].targets != nil && g.decisions[k].targets == nil
}

// draw shows request k from step k + 1 on.
func (g *graphDrawing) draw() {
	edges := 0
	for k := range g.decisions {
		edges += g.drawEdges(k)
	}
	for v, label := range g.nodes {
		g.Add(chart.Symbols, chart.Ink.With(chart.Square, 3.5), "", g.nodeAt(v))
		g.Add(chart.Label, chart.Ink, label, g.nodeAt(v)).Shift = xy(labelGap, 0)
	}
	g.steps = []string{"No request has come yet."}
	for k := range g.decisions {
		g.drawDecision(k)
		g.steps = append(g.steps, g.tell(k))
	}
	if edges <= mostNumberedEdges && !g.numbersRepeat() {
		g.drawNumbers()
	}
	g.Keys = []chart.Key{
		{Style: chart.Faint, Line: true, Text: "edge"}, {Style: g.taken, Line: true, Text: "chosen"},
		{Style: chart.Ink, Symbol: true, Text: "not served"},
	}
	if g.rival() != nil {
		g.Keys = append(g.Keys, chart.Key{Style: chart.Alarm, Symbol: true, Text: lostKey})
		g.caption = g.count()
	}
}

func (g *graphDrawing) drawEdges(k int) int {
	var ends []chart.Point
	for _, e := range g.backdrop.edges[g.decisions[k].typ] {
		ends = append(ends, g.requestAt(k), g.nodeAt(e.node))
	}
	step := float64(k + 1)
	g.Add(chart.Segments, chart.Faint, "", ends...).Shown = chart.From(step)
	if k+1 < len(g.decisions) { // the newest request stands out, but not in the final picture
		g.Add(chart.Segments, chart.Ink.Solid(0.8), "", ends...).Shown = chart.During(step, step+1)
	}
	return len(ends) / 2
}

func (g *graphDrawing) drawDecision(k int) {
	shown, at := chart.From(float64(k+1)), g.requestAt(k)
	for _, target := range g.decisions[k].targets {
		if v := g.nodeNamed(target); v >= 0 {
			g.Add(chart.Segments, g.taken, "", at, g.nodeAt(v)).Shown = shown
		}
	}
	style := chart.Ink.With(chart.Circle, 3.5)
	if g.lost(k) {
		style = chart.Alarm
	} else if g.decisions[k].targets != nil {
		style = g.taken.Dot(3.5)
	}
	g.Add(chart.Symbols, style, g.tell(k), at).Shown = shown
	label := g.Add(chart.Label, chart.Ink, g.requests[k], at)
	label.Anchor, label.Shift, label.Shown = chart.End, xy(-labelGap, 0), shown
}

// numbersRepeat reports whether several edges all have one number, which would only crowd the picture.
func (g *graphDrawing) numbersRepeat() bool {
	var numbers []float64
	for _, d := range g.decisions {
		for _, e := range g.backdrop.edges[d.typ] {
			numbers = append(numbers, e.number)
		}
	}
	return len(numbers) > 3 && slices.Min(numbers) == slices.Max(numbers)
}

// drawNumbers sets each number near its request, where the edges of two requests have not yet crossed.
func (g *graphDrawing) drawNumbers() {
	for k, d := range g.decisions {
		for i, e := range g.backdrop.edges[d.typ] {
			if !finite(e.number) {
				continue
			}
			from, to := g.requestAt(k), g.nodeAt(e.node)
			share := 0.12 + 0.12*float64(i%3)
			label := g.Add(chart.Label, chart.Ink, shortNumber(e.number), xy(from.X+share*(to.X-from.X), from.Y+share*(to.Y-from.Y)))
			label.Anchor, label.Shown, label.Halo = chart.Middle, chart.From(float64(k+1)), true
		}
	}
}

// shortNumber has three digits, or all those before the point. The step's sentence has more.
func shortNumber(v float64) string {
	if math.Abs(v) >= 100 && math.Abs(v) < 1e6 {
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%.3g", v)
}

// tell says in words what happens to a request.
func (g *graphDrawing) tell(k int) string {
	d := g.decisions[k]
	var options []string
	for _, e := range g.backdrop.edges[d.typ] {
		option := g.backdrop.nodes[e.node].name
		if finite(e.number) {
			option += fmt.Sprintf(" (%.6g)", e.number)
		}
		options = append(options, option)
	}
	words := fmt.Sprintf("A request of type %s reaches no node.", d.typ)
	if options != nil {
		words = fmt.Sprintf("A request of type %s reaches %s %s.", d.typ, agreeing(options, "node", "nodes"), shortList(options))
	}
	switch {
	case d.targets != nil:
		return fmt.Sprintf("%s It goes to node %s, which adds %.6g.", words, list(d.targets), d.value)
	case g.lost(k):
		return fmt.Sprintf("%s It is lost. Hindsight gives it to node %s.", words, list(g.rival().decisions[k].targets))
	}
	return words + " It is not served."
}

// count sums up the requests that only one of the two sides serves.
func (g *graphDrawing) count() string {
	lost, gained := 0, 0
	for k, d := range g.decisions {
		if g.lost(k) {
			lost++
		} else if rival := g.rival().decisions; d.targets != nil && k < len(rival) && rival[k].targets == nil {
			gained++
		}
	}
	return countLosses(g.Policy, lost, gained)
}

func countLosses(policy string, lost, gained int) string {
	words := fmt.Sprintf("Of the requests that hindsight serves, %s loses %d.", policy, lost)
	if lost == 0 {
		words = policy + " serves every request that hindsight does."
	}
	if gained > 0 {
		words += fmt.Sprintf(" It serves %d that hindsight does not.", gained)
	}
	return words
}
