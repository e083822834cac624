package tours

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/routing"
)

// Nearest goes to the nearest waiting request, and does not turn for new ones (Bertsimas and
// van Ryzin 1991). It serves every request, whatever its penalty. Any request may be the last,
// so a server with nothing to do heads home, and is free on the way.
type Nearest struct {
	waiting []int // the requests that no server is bound for, in order of release
	target  []int // the request that each server is bound for, or Origin
	free    []int // the servers that are bound for no request, in order
}

// Prepare implements [routing.Policy].
func (p *Nearest) Prepare(f *routing.Fleet) error {
	p.target = make([]int, f.Servers())
	return nil
}

// Reset implements [routing.Policy].
func (p *Nearest) Reset(*routing.Fleet) {
	p.waiting = p.waiting[:0]
	for s := range p.target {
		p.target[s] = routing.Origin
	}
}

// Release implements [routing.Policy].
func (p *Nearest) Release(f *routing.Fleet, request int) {
	if f.Request(request).Rejected { // only a log names its type
		return
	}
	if f.RealTime() {
		f.Accept(request)
	}
	p.waiting = append(p.waiting, request)
}

// Wake implements [routing.Policy].
func (p *Nearest) Wake(f *routing.Fleet) {
	p.free = p.free[:0]
	for s, k := range p.target {
		if k == routing.Origin || f.Request(k).Served {
			p.free = append(p.free, s)
		}
	}
	for len(p.free) > 0 && len(p.waiting) > 0 {
		i, j := p.nearestPair(f)
		p.send(f, p.free[i], p.waiting[j])
		p.free = slices.Delete(p.free, i, i+1)
		p.waiting = slices.Delete(p.waiting, j, j+1)
	}
	for _, s := range p.free {
		if p.target[s] != routing.Origin {
			p.send(f, s, routing.Origin)
		}
	}
}

func (p *Nearest) send(f *routing.Fleet, server, target int) {
	p.target[server] = target
	f.Drive(server, p.target[server:server+1])
}

// nearestPair gives the places in free and in waiting of a server and a request that are each
// other's nearest. Taking such pairs gives the same as taking the closest of all pairs each
// time, without measuring them all.
func (p *Nearest) nearestPair(f *routing.Fleet) (i, j int) {
	for {
		j = firstLeast(p.waiting, func(k int) float64 { return f.TimeFrom(p.free[i], k) })
		nearer := firstLeast(p.free, func(s int) float64 { return f.TimeFrom(s, p.waiting[j]) })
		if nearer == i {
			return i, j
		}
		i = nearer
	}
}

// firstLeast is the index of the first item with the least time.
func firstLeast(items []int, time func(item int) float64) int {
	first, least := 0, math.Inf(1)
	for i, item := range items {
		if t := time(item); t < least {
			first, least = i, t
		}
	}
	return first
}
