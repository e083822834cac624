package pricing

import (
	"errors"
	"fmt"
	"math"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/allocation"
)

// The limits are fixed, so that a scenario that runs on one machine runs on all.
const (
	mostNumbers = 50e6 // in a network's tables, at 8 bytes each
	mostSteps   = 2e11 // in its search: some minutes
)

// A network is the Lagrangian relaxation of a market: its resources, each on its own.
type network struct {
	periods     []arrivals.Period
	truePeriods bool
	legs        []leg // by resource
	trips       []trip
	rounds      int
	bound       float64
}

// A trip is a type that is worth serving.
type trip struct {
	fare   float64   // its margin over the lowest costs
	chance []float64 // by period
	parts  []claim   // on the legs that can run short
}

// newNetwork splits each fare in equal parts. It refuses a market that is too large.
func newNetwork(m *allocation.Market, g *margins, rounds int) (*network, error) {
	periods, exact := m.Forecast().Periods()
	if len(periods) == 0 {
		return nil, errors.New("its forecast expects no customer")
	}
	n := &network{periods: periods, truePeriods: exact && !m.Forecast().Noisy(), rounds: rounds}
	requests := worthServing(m, g)
	seats := scarceSeats(requests, g.tiers, len(periods))
	err := n.checkSize(requests, seats)
	if err != nil {
		return nil, err
	}
	n.legs = make([]leg, len(seats))
	for i, count := range seats {
		if count > 0 {
			n.legs[i].seats = int(count)
			n.legs[i].allocate(len(periods), g.tiers[i])
		}
	}
	chances := chancesOf(requests, periods)
	for _, r := range requests {
		n.addTrip(r, g.of(r, 0), chances[r.Type])
	}
	return n, nil
}

// worthServing lists the expected types that would fit and earn something at the start.
func worthServing(m *allocation.Market, g *margins) (requests []allocation.Request) {
	for typ := range m.Forecast().Types() {
		r := m.Expected(typ)
		if r.Options() > 0 && g.of(r, 0) > 0 && sellable(m, r, 0) {
			requests = append(requests, r)
		}
	}
	return requests
}

// scarceSeats gives the most units of each resource that the periods could sell, or 0 if its first tier has them all.
func scarceSeats(requests []allocation.Request, tiers [][]allocation.Tier, periods int) []float64 {
	seats := make([]float64, len(tiers))
	for _, r := range requests {
		for i, amount := range r.Uses(0) {
			seats[i] = max(seats[i], amount*float64(periods))
		}
	}
	for i, own := range tiers {
		capacity := 0.0
		for _, t := range own {
			capacity += t.Capacity
		}
		if len(own) > 0 && own[0].Capacity >= seats[i] {
			seats[i] = 0
		}
		seats[i] = min(seats[i], math.Floor(capacity*(1+1e-14))) // tiers of 0.1 may add up to a little less than 1
	}
	return seats
}

// checkSize also drops the rounds if no fare is split, since they would change nothing.
func (n *network) checkSize(requests []allocation.Request, seats []float64) error {
	numbers, steps, split := float64(len(requests)), 0.0, false // the first two for one period
	for _, count := range seats {
		if count > 0 {
			numbers += count + 4 // a row's slice takes as much as three
		}
	}
	for _, r := range requests {
		legs := 0
		for i := range r.Uses(0) {
			if seats[i] > 0 {
				legs++
				steps += seats[i]
			}
		}
		numbers += 3 * float64(legs) // the fare, the best fare so far, and sells
		split = split || legs > 1
	}
	if !split {
		n.rounds = 0
	}
	periods := float64(len(n.periods))
	if numbers*periods > mostNumbers {
		return fmt.Errorf("its tables for %d periods would hold %.3g numbers, past the limit of %.3g; lower the capacities or the arrivals, or use bayes-selector",
			len(n.periods), numbers*periods, mostNumbers)
	}
	if all := steps * periods * float64(2*n.rounds+1); all > mostSteps {
		return fmt.Errorf("its search would take %.3g steps, past the limit of %.3g; lower `rounds`, or use bayes-selector", all, mostSteps)
	}
	return nil
}

// chancesOf gives, for each of the requests' types, its probability in each period.
func chancesOf(requests []allocation.Request, periods []arrivals.Period) map[int][]float64 {
	chances := map[int][]float64{}
	for _, r := range requests {
		chances[r.Type] = make([]float64, len(periods))
	}
	for t, period := range periods {
		total := 0.0 // a file's rounded probabilities may sum to a little over 1
		for _, c := range period.Probabilities {
			total += c.Probability
		}
		for _, c := range period.Probabilities {
			if own := chances[c.Type]; own != nil {
				own[t] += c.Probability / max(1, total)
			}
		}
	}
	return chances
}

func (n *network) addTrip(r allocation.Request, fare float64, chance []float64) {
	var parts []claim
	for i, amount := range r.Uses(0) {
		if l := &n.legs[i]; l.seats > 0 {
			c := claim{amount: int(amount), chance: chance, fare: make([]float64, len(chance)), sells: make([]float64, len(chance))}
			l.claims = append(l.claims, c)
			parts = append(parts, c)
		}
	}
	for _, c := range parts {
		for t := range c.fare {
			c.fare[t] = fare / float64(len(parts))
		}
	}
	n.trips = append(n.trips, trip{fare, chance, parts})
}
