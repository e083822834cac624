package pricing_test

import (
	"fmt"
	"math"
	"sort"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/policies/pricing"
	"github.com/hindsight/hindsight/sim/allocation"
)

// twoFares has one resource, and customers who are worth 2 or 1 with equal chances.
func twoFares(t *testing.T, customers, seats int) []string {
	return []string{
		"problem=allocation", "instance.options=" + scenarios.Lines(t, "o.csv", "type,value,seat", "high,2,1", "low,1,1"),
		fmt.Sprint("instance.capacity=", seats), "arrivals.process=iid", fmt.Sprint("arrivals.count=", customers),
	}
}

// An examiner sells a given number of seats at once, and then asks a policy in each period what it would do with each type.
type examiner struct {
	allocation.Policy
	sold, period int
	accepts      [][2]float64 // the probability, by period and type
}

func (e *examiner) Choose(m *allocation.Market, _ allocation.Request) int {
	period := e.period
	e.period++
	if period < e.sold {
		return 0
	}
	for typ := range 2 {
		e.accepts[period][typ] = e.chance(m, m.Expected(typ))
	}
	return allocation.Reject
}

func (e *examiner) chance(m *allocation.Market, r allocation.Request) float64 {
	choice := e.Policy.Choose(m, r)
	if p, draws := e.Policy.(*pricing.Probabilistic); draws {
		const grid = 1 << 30
		return float64(sort.Search(grid, func(k int) bool { return !p.Takes(float64(k) / grid) })) / grid
	}
	if choice == allocation.Reject {
		return 0
	}
	return 1
}

// exactRegret evaluates the policy's own decisions in every state that a run can reach.
func exactRegret(t *testing.T, policy allocation.Policy, customers, seats int) float64 {
	e := &examiner{Policy: policy, accepts: make([][2]float64, customers)}
	study, err := trials.Load(e, append(twoFares(t, customers, seats), "policies=own", "benchmark=none")...)
	if err != nil {
		t.Fatal(err)
	}
	afterSale := make([]float64, customers+1) // the revenue to come, by period, with one more seat sold
	for sold := seats - 1; sold >= 0; sold-- {
		e.sold, e.period = sold, 0
		study.Tally(t, 1)
		toCome := make([]float64, customers+1)
		for period := customers - 1; period >= sold; period-- {
			for typ, fare := range []float64{2, 1} {
				q := e.accepts[period][typ]
				toCome[period] += (q*(fare+afterSale[period+1]) + (1-q)*toCome[period+1]) / 2
			}
		}
		afterSale = toCome
	}
	optimum := float64(seats)
	for high := range customers + 1 {
		optimum += distuv.Binomial{N: float64(customers), P: 0.5}.Prob(float64(high)) * float64(min(high, seats))
	}
	return optimum - afterSale[0]
}

// checkRegrets takes values, to four decimals, from an independent program.
func checkRegrets(t *testing.T, customers, seats int, bayes, eachArrival, once float64) {
	for _, c := range []struct {
		policy allocation.Policy
		want   float64
	}{
		{new(pricing.BayesSelector), bayes},
		{new(pricing.Probabilistic), eachArrival},
		{&pricing.Probabilistic{Solves: 1}, once},
	} {
		if got := exactRegret(t, c.policy, customers, seats); math.Abs(got-c.want) > 0.5e-4 {
			t.Errorf("%T, %d customers, %d seats: the regret is %.6f, want %v", c.policy, customers, seats, got, c.want)
		}
	}
}

func TestExactRegrets(t *testing.T) {
	checkRegrets(t, 100, 50, 0.0995, 0.9014, 1.9897)
	// With one resource the Lagrangian policy is the best online one, which has no regret here.
	if got := exactRegret(t, new(pricing.Lagrangian), 100, 50); math.Abs(got) > 1e-6 {
		t.Errorf("the Lagrangian policy's regret is %v", got)
	}
}

// The exact evaluation reads the lottery, so this checks the draws from it.
func TestSimulatedRegretOfProbabilistic(t *testing.T) {
	tally := trials.Open(t, append(twoFares(t, 100, 50), "policies=probabilistic,probabilistic:solves=1")...).Tally(t, 1000)
	for policy, want := range []float64{0.9014, 1.9897} {
		if got := tally.Regret(policy); math.Abs(got.Value-want) > 4*got.StdErr {
			t.Errorf("policy %d has the regret %+v, want %v", policy, got, want)
		}
	}
}
