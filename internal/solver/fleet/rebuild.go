package fleet

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A rebuilder improves a pool by ruin and recreate (Schrimpf et al. 2000): it takes out some rides
// that are near each other, and inserts them again along with those nearby that are not served.
type rebuilder struct {
	*pool
	random   *rand.Rand
	near     minHeap
	loose    []int32   // the rides to insert
	vehicles []int     // those whose routes may change
	saved    [][]visit // their routes before the change

	best  [][]Stop
	stale []bool // the vehicles whose routes have changed since the best plan
}

// insertionLooks caps the vehicles that the first plan looks at, over all rides.
const insertionLooks = 100_000_000

// newRebuilder starts from the plan that inserts each ride in order of release.
func newRebuilder(p *Problem) *rebuilder {
	b := &rebuilder{pool: newPool(p), random: rand.New(rand.NewPCG(1, 2))}
	fleet := len(p.Vehicles)
	twice := make([]int, 2*fleet)
	for i := range twice {
		twice[i] = i % fleet
	}
	looks := min(fleet, max(100, insertionLooks/len(p.Rides)))
	for j := range p.Rides {
		first := j * looks % fleet
		b.place(int32(j), twice[first:first+looks])
	}
	b.best, b.stale = make([][]Stop, fleet), slices.Repeat([]bool{true}, fleet)
	b.keepBest()
	return b
}

func (b *rebuilder) keepBest() {
	for k, stale := range b.stale {
		if stale {
			b.best[k], b.stale[k] = b.stops(k, b.best[k]), false
		}
	}
}

// search works for so many steps, or until done accepts the fares. It gives the best plan so far.
// Changes are judged as in simulated annealing, by fares less a charge for driving.
func (b *rebuilder) search(steps int, done func(fares float64) bool) [][]Stop {
	meanFare := b.p.totalFare() / float64(len(b.p.Rides))
	rate := 0.35 * meanFare / meanDuration(b.p.Rides)
	bestFares := b.p.earned(b.best)
	for b.work = 0; b.work < steps && !done(bestFares); {
		temperature := meanFare * falling(0.2, 0.02, float64(b.work)/float64(steps))
		fares, driving := b.fares, b.driving
		b.ruin()
		for _, ride := range b.loose {
			b.place(ride, b.vehicles)
		}
		gain := b.fares - fares - rate*(b.driving-driving)
		if b.fares <= bestFares && gain < -temperature*b.random.ExpFloat64() {
			b.restore()
			b.fares, b.driving = fares, driving
			continue
		}
		for _, k := range b.vehicles {
			b.stale[k] = true
		}
		if b.fares > bestFares {
			bestFares = b.fares
			b.keepBest()
		}
	}
	return b.best
}

// A ruin samples the rides that are listed within ruinReach of a random one, and keeps the nearest.
const ruinReach, ruinSample, ruinSize = 400, 120, 14

// ruin picks the rides and the vehicles near a random ride, and takes some of those rides out.
func (b *rebuilder) ruin() {
	rides := b.p.Rides
	seed := b.random.IntN(len(rides))
	low, high := max(0, seed-ruinReach), min(len(rides), seed+ruinReach)
	b.near = b.near[:0]
	for range min(high-low, ruinSample) {
		j := low + b.random.IntN(high-low)
		apart := b.p.Time(rides[j].Pickup, rides[seed].Pickup, math.Inf(1)) + math.Abs(rides[j].Release-rides[seed].Release)/2
		b.near.keepLargest(ruinSize, -apart, int32(j))
		b.work += 3
	}
	b.near.push(0, int32(seed))

	b.vehicles, b.loose = b.vehicles[:0], b.loose[:0]
	for range 3 {
		b.save(b.random.IntN(len(b.routes)))
	}
	chance := b.random.Float64()
	for _, near := range b.near {
		k := int(b.vehicle[near.item])
		if k != none {
			b.save(k)
			if b.random.Float64() > chance {
				continue
			}
			b.remove(near.item)
		}
		if !slices.Contains(b.loose, near.item) {
			b.loose = append(b.loose, near.item)
		}
	}
	b.random.Shuffle(len(b.loose), func(i, j int) { b.loose[i], b.loose[j] = b.loose[j], b.loose[i] })
}

// save lets a vehicle's route change, and keeps a copy of it.
func (b *rebuilder) save(k int) {
	if slices.Contains(b.vehicles, k) {
		return
	}
	i := len(b.vehicles)
	if i == len(b.saved) {
		b.saved = append(b.saved, nil)
	}
	b.vehicles = append(b.vehicles, k)
	b.saved[i] = append(b.saved[i][:0], b.routes[k]...)
	b.work += len(b.routes[k]) / 4
}

// restore undoes the changes to the routes since the last ruin.
func (b *rebuilder) restore() {
	for _, ride := range b.loose {
		b.vehicle[ride] = none
	}
	for i, k := range b.vehicles {
		b.routes[k], b.saved[i] = b.saved[i], b.routes[k]
		for _, v := range b.routes[k][1:] {
			b.vehicle[v.ride] = int32(k)
		}
	}
}
