package adwords_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/sim/adwords"
)

// richest awards the request to the bidder with the most left, of those who can pay.
type richest struct{}

func (richest) Prepare(*adwords.Market) error { return nil }
func (richest) Reset(*adwords.Market)         {}

func (richest) Offer(m *adwords.Market, r adwords.Request) {
	choice, most := -1, 0.0
	for i, bidder := range r.Bidders() {
		if m.Room(i) > 0 && m.Left(bidder) > most {
			choice, most = i, m.Left(bidder)
		}
	}
	if choice >= 0 {
		m.Award(choice, m.Room(choice))
	}
}

func ExamplePolicy() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "adwords")
	scenario.Set("instance.family.name", "big-last-bid")
	scenario.Set("instance.family.w", "100")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "richest", New: func() any { return new(richest) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g of %.4g\n", result.Rows[0].Value, result.Rows[0].Benchmark)
	// Output: 100 of 200
}

// thrifty scales each bid by the share of its bidder's budget that is left.
type thrifty struct{ factors []float64 }

func (p *thrifty) Prepare(m *adwords.Market) error {
	p.factors = make([]float64, m.Bidders())
	return nil
}

func (p *thrifty) Reset(*adwords.Market) {
	for bidder := range p.factors {
		p.factors[bidder] = 1
	}
}

func (p *thrifty) Offer(m *adwords.Market, _ adwords.Request) {
	winner, _ := m.AwardHighest(p.factors)
	if winner >= 0 { // only the winner's factor changes
		p.factors[winner] = 1 - m.Spent(winner)
	}
}

func ExampleMarket_AwardHighest() {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "adwords")
	scenario.Set("instance.family.name", "big-last-bid")
	scenario.Set("instance.family.w", "100")
	result, err := experiments.Run(context.Background(), scenario, experiments.Options{
		Policies: []experiments.Policy{{Name: "thrifty", New: func() any { return new(thrifty) }, Deterministic: true}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4g of %.4g\n", result.Rows[0].Value, result.Rows[0].Benchmark)
	// Output: 100 of 200
}
