package auction_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/sim/adwords"
)

// twin draws awkward factors for each request, and checks each kernel against a plain loop.
type twin struct {
	t      *testing.T
	awards *int
}

func (twin) Prepare(*adwords.Market) error { return nil }
func (twin) Reset(*adwords.Market)         {}

func (p twin) Offer(m *adwords.Market, r adwords.Request) {
	awkward := []float64{0, math.Copysign(0, -1), 0.5, 1, 1, 2, -1, math.Inf(1), math.Inf(-1), math.NaN()}
	factors := make([]float64, m.Bidders())
	for v := range factors {
		factors[v] = awkward[m.Rand().IntN(len(awkward))]
	}
	kernel, floor := m.AwardHighest, 0.0
	score := func(i, v int) float64 { return m.Bid(i) * factors[v] }
	switch m.Rand().IntN(3) {
	case 0:
		factors = nil
		score = func(i, _ int) float64 { return m.Bid(i) }
	case 1:
		kernel, floor = m.AwardLowest, -math.MaxFloat64
		score = func(_, v int) float64 { return -factors[v] }
	}
	want, wantBid, top, left := -1, 0.0, math.Inf(-1), 0.0
	for i, v := range r.Bidders() {
		if m.Bid(i) > 0 && m.Room(i) > 0 && score(i, v) >= floor && score(i, v) > top {
			want, wantBid, top, left = v, m.Bid(i), score(i, v), m.Left(v)-m.Room(i)*m.Bid(i)
		}
	}
	got, bid := kernel(factors)
	if got != want || bid != wantBid || got >= 0 && math.Abs(m.Left(got)-left) > 1e-9 {
		p.t.Errorf("with %v, bidder %d won; it should be %d, which leaves %v", factors, got, want, left)
	}
	if got < 0 {
		return
	}
	*p.awards++
	if m.Fractional() {
		return
	}
	again, _ := kernel(factors)
	if again >= 0 {
		p.t.Error("a request was awarded twice")
	}
}

func TestKernelsAgreeWithPlainLoops(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, of := range []struct {
		problem    string
		fractional bool
	}{{"adwords", false}, {"assignment", false}, {"assignment", true}} {
		lines := []any{"type,node,bid,budget,count"}
		for typ := range 12 {
			for v := range typ + 1 {
				lines = append(lines, fmt.Sprintf("t%d,b%d,0.%d,%d,20", typ, v, r.IntN(5), v%4))
			}
		}
		scenario := new(experiments.Scenario)
		scenario.Set("problem", of.problem)
		scenario.Set("instance.edges", scenarios.Lines(t, "e", lines...))
		scenario.Set("benchmark", "none")
		scenario.Set("replications", "10")
		if of.problem == "assignment" {
			scenario.Set("instance.stock", "1.5")
			scenario.Set("instance.fractional", fmt.Sprint(of.fractional))
		}
		awards := 0
		_, err := experiments.Run(context.Background(), scenario, experiments.Options{
			Workers:  1,
			Policies: []experiments.Policy{{Name: "twin", New: func() any { return twin{t, &awards} }}},
		})
		if err != nil || awards < 200 {
			t.Errorf("%+v: %d awards, %v", of, awards, err)
		}
	}
}
