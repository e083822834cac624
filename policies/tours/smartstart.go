package tours

import "github.com/hindsight/hindsight/sim/routing"

// SmartStart starts a tour at time t only if it will be home by θt, and heeds nothing new on the
// way (Ascheuer, Krumke and Rambau 2000). Several servers leave together, once all are home.
type SmartStart struct {
	// Theta is θ, which must be above 1.
	Theta float64

	planner
	asleepUntil float64
}

// Reset implements [routing.Policy].
func (p *SmartStart) Reset(f *routing.Fleet) {
	p.planner.Reset(f)
	p.asleepUntil = 0
}

// Release implements [routing.Policy].
func (p *SmartStart) Release(f *routing.Fleet, request int) { p.add(f, request) }

// Wake implements [routing.Policy].
func (p *SmartStart) Wake(f *routing.Fleet) {
	if !allIdle(f) || f.Now() < p.asleepUntil {
		return
	}
	servers := serversThat(f, nil)
	p.plan(f, servers)
	length := 0.0
	for _, route := range p.routes {
		length = max(length, tourLength(f, route))
	}

	// This is t + L ≤ θt, solved for t. In that form, rounding could fail it again on waking.
	if start := length / (p.Theta - 1); f.Now() < start {
		p.asleepUntil = start
		f.WakeAt(start)
		return
	}
	p.setOut(f, servers)
}
