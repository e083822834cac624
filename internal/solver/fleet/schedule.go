package fleet

// A schedule is a plan for vehicles of one seat. Each route is a linked list of nodes that begins
// with its vehicle, so that two routes can swap their tails.
type schedule struct {
	p     *Problem
	nodes []node // the rides, and then the vehicles
	fares float64
	// retimed counts the nodes that retime has visited, since long routes make moves slow.
	retimed int
}

type node struct {
	Ride
	previous, next int32
	vehicle        int32   // none if the ride is not served
	drive          float64 // from the previous node
	free           float64 // the earliest drop-off
	latest         float64 // the latest pickup that keeps the rest of the route in time
}

func newSchedule(p *Problem, routes [][]Stop) *schedule {
	s := &schedule{p: p, fares: p.earned(routes)}
	for _, r := range nodes(p) {
		s.nodes = append(s.nodes, node{Ride: r, previous: none, next: none, vehicle: none})
	}
	for k, route := range routes {
		last := int32(len(p.Rides) + k)
		s.nodes[last].vehicle = int32(k)
		for _, stop := range route {
			if !stop.Dropoff {
				ride := int32(stop.Ride)
				s.join(link{last, ride, s.drive(last, ride, p.Rides[ride].deadline())})
				s.retime(last)
				last = ride
			}
		}
	}
	return s
}

// drive is the time from a node to a ride, if that is at most limit.
func (s *schedule) drive(from, to int32, limit float64) float64 {
	return s.p.Time(s.nodes[from].Dropoff, s.nodes[to].Pickup, lenient(limit))
}

// join makes a link, which may lead to none. The route must then be retimed.
func (s *schedule) join(l link) {
	s.nodes[l.from].next = l.to
	if l.to != none {
		s.nodes[l.to].previous, s.nodes[l.to].drive = l.from, l.drive
	}
}

// retime mends the times of a route whose links after a node have changed.
func (s *schedule) retime(from int32) {
	last := &s.nodes[from]
	for changed := 0; last.next != none; changed++ {
		n := &s.nodes[last.next]
		free := n.start(last.free+n.drive) + n.Duration
		if changed > 1 && free == n.free && n.vehicle == last.vehicle { // a move makes at most two new links
			break
		}
		n.free, n.vehicle = free, last.vehicle
		last = n
		s.retimed++
	}
	for n, passed := last, false; n.previous != none; n = &s.nodes[n.previous] {
		latest := n.deadline()
		if n.next != none {
			next := &s.nodes[n.next]
			latest = min(latest, next.latest-next.drive-n.Duration)
		}
		passed = passed || n == &s.nodes[from]
		if passed && latest == n.latest {
			break
		}
		n.latest = latest
		s.retimed++
	}
}

// successors writes down the links, which is all that routes needs.
func (s *schedule) successors(next []int32) []int32 {
	next = next[:0]
	for i := range s.nodes {
		next = append(next, s.nodes[i].next)
	}
	return next
}

// routes times the routes afresh. The latest times come from subtraction, so rounding could have let
// a late ride in. That is left out.
func (s *schedule) routes(next []int32) [][]Stop {
	p := s.p
	routes := make([][]Stop, len(p.Vehicles))
	for k, v := range p.Vehicles {
		place, free := v.Start, 0.0
		for j := next[len(p.Rides)+k]; j != none; j = next[j] {
			r := &p.Rides[j]
			arrival := p.arrival(place, r.Pickup, free, r.deadline())
			if InTime(arrival, r.deadline()) {
				routes[k] = p.alone(routes[k], int(j), r.start(arrival))
				place, free = r.Dropoff, r.start(arrival)+r.Duration
			}
		}
	}
	return routes
}
