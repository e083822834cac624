package tour

// A Replanner plans again and again, for requests that come and go and have no release dates.
// Once its routes are long it keeps them, and repairs them among near neighbours, so that a plan
// takes about linear time. The zero Replanner is ready for use.
type Replanner struct {
	solver        Solver
	neighbourhood neighbourhood
	memo          memo
	plans         uint64 // in this run; it seeds the kicks, so that each plan tries others
}

// minKept is the fewest requests on the routes for which a repair is worth its setting up.
const minKept = 24

// Reset forgets the requests of the last run.
func (r *Replanner) Reset() {
	r.neighbourhood = neighbourhood{}
	r.plans = 0
}

// Plan is [Solver.Plan], and is exact whenever that is. The ids increase, and each names the
// same request in every problem of a run.
func (r *Replanner) Plan(p *Problem, ids []int, routes [][]int, fresh int) (best Solution, exact bool) {
	kept := 0
	for _, route := range routes {
		kept += len(route)
	}
	if kept < max(minKept, 4*fresh) || p.Metric && p.reduce(inf, MaxExactPlan) != nil {
		return r.solver.Plan(p, routes, fresh)
	}
	r.plans++
	added := r.neighbourhood.update(p, ids)
	best = r.repair(p, routes, added)
	if best.Penalty > 0 && p.dueForPrimalDual(fresh) {
		if other, _ := p.approximate(fresh); other.Cost() < best.Cost() {
			return other, false
		}
	}
	return best, false
}

// dueForPrimalDual reports whether to plan from nothing too. Only the primal-dual sees that a
// cluster pays where none of its requests does, but it takes quadratic time.
func (p *Problem) dueForPrimalDual(fresh int) bool {
	optional := 0
	for _, r := range p.Requests {
		if r.Penalty < inf {
			optional++
		}
	}
	return optional > 1 && (len(p.Requests) < 100 || len(p.Requests)%16 < fresh)
}
