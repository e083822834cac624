package guided

import (
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/sim/matching"
)

// JailletLu is the Random Lists algorithm for whole arrival rates (Jaillet and Lu 2014, §3).
// Its lists come from a maximum flow in thirds, with at most 2/3 on an edge.
type JailletLu struct {
	// Weighted takes the flow of greatest weight (§4.1).
	Weighted bool
	// Modified shifts the lists' shares away from the nodes that the flow does not fill (§4.2).
	Modified bool

	randomLists
	value float64
}

type thirdsKey struct{ weighted, modified bool }

// Prepare implements [matching.Policy].
func (p *JailletLu) Prepare(m *matching.Market) error {
	if err := checkSplitSize(m); err != nil {
		return err
	}
	t := planOnce(m, thirdsKey{p.Weighted, p.Modified}, func(e *expected) *thirds { return newThirds(e, p.Weighted, p.Modified) })
	p.use(t, t.node)
	p.value = t.value
	return nil
}

// LP is the weight of the flow.
func (p *JailletLu) LP() float64 { return p.value }

// thirds is the solution of LP (2) or (3), times 3, and the lists that it gives.
type thirds struct {
	*split
	shares [][3]share // of each unit type; a dummy takes what the flow leaves
	value  float64
}

type share struct {
	slot   slot
	chance float64
}

// newThirds finds the flow, and applies the two transformations of §3.1.1 until neither applies.
func newThirds(e *expected, weighted, modified bool) *thirds {
	weight := func(v int32) float64 {
		if weighted {
			return e.weight[v]
		}
		return 1
	}
	n := e.wholeNetwork(2, 3)
	for _, class := range flow.Classes(n.nodes, weight) { // the heaviest first, which gives the greatest weight
		n.sendEvenly(class, 3, 1)
	}
	t := &thirds{split: n.split()}
	for changed := true; changed; {
		changed = false
		for unit := range int32(len(t.links)) {
			changed = t.breakCycle(unit, anyCycle) || t.merge(unit, func(s slot) float64 { return weight(t.node[s]) }) || changed
		}
	}
	for _, links := range t.links {
		t.shares = append(t.shares, t.sharesOf(links, modified))
		for _, l := range links {
			t.value += e.weight[t.node[l.slot]] * float64(l.amount)
		}
	}
	t.value /= 3
	return t
}

// The open 4-cycles carry (1, 1, 1, 1) or (2, 1, 1, 1) thirds. These are the least totals to break.
const (
	anyCycle   = 4
	thickCycle = 5
)

// breakCycle is the first transformation (Figure 1). It moves a third round a 4-cycle, which
// empties an edge, unless both ways round would pass 2/3: then the cycle is closed.
func (t *thirds) breakCycle(unit int32, least int) bool {
	for _, a := range t.links[unit] {
		for _, b := range t.links[unit] {
			for _, other := range t.unitsOf[a.slot] {
				if other != unit && a != b && a.amount == 1 && t.amount(other, b.slot) == 1 &&
					(b.amount == 1 || t.amount(other, a.slot) == 1) && // so it is not closed
					2+b.amount+t.amount(other, a.slot) >= least {
					// The two edges that rise must be thin, and one of the two that fall is.
					t.add(unit, a.slot, 1)
					t.add(other, b.slot, 1)
					t.add(unit, b.slot, -1)
					t.add(other, a.slot, -1)
					return true
				}
			}
		}
	}
	return false
}

// merge is the second transformation: a unit type's thin edge moves onto another thin edge
// of its own, whose slot has room and is no lighter.
func (t *thirds) merge(unit int32, weight func(slot) float64) bool {
	for _, from := range t.links[unit] {
		for _, to := range t.links[unit] {
			if from != to && from.amount == 1 && to.amount == 1 && t.load(to.slot) < 3 && weight(to.slot) >= weight(from.slot) {
				t.add(unit, from.slot, -1)
				t.add(unit, to.slot, 1)
				return true
			}
		}
	}
	return false
}

// figure4 gives the new share of the one neighbour that is not full, by its load and its edge, in thirds.
var figure4 = map[[2]int]float64{{1, 1}: 0.1, {2, 1}: 0.15, {2, 2}: 0.6}

// sharesOf gives each neighbour's chance to be first on a unit type's list (§3.1.2 and §4.2).
func (t *thirds) sharesOf(links []link, modified bool) [3]share {
	shares, left := [3]share{{slot: dummy}, {slot: dummy}, {slot: dummy}}, 3
	for i, l := range links {
		shares[i], left = share{l.slot, float64(l.amount) / 3}, left-l.amount
	}
	if left > 0 {
		shares[len(links)].chance = float64(left) / 3
	}
	short := func(l link) bool { return t.load(l.slot) < 3 }
	// The dummy is full from the start, so it counts as a neighbour with f = 1.
	if i := slices.IndexFunc(links, short); modified && i >= 0 && !slices.ContainsFunc(links[i+1:], short) {
		was, now := shares[i].chance, figure4[[2]int{t.load(links[i].slot), links[i].amount}]
		for j := range shares {
			shares[j].chance *= (1 - now) / (1 - was)
		}
		shares[i].chance = now
	}
	return shares
}

// list gives (j, k, l) with probability f_j·f_k/(1 − f_j).
func (t *thirds) list(typ int, r *rand.Rand) list {
	if t.copies[typ] == 0 { // a spoiled rate has been rounded to 0
		return list{dummy, dummy, dummy}
	}
	s := t.shares[t.unit(typ, r.IntN(t.copies[typ]))]
	// Draw j and swap it to the front, and then the same for k.
	if u := r.Float64(); u >= s[0].chance+s[1].chance && s[2].chance > 0 {
		s[0], s[2] = s[2], s[0]
	} else if u >= s[0].chance {
		s[0], s[1] = s[1], s[0]
	}
	if s[2].chance > 0 && r.Float64()*(s[1].chance+s[2].chance) >= s[1].chance {
		s[1], s[2] = s[2], s[1]
	}
	return list{s[0].slot, s[1].slot, s[2].slot}
}
