package dispatch

// A motion is a leg in the plane, in the form that is quickest to test: the vehicle is at (x, y) until
// the time since, and then moves by (dx, dy) in each unit of time.
type motion struct{ x, y, dx, dy, since float64 }

func motionOf(l *leg) motion {
	m := motion{x: l.from.x, y: l.from.y, since: l.since}
	if l.until > l.since {
		rate := 1 / (l.until - l.since)
		m.dx, m.dy = (l.to.x-l.from.x)*rate, (l.to.y-l.from.y)*rate
	}
	return m
}

// inReach lists the vehicles that can be at a place by a deadline.
func (w *world) inReach(p *Place, deadline float64, onlyIdle bool) []Candidate {
	w.approaches = w.approaches[:0]
	last := latest(deadline)
	if w.inPlane() && !w.in.logged {
		w.reachInPlane(p, last, onlyIdle)
		return w.approaches
	}
	for number, idle := range w.idle {
		if idle || !onlyIdle {
			w.tryApproach(number, p, last)
		}
	}
	return w.approaches
}

func (w *world) tryApproach(number int, p *Place, last float64) {
	v := &w.vehicles[number]
	from, since := w.turn(v)
	if w.in.logged && len(v.route) > 0 { // its rides may take it there sooner than the roads would
		w.approaches = append(w.approaches, Candidate{number, since + w.time(&from, p)})
		return
	}
	if since > last {
		return
	}
	arrival := since + w.within(&from, p, latest(last)-since)
	if arrival <= last {
		w.approaches = append(w.approaches, Candidate{number, arrival})
	}
}

// reachInPlane rules most vehicles out without a root or a division.
func (w *world) reachInPlane(p *Place, last float64, onlyIdle bool) {
	now := w.run.Now()
	// The margin is far above the rounding of times and of coordinates, so that tryApproach has the last word.
	radius := (last-now)/w.pace + 1e-9*(last/w.pace+w.in.extent)
	for number := range w.motions {
		m := &w.motions[number]
		driven := now - m.since
		if driven < 0 {
			driven = 0
		}
		dx, dy := m.x+m.dx*driven-p.x, m.y+m.dy*driven-p.y
		if dx*dx+dy*dy <= radius*radius && (!onlyIdle || w.idle[number]) {
			w.tryApproach(number, p, last)
		}
	}
}
