package report

import "slices"

// A clock shows the times of a run in a unit that a reader knows.
type clock struct {
	// label is for an axis, and unit follows a time. It may be "".
	label, unit  string
	scale, shift float64
}

func (c clock) show(time float64) float64 { return time*c.scale + c.shift }

const ownUnit = "in the scenario's unit of time"

// clockOf gives seconds, minutes or hours where the unit is known. Where requests only have an order, it counts them.
func (r *Report) clockOf(p *point) clock {
	traces := p.traces()
	described := &r.study.Points[p.index]
	ordered := slices.Contains([]string{"adversarial", "permutation", "iid"}, described.Process) && r.study.Paths == nil
	end, gap := p.end(), traces[0].gap
	for _, t := range traces {
		ordered = ordered && t.gap == gap
	}
	if gap == 0 && traces[0].arrivals == 1 {
		gap = 1
	}
	switch {
	case described.Seconds && end > 3*3600:
		return clock{label: "time (hours)", unit: "h", scale: 1.0 / 3600}
	case described.Seconds && end > 300:
		return clock{label: "time (minutes)", unit: "min", scale: 1.0 / 60}
	case described.Seconds:
		return clock{label: "time (seconds)", unit: "s", scale: 1}
	case ordered && gap > 0 && end <= gap*float64(traces[0].arrivals):
		return clock{label: "requests so far", scale: 1 / gap, shift: 1}
	}
	return clock{label: "time (" + ownUnit + ")", scale: 1}
}

// counts reports whether the clock counts requests.
func (c clock) counts() bool { return c.shift != 0 }

// steps puts a total on the clock. A count of requests starts at none.
func (c clock) steps(t total) total {
	shown := slices.Clone(t)
	for i := range shown {
		shown[i].X = c.show(t[i].X)
	}
	shown[0].X -= c.shift
	return shown
}

// traced lists the policies whose events are stored.
func (p *point) traced() []*series {
	return slices.DeleteFunc(slices.Clone(p.series), func(s *series) bool { return s.trace == nil })
}

// traces lists those of the policies, and then those of hindsight.
func (p *point) traces() (traces []*trace) {
	for _, s := range p.traced() {
		traces = append(traces, s.trace)
	}
	for _, s := range p.traced() {
		if s.hindsight != nil && !slices.Contains(traces, s.hindsight) {
			traces = append(traces, s.hindsight)
		}
	}
	return traces
}

// end is the time of the point's last event.
func (p *point) end() (end float64) {
	for _, t := range p.traces() {
		end = max(end, t.end)
	}
	return end
}
