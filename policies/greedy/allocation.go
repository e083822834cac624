package greedy

import "github.com/hindsight/hindsight/sim/allocation"

// FirstCome gives each customer the option that fits and earns most after its cost, if any earns.
type FirstCome struct{}

// Prepare implements [allocation.Policy].
func (*FirstCome) Prepare(*allocation.Market) error { return nil }

// Reset implements [allocation.Policy].
func (*FirstCome) Reset(*allocation.Market) {}

// Choose implements [allocation.Policy].
func (*FirstCome) Choose(m *allocation.Market, r allocation.Request) int {
	best, most := allocation.Reject, 0.0
	for o := range r.Options() {
		if net := r.Value(o) - m.Cost(r, o); net > most {
			best, most = o, net
		}
	}
	return best
}
