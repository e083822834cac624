package pricing_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/sim/allocation"
)

// A smallNetwork has three resources, and few enough states to find the best online policy.
type smallNetwork struct {
	stalls  [3]stall // for their tiers
	fares   []float64
	amounts [][3]float64
	chances [][]float64 // by period and type
}

// drawNetwork has amounts up to 2, fractional and infinite capacities, and costs. With separate, a type uses one resource.
func drawNetwork(r *rand.Rand, separate bool) (n smallNetwork) {
	for i := range n.stalls {
		tiers := []allocation.Tier{{Capacity: float64(r.IntN(9)) / 2, Cost: float64(r.IntN(2))}}
		if r.IntN(2) == 0 {
			tiers = append(tiers, allocation.Tier{Capacity: []float64{1.5, math.Inf(1)}[r.IntN(2)], Cost: 2 + r.Float64()})
		}
		n.stalls[i].tiers = tiers
	}
	for range 4 {
		amounts := [3]float64{float64(r.IntN(3)), float64(r.IntN(3)), float64(r.IntN(2))}
		if separate {
			amounts = [3]float64{}
			amounts[r.IntN(3)] = float64(1 + r.IntN(2))
		}
		n.fares, n.amounts = append(n.fares, 12*r.Float64()), append(n.amounts, amounts)
	}
	for range 5 {
		n.chances = append(n.chances, []float64{r.Float64() / 4, r.Float64() / 4, r.Float64() / 4, r.Float64() / 4})
	}
	return n
}

func (n smallNetwork) settings(t *testing.T) []string {
	options, resources, profile := []any{"type,value,r0,r1,r2"}, []any{"resource,capacity,cost"}, []any{"period,type,probability"}
	for typ, a := range n.amounts {
		options = append(options, fmt.Sprintf("t%d,%v,%v,%v,%v", typ, n.fares[typ], a[0], a[1], a[2]))
		for period, chances := range n.chances {
			profile = append(profile, fmt.Sprintf("%d,t%d,%v", period, typ, chances[typ]))
		}
	}
	for i, s := range n.stalls {
		for _, tier := range s.tiers {
			resources = append(resources, fmt.Sprintf("r%d,%v,%v", i, tier.Capacity, tier.Cost))
		}
	}
	return []string{
		"problem=allocation", "benchmark=none", "instance.options=" + scenarios.Lines(t, "o.csv", options...),
		"instance.resources=" + scenarios.Lines(t, "r.csv", resources...), "arrivals.profile=" + scenarios.Lines(t, "p.csv", profile...),
	}
}

// bestOnline is the mean of the best online policy, by Bellman's equation on all resources at once.
func (n smallNetwork) bestOnline(period int, used [3]float64) float64 {
	if period == len(n.chances) {
		return 0
	}
	refuse := n.bestOnline(period+1, used)
	mean := refuse
	for typ, chance := range n.chances[period] {
		profit, after := n.fares[typ], used
		for i, s := range n.stalls {
			after[i] += n.amounts[typ][i]
			profit -= s.cost(after[i]) - s.cost(used[i])
		}
		if profit > 0 {
			mean += chance * max(0, profit+n.bestOnline(period+1, after)-refuse)
		}
	}
	return mean
}

func TestOnlineBoundAgainstTheBestOnlinePolicy(t *testing.T) {
	r, improved := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 36 {
		separate := trial%3 == 0
		n := drawNetwork(r, separate)
		tally := trials.Open(t, append(n.settings(t), "policies=lagrangian,lagrangian:rounds=0")...).Tally(t, 400)
		best, bound, unsearched := n.bestOnline(0, [3]float64{}), tally.Figure(0, boundFigure).Value, tally.Figure(1, boundFigure).Value
		if !(best <= bound+1e-9 && bound <= unsearched) {
			t.Errorf("%+v: the best online mean is %v, the bound %v, and that of equal parts %v", n, best, bound, unsearched)
		}
		earned := tally.Value(0)
		if separate && (!testkit.Close(best, bound) || math.Abs(earned.Value-best) > 4*earned.StdErr+1e-9) {
			t.Errorf("%+v: the bound %v and the mean %+v should both be the best online mean, %v", n, bound, earned, best)
		}
		if bound < unsearched-1e-6 {
			improved++
		}
	}
	if improved == 0 {
		t.Error("the search never lowered a bound")
	}
}

func TestOnlineBoundOnlyWhereThePeriodsAreTrue(t *testing.T) {
	history := "arrivals.history=" + scenarios.Lines(t, "h.csv", "type", "high", "low", "low")
	for setting, shown := range map[string]bool{"arrivals.noise=0": true, "arrivals.noise=0.1": false, "arrivals.process=poisson": false, history: false} {
		tally := trials.Open(t, append(twoFares(t, 10, 5), "policies=lagrangian,bayes-selector", setting)...).Tally(t, 1)
		if own, other := tally.Figure(0, boundFigure).Value, tally.Figure(1, boundFigure).Value; math.IsNaN(own) == shown || !math.IsNaN(other) {
			t.Errorf("%s: the bounds are %v and %v", setting, own, other)
		}
	}
}

func TestLagrangianRefuses(t *testing.T) {
	for want, settings := range map[string]string{
		"one option for each type":  "instance.family={name='packing',fares=2,options=2} arrivals.process=iid",
		"whole amounts":             "instance.family=packing arrivals.process=iid",
		"expected arrivals of each": "instance.family=airline",
		"times 2000 types":          "instance.family={name='packing',fares=2,n=2000} arrivals.process=iid",
		"its tables for":            "instance.family={name='airline',seats=5000} arrivals.process=iid",
		"lower `rounds`":            "instance.family=airline arrivals.process=iid policy.rounds=100000",
	} {
		trials.Refused(t, want, append(strings.Fields(settings), "problem=allocation", "policies=lagrangian")...)
	}
}
