package balance

import "math"

const tradeOffSteps = 512

// priceAtStep has e^(spent − 1) at even steps of spent, from 0 to 1.
var priceAtStep = func() (prices [tradeOffSteps + 1]float64) {
	for step := range prices {
		prices[step] = math.Exp(float64(step)/tradeOffSteps - 1)
	}
	return prices
}()

// tradeOff is MSVV's factor, 1 − e^(spent − 1), to within 1e-15. It takes the step below spent from
// a table and the rest from Taylor's series, since math.Exp costs as much as all the rest of a decision.
func tradeOff(spent float64) float64 {
	if !(spent >= 0 && spent <= 1) {
		return 1 - math.Exp(spent-1)
	}
	step := int(spent * tradeOffSteps)
	d := spent - float64(step)/tradeOffSteps
	square := d * d
	growth := d + square*(0.5+d*(1.0/6)+square*(1.0/24))
	price := priceAtStep[step]
	return (1 - price) - price*growth
}
