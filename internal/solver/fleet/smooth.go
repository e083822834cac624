package fleet

import (
	"math"
	"slices"
)

// Plain subgradient steps need thousands of rounds, because all seats chase one path. So each seat
// is spread over its paths, in proportion to exp(earnings/temperature), and a ride's price rises if
// it is then used more than once. None of this touches the validity of the bound.

type smoothing struct {
	peak   []float64 // the value of the best choice out of each state
	weight []float64 // the sum of the weights of its choices, where the best has 1
	seated []float64 // how many seats pass through it

	pace, softBound float64
}

func newSmoothing(states int) smoothing {
	return smoothing{make([]float64, states), make([]float64, states), make([]float64, states), firstPace, math.Inf(1)}
}

// decays[i] is exp(-i/decayScale), except that the last is 0. A table is quicker than math.Exp.
var decays = func() (table [decayLast + 1]float32) {
	for i := range decayLast {
		table[i] = float32(math.Exp(-float64(i) / decayScale))
	}
	return table
}()

const (
	decayScale = 128
	decayLast  = 16*decayScale - 1
)

// decay is about exp(-x), for x ≥ 0.
func decay(x float64) float64 {
	if x < decayLast/decayScale {
		return float64(decays[int(x*decayScale)])
	}
	return 0
}

// adjustPrices is one round of tuning.
func (b *pricing) adjustPrices(temperature float64) {
	b.softValues(temperature)
	b.spreadSeats()
	b.adaptPace(temperature)
	for j := range b.rides {
		if b.states(int32(j)) == 0 {
			continue
		}
		use := 0.0
		for _, seats := range b.seated[b.first[j]:b.first[j+1]] {
			use += seats
		}
		b.move[j] = 0.8*b.move[j] + b.pace*temperature*min(max(math.Log(use), -2), 2)
		price := b.price[j] + b.move[j]
		b.price[j] = min(max(price, 0), b.nodes[j].Fare)
		if b.price[j] != price {
			b.move[j] = 0
		}
	}
}

// The pace is the size of a price's step, in temperatures.
const firstPace, slowestPace, fastestPace = 0.15, 0.02, 0.45

// adaptPace slows down when the soft bound rises, and speeds up while it falls. Over a long horizon,
// a fixed pace can overshoot until all seats crowd onto a few paths and the prices collapse.
func (b *pricing) adaptPace(temperature float64) {
	soft := 0.0
	for _, price := range b.price {
		soft += price
	}
	for k, seats := range b.seats {
		soft += seats * temperature * b.value[b.first[b.rides+k]]
	}
	if soft > b.softBound {
		b.pace = max(0.7*b.pace, slowestPace)
		clear(b.move)
	} else {
		b.pace = min(1.03*b.pace, fastestPace)
	}
	b.softBound = soft
}

// softValues gives each state the logarithm of the total weight of the paths from it.
func (b *pricing) softValues(temperature float64) {
	var choices []float64
	for _, u := range b.order {
		peak := 0.0 // a path may end here
		choices = append(choices[:0], 0)
		for _, a := range b.arcs[u.node] {
			if int32(a.open) <= u.steps {
				break
			}
			value := b.value[a.first+max(0, u.steps+int32(a.steps))]
			choices = append(choices, value)
			if value > peak {
				peak = value
			}
		}
		weight := 0.0
		for _, value := range choices {
			weight += decay(peak - value)
		}
		at := b.first[u.node] + u.steps
		b.peak[at], b.weight[at] = peak, weight
		b.value[at] = peak + math.Log(weight)
		if int(u.node) < b.rides {
			b.value[at] += (b.nodes[u.node].Fare - b.price[u.node]) / temperature
		}
	}
}

// spreadSeats sends the seats from their starts along the paths, by weight.
func (b *pricing) spreadSeats() {
	clear(b.seated)
	copy(b.seated[b.first[b.rides]:], b.seats)
	for _, u := range slices.Backward(b.order) {
		at := b.first[u.node] + u.steps
		if b.seated[at] < 1e-4 {
			continue
		}
		share, peak := b.seated[at]/b.weight[at], b.peak[at]
		for _, a := range b.arcs[u.node] {
			if int32(a.open) <= u.steps {
				break
			}
			to := a.first + max(0, u.steps+int32(a.steps))
			b.seated[to] += share * decay(peak-b.value[to])
		}
	}
}

// busyLinks lists the links that at least so many seats took in the last round, by the node they leave.
func (b *pricing) busyLinks(p *Problem, least float64) (links []link) {
	rideOf := make([]int32, len(b.order))
	for _, u := range b.order {
		rideOf[b.first[u.node]+u.steps] = u.node
	}
	for from, arcs := range b.arcs {
		for _, a := range arcs {
			seats := 0.0
			for s := range int32(a.open) {
				at := b.first[from] + s
				seats += b.seated[at] / b.weight[at] * decay(b.peak[at]-b.value[a.first+max(0, s+int32(a.steps))])
			}
			if seats >= least {
				to := rideOf[a.first]
				drive := p.Time(b.nodes[from].Dropoff, b.nodes[to].Pickup, lenient(b.nodes[to].deadline()))
				links = append(links, link{int32(from), to, drive})
			}
		}
	}
	return links
}
