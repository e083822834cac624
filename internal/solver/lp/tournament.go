package lp

import "math/bits"

// A tournament finds the position of the largest urgency, the earliest among equals. It is a
// binary tree with its root at 1, whose second half holds the positions.
type tournament []contender

type contender struct {
	urgency float64
	at      int32
}

func (t *tournament) reset(positions int) {
	sized((*[]contender)(t), 2<<bits.Len(uint(max(positions, 1)-1)))
}

func (t tournament) set(at int32, urgency float64) {
	var best contender
	if urgency > 0 {
		best = contender{urgency, at}
	}
	for i := len(t)/2 + int(at); i > 0 && t[i] != best; i /= 2 {
		t[i] = best
		best = t[i&^1]
		if t[i|1].urgency > best.urgency {
			best = t[i|1]
		}
	}
}

// winner is -1 if no urgency is above 0.
func (t tournament) winner() int32 {
	if t[1].urgency == 0 {
		return -1
	}
	return t[1].at
}
