package fleet

import "math"

const (
	mostPeriods    = 512
	workloadRounds = 60
)

// A tariff is a price on a seat's time. It is constant within each period, and 0 after the last.
type tariff struct {
	start, period float64
	rate          []float64 // for the whole of each period
	before        []float64 // the sum of the earlier rates
}

// workloadBound ignores places, and knows only that a ride holds a seat for its duration. For any tariff,
//
//	optimum ≤ seats × the price of all time + Σ max(0, fare − the least price of the ride's time)
//
// Each round raises the price of the periods that are overbooked, and lowers that of the others.
func workloadBound(p *Problem) float64 {
	seats := 0.0
	for _, v := range p.Vehicles {
		seats += float64(v.Seats)
	}
	t := newTariff(p)
	bound := math.Inf(1)
	booked := make([]float64, len(t.rate)+2)
	for round := range workloadRounds {
		for i, rate := range t.rate {
			t.before[i+1] = t.before[i] + rate
		}
		allTime := seats * t.before[len(t.rate)]
		sum := allTime
		clear(booked) // holds the change from each period to the next
		for j := range p.Rides {
			from, to, price := t.cheapest(&p.Rides[j])
			if price < p.Rides[j].Fare {
				sum += p.Rides[j].Fare - price
				t.book(booked, from, 1)
				t.book(booked, to, -1)
			}
		}
		bound = min(bound, sum+(sum+allTime)*1e-14*float64(len(p.Rides)+mostPeriods)) // for the rounding of the sums
		use, pace := 0.0, math.Pow(0.05, float64(round)/workloadRounds)
		for i := range t.rate {
			use += booked[i]
			t.rate[i] *= math.Pow(min(max(use/seats, 0.4), 2.5), pace)
		}
	}
	return bound
}

func newTariff(p *Problem) tariff {
	patience := quantile(p.Rides, 0.5, func(r *Ride) float64 { return r.Patience })
	duration := quantile(p.Rides, 0.5, func(r *Ride) float64 { return r.Duration })
	t := tariff{start: p.Rides[0].Release}
	span := p.Rides[len(p.Rides)-1].Release - t.start + patience + 2*duration
	periods := int(max(1, min(mostPeriods, span/max(patience, duration/2))))
	t.period = span / float64(periods)
	t.before = make([]float64, periods+1)
	rate := p.totalFare() / float64(len(p.Rides)) * min(t.period/duration, 1e9) / 2
	for range periods {
		t.rate = append(t.rate, rate)
	}
	return t
}

// cheapest finds when a ride costs least, counting time in periods. The price is piecewise linear in
// the time of the pickup, so it is least at an end of the patience, or where the pickup or the drop-off
// meets the edge of a period.
func (t *tariff) cheapest(r *Ride) (from, to, price float64) {
	end := float64(len(t.rate))
	first, last := (r.Release-t.start)/t.period, (r.deadline()-t.start)/t.period
	if last >= end || last-first > 8 { // a long patience is not worth the search, and 0 is safe
		return end, end, 0
	}
	// The next pickup may start a rounding error before this drop-off.
	length := max(0, r.Duration-(r.deadline()+r.Duration)*0x1p-40) / t.period
	length = min(length, end)
	price = math.Inf(1)
	try := func(start float64) {
		cost := t.upTo(start+length) - t.upTo(start)
		if cost < price {
			from, price = start, cost
		}
	}
	try(first)
	try(last)
	for edge := math.Ceil(first); edge < last; edge++ {
		try(edge)
	}
	for edge := math.Ceil(first + length); edge < last+length; edge++ {
		try(max(first, edge-length))
	}
	return from, min(from+length, end), price
}

// upTo is the price of all time before a moment.
func (t *tariff) upTo(moment float64) float64 {
	i := int(moment)
	if i >= len(t.rate) {
		return t.before[len(t.rate)]
	}
	return t.before[i] + t.rate[i]*(moment-float64(i))
}

// book changes the seats in use from a moment on.
func (t *tariff) book(changes []float64, moment, seats float64) {
	i := int(moment)
	part := moment - float64(i)
	changes[i] += seats * (1 - part)
	changes[i+1] += seats * part
}
