package pricing

import "github.com/hindsight/hindsight/sim/allocation"

// Takes reports whether the lottery of the last Choose would serve the customer at a draw from [0, 1).
func (p *Probabilistic) Takes(draw float64) bool { return p.lottery.At(draw) != allocation.Reject }
