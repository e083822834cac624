package balance

import (
	"math"

	"github.com/hindsight/hindsight/policies/internal/lottery"
	"github.com/hindsight/hindsight/sim/matching"
)

// Sampling rounds the fractional Balance. Every node has a level, matched or not. A request
// pours one unit over its neighbours, the lowest first, and draws a free one in proportion
// to what each gained. A node of capacity b stands for b nodes at one level. It ignores weights.
type Sampling struct {
	// Correlated multiplies each gain by exp(y + y²/2 + c·y³), y being the level before: the
	// online correlated selection of Gao et al. (2021).
	Correlated bool

	level []float64
	below []int // the neighbours that the request in hand raises
	draw  lottery.Lottery
}

// Prepare implements [matching.Policy].
func (p *Sampling) Prepare(m *matching.Market) error {
	p.level = make([]float64, m.Nodes())
	return nil
}

// Reset implements [matching.Policy].
func (p *Sampling) Reset(*matching.Market) { clear(p.level) }

// Match implements [matching.Policy].
func (p *Sampling) Match(m *matching.Market, r matching.Request) int {
	h := p.pour(m, r)
	highest := 0.0 // of the free levels
	for _, v := range p.below {
		if p.Correlated && m.Free(v) && p.level[v] > highest {
			highest = p.level[v]
		}
	}
	p.draw.Clear()
	for _, v := range p.below {
		if weight := (h - p.level[v]) * float64(m.Spare(v)); weight > 0 {
			if p.Correlated {
				weight *= math.Exp(exponent(p.level[v]) - exponent(highest)) // relative, lest it overflow
			}
			p.draw.Add(v, weight)
		}
		p.level[v] = h
	}
	drawn := p.draw.Pick(m.Rand(), m.Choices())
	if drawn != matching.Reject {
		return drawn
	}
	for _, v := range r.Neighbours() { // no free neighbour gained
		if m.Free(v) {
			return v
		}
	}
	return matching.Reject
}

// exponent is the logarithm of the factor that Correlated gives to the level y.
func exponent(y float64) float64 { return y + y*y/2 + (4-2*math.Sqrt(3))/3*y*y*y }

// pour finds the level h with Σ (h − y)⁺ = 1, and the neighbours below it. Spreading the unit
// over too many gives too high a level, so it drops those above that, until none is.
func (p *Sampling) pour(m *matching.Market, r matching.Request) (h float64) {
	p.below = p.below[:0]
	for _, v := range r.Neighbours() {
		if m.Capacity(v) > 0 {
			p.below = append(p.below, v)
		}
	}
	for {
		volume, width := 1.0, 0.0
		for _, v := range p.below {
			volume, width = volume+p.level[v]*float64(m.Capacity(v)), width+float64(m.Capacity(v))
		}
		h = volume / width
		kept := p.below[:0]
		for _, v := range p.below {
			if p.level[v] <= h {
				kept = append(kept, v)
			}
		}
		if len(kept) == len(p.below) {
			return h
		}
		p.below = kept
	}
}
