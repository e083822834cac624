package tour

import (
	"math"
	"math/bits"
	"slices"
)

// The most requests that the dynamic programme takes. One server costs n²·2ⁿ steps and
// 100 MB at the limit. Each further server costs 3ⁿ steps.
const (
	MaxExact      = 20
	MaxExactFleet = 16
)

func (p *Problem) exactLimit() int {
	switch {
	case p.Servers == 1:
		return MaxExact
	case p.Away:
		return 0
	}
	return MaxExactFleet
}

// subsets is the dynamic programme of Held and Karp (1962), with release dates: the
// earliest time at which a server can have served a set of requests, ending at one of them.
// A new request only adds the sets that hold it, so all earlier work is kept.
type subsets struct {
	n           int
	time        [MaxExact][32]float64
	first, home [MaxExact]float64
	earliest    []float64   // for each set in turn, for each member in turn
	offset      []int32     // of each set in earliest
	makespan    [][]float64 // [s][set], with s+1 servers
	// The penalties and prizes of the sets of the first ten requests, and of the rest.
	penalty, prize [2][]float64
}

func (d *subsets) reset(p *Problem) {
	d.n, d.earliest, d.offset = 0, d.earliest[:0], append(d.offset[:0], 0)
	for half := range 2 { // the tables grow as needed, since a search makes a solver for each tiny instance
		d.penalty[half] = append(d.penalty[half][:0], 0)
		d.prize[half] = append(d.prize[half][:0], 0)
	}
	servers := min(p.Servers, MaxExactFleet)
	d.makespan = slices.Grow(d.makespan[:0], servers)[:servers]
	for s := range d.makespan {
		d.makespan[s] = append(d.makespan[s][:0], p.Time(p.start(0), Origin))
	}
}

func sum(table *[2][]float64, set int) float64 { return table[0][set&1023] + table[1][set>>10] }

// withMember doubles a table of the sums of sets, for the sets that hold a new member.
func withMember(sums []float64, value float64) []float64 {
	for _, without := range sums {
		sums = append(sums, without+value)
	}
	return sums
}

// add takes in the next request, and gives the best set that holds it.
func (d *subsets) add(p *Problem) (best int, cost float64) {
	k := d.n
	d.n++
	for j := range k {
		t := p.Time(j, k)
		d.time[j][k], d.time[k][j] = t, t
	}
	d.first[k], d.home[k] = p.Time(p.start(0), k), p.Time(k, Origin)
	d.penalty[k/10] = withMember(d.penalty[k/10], p.Requests[k].Penalty)
	d.prize[k/10] = withMember(d.prize[k/10], p.Requests[k].Prize)
	d.earliest = slices.Grow(d.earliest, 1<<k+k<<k/2)
	cost = inf
	for set, all := 1<<k, 2<<k-1; set <= all; set++ {
		d.makespan[0] = append(d.makespan[0], d.fill(p, set))
		for s := 1; s < len(d.makespan); s++ {
			t, _ := d.share(s, set)
			d.makespan[s] = append(d.makespan[s], t)
		}
		if c := d.makespan[len(d.makespan)-1][set] + sum(&d.penalty, all^set); c < cost && Meets(sum(&d.prize, set), p.Quota) {
			best, cost = set, c
		}
	}
	return best, cost
}

// fill appends a set's earliest times, and gives the time of its best tour.
func (d *subsets) fill(p *Problem, set int) float64 {
	var members [32]uint8
	n := 0
	for rest := set; rest != 0; rest, n = rest&(rest-1), n+1 {
		members[n] = uint8(bits.TrailingZeros(uint(rest)))
	}
	d.offset = append(d.offset, int32(len(d.earliest)))
	others, tour := [32]uint8{}, inf
	copy(others[:], members[1:n])
	for i, last := range members[:n] {
		t := d.first[last]
		if n > 1 {
			t = arrive(d.earliest[d.offset[set^1<<last]:][:n-1], &others, &d.time[last])
		}
		t = max(t, p.Requests[last].Release)
		d.earliest, tour = append(d.earliest, t), min(tour, t+d.home[last])
		others[i] = last // now it lists the members but the next
	}
	return tour
}

// arrive is the least of before[i] + time[from[i]]. Times are never negative, so their
// bits compare as they do, and with no branch.
func arrive(before []float64, from *[32]uint8, time *[32]float64) float64 {
	least := math.Float64bits(inf)
	for i, t := range before {
		least = min(least, math.Float64bits(t+time[from[i&31]&31]))
	}
	return math.Float64frombits(least)
}

// share gives the least makespan of a set with s+1 servers, and what the last server takes.
func (d *subsets) share(s, set int) (makespan float64, own int) {
	one, rest := d.makespan[0], d.makespan[s-1]
	makespan = rest[set]
	if s >= bits.OnesCount(uint(set)) {
		return makespan, 0
	}
	low := set & -set // servers are alike, so this one may take the lowest member
	for sub := set ^ low; ; sub = (sub - 1) & (set ^ low) {
		if t := one[sub|low]; t < makespan && rest[set^low^sub] < makespan {
			makespan, own = max(t, rest[set^low^sub]), sub|low
		}
		if sub == 0 {
			return makespan, own
		}
	}
}

// solution traces back the routes that serve a set.
func (d *subsets) solution(p *Problem, set int) Solution {
	s := Solution{Routes: make([][]int, p.Servers), Makespan: d.makespan[len(d.makespan)-1][set], Penalty: sum(&d.penalty, (1<<d.n-1)^set)}
	for server := len(d.makespan) - 1; server > 0; server-- {
		_, own := d.share(server, set)
		s.Routes[server], set = d.route(own), set^own
	}
	s.Routes[0] = d.route(set)
	return s
}

func (d *subsets) route(set int) []int {
	route := make([]int, bits.OnesCount(uint(set)))
	onward := d.home[:]
	for at := len(route) - 1; at >= 0; at-- {
		least := inf
		for rest, i := set, d.offset[set]; rest != 0; rest, i = rest&(rest-1), i+1 {
			if v := bits.TrailingZeros(uint(rest)); d.earliest[i]+onward[v] < least {
				route[at], least = v, d.earliest[i]+onward[v]
			}
		}
		set, onward = set^1<<route[at], d.time[route[at]][:]
	}
	return route
}

// solve gives the optimum of a whole problem.
func (d *subsets) solve(p *Problem) Solution {
	d.reset(p)
	best, cost := 0, d.makespan[0][0]
	if p.Quota > 0 {
		cost = inf
	}
	for _, r := range p.Requests {
		cost += r.Penalty
		if set, c := d.add(p); cheaper(c, cost) {
			best, cost = set, c
		}
	}
	s := d.solution(p, best)
	if cost == inf {
		s.Penalty = inf
	}
	return s
}
