package guided

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

// These are the list makers' twins for an exact evaluation, which cannot try every uniform point.

func (t *thirds) choose(typ int, c *online.Choices) list {
	if t.copies[typ] == 0 {
		return list{dummy, dummy, dummy}
	}
	s := t.shares[t.unit(typ, c.IntN(t.copies[typ]))]
	switch {
	case c.Coin(s[0].chance): // it stays in front
	case s[2].chance > 0 && c.Coin(s[2].chance/(s[1].chance+s[2].chance)):
		s[0], s[2] = s[2], s[0]
	default:
		s[0], s[1] = s[1], s[0]
	}
	if s[2].chance > 0 && c.Coin(s[2].chance/(s[1].chance+s[2].chance)) {
		s[1], s[2] = s[2], s[1]
	}
	return list{s[0].slot, s[1].slot, s[2].slot}
}

func (o *opposite) choose(typ int, c *online.Choices) list {
	middles, lengths := o.pieces(typ)
	point := middles[c.Weighted(lengths)]
	first, _, width := o.owner(typ, point)
	point = math.Mod(point+0.5, 1)
	if o.afresh && width > 0.5 {
		for i, middle := range middles {
			if s, _, _ := o.owner(typ, middle); s == first {
				lengths[i] = 0
			}
		}
		other := c.Weighted(lengths)
		if other < 0 {
			return list{first, dummy, dummy}
		}
		point = middles[other]
	}
	second, _, _ := o.owner(typ, point)
	return list{first, second, dummy}
}

// pieces cuts [0, 1) wherever the owner of a point, or of the point opposite, changes.
func (o *opposite) pieces(typ int) (middles, lengths []float64) {
	cuts := []float64{0, 0.5, 1}
	for _, in := range o.shares[typ] {
		for s := range in.slots {
			end := in.end - (in.end-in.start)*float64(s)/float64(in.slots)
			cuts = append(cuts, min(end, 1), math.Mod(end+0.5, 1))
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i, end := range cuts[1:] {
		middles = append(middles, (cuts[i]+end)/2)
		lengths = append(lengths, end-cuts[i])
	}
	return middles, lengths
}
