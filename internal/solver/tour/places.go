package tour

import (
	"cmp"
	"slices"
)

// maxPlaces is the most distinct places for which any number of requests is solved exactly.
const maxPlaces = 8

// A place is the requests that share a location, in order of release.
type place struct {
	requests []int
	after    []float64 // after[i] is the penalty of requests[i:]
}

// A label is one way to have visited a set of places.
type label struct {
	time, penalty float64
	place, served int // the last place, and how many of its requests
	from          *label
}

// fewPlaces solves one server's problem, without a quota, where the requests share a few
// places. Only the last visit to a place matters, and it serves all that is released by then.
// So it keeps, for each set of places and last place, every trade of time against penalty
// that no other beats.
func (p *Problem) fewPlaces() (Solution, bool) {
	places, ok := p.places()
	if !ok {
		return Solution{}, false
	}
	site := func(l *label) int {
		if l.from == nil {
			return p.start(0)
		}
		return places[l.place].requests[0]
	}
	labels := make([][]*label, 1<<len(places))
	labels[0] = []*label{{}}
	best, cost, work := labels[0][0], inf, 0
	for set := range labels {
		unvisited := 0.0
		for i, pl := range places {
			if set>>i&1 == 0 {
				unvisited += pl.after[0]
			}
		}
		for _, l := range undominated(labels[set]) {
			if c := l.time + p.Time(site(l), Origin) + l.penalty + unvisited; c < cost {
				best, cost = l, c
			}
			for i, pl := range places {
				if set>>i&1 == 0 {
					labels[set|1<<i] = p.visit(labels[set|1<<i], l, i, pl, l.time+p.Time(site(l), pl.requests[0]))
					work += len(pl.requests)
				}
			}
			if work > 5_000_000 {
				return Solution{}, false
			}
		}
	}
	var route []int
	for l := best; l.from != nil; l = l.from {
		route = append(slices.Clone(places[l.place].requests[:l.served]), route...)
	}
	return p.Evaluate([][]int{route}), true
}

func (p *Problem) places() ([]place, bool) {
	if p.Servers > 1 || p.Quota > 0 || !p.Metric {
		return nil, false
	}
	var places []place
	for v := range p.Requests {
		i := slices.IndexFunc(places, func(pl place) bool { return p.Time(pl.requests[0], v) == 0 })
		if i < 0 {
			if len(places) == maxPlaces {
				return nil, false
			}
			i = len(places)
			places = append(places, place{})
		}
		places[i].requests = append(places[i].requests, v)
	}
	for i := range places {
		pl := &places[i]
		slices.SortStableFunc(pl.requests, func(a, b int) int { return cmp.Compare(p.Requests[a].Release, p.Requests[b].Release) })
		pl.after = make([]float64, len(pl.requests)+1)
		for j, v := range slices.Backward(pl.requests) {
			pl.after[j] = pl.after[j+1] + p.Requests[v].Penalty
		}
	}
	return places, true
}

// visit appends the ways to leave a place that is reached at a time. It skips those that a
// longer wait beats: to leave later by δ costs at most δ.
func (p *Problem) visit(into []*label, from *label, index int, pl place, reached float64) []*label {
	least := inf
	for j, v := range slices.Backward(pl.requests) {
		t := max(reached, p.Requests[v].Release)
		if t+pl.after[j+1] < least {
			least = t + pl.after[j+1]
			into = append(into, &label{t, from.penalty + pl.after[j+1], index, j + 1, from})
		}
		if t == reached {
			break
		}
	}
	return into
}

// undominated keeps, for each last place, the labels that no earlier one matches in penalty.
func undominated(labels []*label) []*label {
	slices.SortStableFunc(labels, func(a, b *label) int {
		return cmp.Or(a.place-b.place, cmp.Compare(a.time, b.time), cmp.Compare(a.penalty, b.penalty))
	})
	kept := labels[:0]
	for _, l := range labels {
		if n := len(kept); n == 0 || kept[n-1].place != l.place || l.penalty < kept[n-1].penalty {
			kept = append(kept, l)
		}
	}
	return kept
}
