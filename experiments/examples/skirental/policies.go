package main

import (
	"math"

	"github.com/hindsight/hindsight/sim/online"
)

type policy = online.Policy[float64, Skier]

var policies = []policy{
	{
		Name: "threshold", About: "buy on day d = ⌈share·price⌉",
		Source: "Karlin, Manasse, Rudolph and Sleator 1988", GuaranteeText: "(d − 1 + price)/min(d, price), which is 2 − 1/price for share=1",
		Configure: func(p *online.Params) policy {
			share := p.Float("share", 1, online.Positive)
			skier := func(price float64, _ *online.Choices) float64 { return math.Ceil(share * price) }
			return policy{
				New: func(*online.Params) Skier { return skier }, Deterministic: true,
				Guarantee: func(c *online.Conditions[float64]) float64 {
					price, day := c.Instance, skier(c.Instance, nil)
					return (day - 1 + price) / min(day, price)
				},
			}
		},
	},
	{
		Name: "random", About: "buy on day d ≤ price with a probability in proportion to (1 − 1/price)^−d",
		Source: "Karlin, Manasse, McGeoch and Owicki 1994", GuaranteeText: "1/(1 − (1 − 1/price)^price) in expectation, which tends to e/(e − 1)",
		New:       func(*online.Params) Skier { return randomDay },
		Guarantee: func(c *online.Conditions[float64]) float64 { return 1 / (1 - math.Pow(1-1/c.Instance, c.Instance)) },
	},
}

// randomDay draws through Choices, so that --exact can try every day.
func randomDay(price float64, choices *online.Choices) float64 {
	weights := make([]float64, int(price))
	for i := range weights {
		weights[i] = math.Pow(1-1/price, price-float64(i+1))
	}
	return float64(choices.Weighted(weights) + 1)
}
