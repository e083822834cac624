package tours

import (
	"cmp"
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/routing"
)

// follower accepts a request just when the optimum so far serves it, and sweeps the line.
type follower struct {
	blackBox
	waiting []int // accepted and unserved, from left to right
	changed bool
	stops   []int
}

// Reset implements [routing.Policy].
func (p *follower) Reset(*routing.Fleet) {
	p.box.Reset(p.problem, false)
	p.waiting, p.changed = p.waiting[:0], false
}

// Release implements [routing.Policy]. It is step 1 of Algorithms 5 and 6.
func (p *follower) Release(f *routing.Fleet, request int) {
	p.box.Add(offline(f.Request(request)))
	if decide(f, request, p.box.ServesLast()) {
		at, _ := slices.BinarySearchFunc(p.waiting, f.Request(request).X, func(k int, x float64) int { return cmp.Compare(f.Request(k).X, x) })
		p.waiting, p.changed = slices.Insert(p.waiting, at, request), true
	}
}

// sweep drives out to the last waiting request on one side, back to the last on the other,
// and home. It does nothing unless a request was accepted since the last time.
func (p *follower) sweep(f *routing.Fleet, rightFirst func(left, x, right float64) bool) {
	if !p.changed {
		return
	}
	p.waiting, p.changed = slices.DeleteFunc(p.waiting, func(k int) bool { return f.Request(k).Served }), false
	x, _ := f.Position(0)
	p.stops = append(p.stops[:0], p.waiting...)
	ahead := func(k int) bool { return f.Request(k).X >= x }
	if !rightFirst(f.Request(p.waiting[0]).X, x, f.Request(p.waiting[len(p.waiting)-1]).X) {
		slices.Reverse(p.stops)
		ahead = func(k int) bool { return f.Request(k).X <= x }
	}
	behind := slices.IndexFunc(p.stops, ahead)
	if behind < 0 {
		behind = len(p.stops)
	}
	// Two reversals give those ahead in order, and then those behind in reverse.
	slices.Reverse(p.stops[behind:])
	slices.Reverse(p.stops)
	p.stops = append(p.stops, routing.Origin)
	f.Drive(0, p.stops)
}

// EMRIN estimates, and moves right if necessary (Lu 2013, Algorithm 5). It is for the half-line.
type EMRIN struct{ follower }

// Wake implements [routing.Policy]. It is steps 2 and 3: right while a request waits there, then home.
func (p *EMRIN) Wake(f *routing.Fleet) { p.sweep(f, func(_, _, _ float64) bool { return true }) }

// ReOpt follows a shortest route through all that it has accepted (Lu 2013, Algorithm 6). It is for the line.
type ReOpt struct {
	follower
	origin float64
}

// Reset implements [routing.Policy].
func (p *ReOpt) Reset(f *routing.Fleet) {
	p.follower.Reset(f)
	p.origin, _ = f.Position(0)
}

// Wake implements [routing.Policy]. It is step 2. Both sweeps cross from end to end, so the
// shorter is that with less way to its first end and home from its last. A tie goes right.
func (p *ReOpt) Wake(f *routing.Fleet) {
	p.sweep(f, func(left, x, right float64) bool {
		left, right = min(left, x), max(right, x)
		return right-x+math.Abs(left-p.origin) <= x-left+math.Abs(right-p.origin)
	})
}
