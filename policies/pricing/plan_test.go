package pricing_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/sim/allocation"
)

const planners = "policies=bayes-selector,probabilistic,probabilistic:solves=3,randomized-lp:samples=3"

// left gives the stall with what a run has not yet sold.
func (s stall) left(used float64) stall {
	s.tiers = slices.Clone(s.tiers)
	for k := range s.tiers {
		part := min(used, s.tiers[k].Capacity)
		s.tiers[k].Capacity -= part
		used -= part
	}
	return s
}

// The LP gives a type only options of the largest surplus at the market price, and so must its followers.
// The traced price must be that price. With 150 types the LP is too large for a tableau.
func TestFollowersOfTheLPAgainstTheMarketPrice(t *testing.T) {
	const customers = 40
	for _, types := range []int{6, 150} {
		s, settings := newStall(t, types, allocation.Tier{Capacity: 7.5, Cost: 0.1}, allocation.Tier{Capacity: 6, Cost: 0.4}, allocation.Tier{Capacity: math.Inf(1), Cost: 0.9})
		settings = append(settings, "policies=bayes-selector,probabilistic", "benchmark=none", "arrivals.process=iid", fmt.Sprint("arrivals.count=", customers))
		for _, run := range scenarios.Traced(t, 3, settings...) {
			used, price := 0.0, 0.0
			for _, e := range run.Events {
				switch e.Kind {
				case "arrive":
					price = s.left(used).price(slices.Repeat([]float64{customers * (1 - e.Time) / float64(types)}, types), 1)
				case "reprice":
					if math.Abs(e.Columns[0]-price) > 1e-6 {
						t.Fatalf("%s: %+v, but the market price is %v", run.Policy, e, price)
					}
				case "assign", "reject":
					used += s.check(t, e, used, price, 1e-6)
				}
			}
		}
	}
}

// Of 20 customers, the LP gives each option as many as its own resource holds, and refuses the rest.
func TestBayesSelectorFollowsTheLargestShare(t *testing.T) {
	options := "instance.options=" + scenarios.Lines(t, "o.csv", "type,value,a,b", "x,5,1,", "x,4,,1")
	for capacities, want := range map[[2]float64]string{
		{7, 8}: "assign 1", {8, 7}: "assign 0", {8, 8}: "assign 0", {6, 7}: "assign 1", {6, 6.5}: "reject ",
	} {
		resources := scenarios.Lines(t, "r.csv", "resource,capacity", fmt.Sprint("a,", capacities[0]), fmt.Sprint("b,", capacities[1]))
		events := scenarios.Traced(t, 1, "problem=allocation", "policies=bayes-selector", options, "instance.resources="+resources,
			"arrivals.process=iid", "arrivals.count=20")[0].Events
		first := events[3] // after the arrival and two prices
		if got := fmt.Sprint(first.Kind, " ", first.Target); got != want {
			t.Errorf("with the capacities %v: got %q, want %q", capacities, got, want)
		}
	}
}

// A log may bring a type that the instance lacks, one that the forecast does not expect, and more customers than it does.
func TestPlannersUnderEveryProcess(t *testing.T) {
	instance := []string{
		"problem=allocation", planners + ",lagrangian:rounds=3",
		"instance.options=" + scenarios.Lines(t, "o.csv", "type,value,a,b,c,rate", "x,5,1,2,,4", "y,3,2,,1,6", "rare,90,1,1,1,0", "free,1,,,,1"),
		"instance.resources=" + scenarios.Lines(t, "r.csv", "resource,capacity,cost", "a,6.5,0", "a,3,1", "b,5,0.5", "c,inf,0.25"),
	}
	log := "arrivals.file=" + scenarios.Lines(t, "l.csv", "time,type", "0,rare", "0,x", "1,stranger", "1,y", "2,y", "2,x", "3,x", "3,free", "4,y", "4,y", "4,y")
	history := "arrivals.history=" + scenarios.Lines(t, "h.csv", "time,type", "0,x", "0,x", "1,ghost", "2,y")
	for _, process := range [][]string{
		{log}, {log, history}, {log, "arrivals.process=permutation"}, {log, "arrivals.process=adversarial", "arrivals.noise=1"},
		{"arrivals.process=iid", "arrivals.count=12", "arrivals.noise=0.5"}, {"arrivals.process=poisson", "arrivals.count=12"},
		{log, `arrivals.groups={default={distribution="beta", alpha=1, beta=3}}`},
		{"arrivals.profile=" + scenarios.Lines(t, "p.csv", "time,type,rate", "0,y,9", "0.5,x,9")},
	} {
		earned := map[string]float64{}
		for _, run := range scenarios.Traced(t, 4, slices.Concat(instance, process)...) {
			earned[run.Policy] += run.Value
			if run.Value > run.Benchmark+1e-9 {
				t.Errorf("%v: %+v beats its benchmark", process, run.Run)
			}
			if len(process) == 1 && process[0] == log && run.Value < 80 {
				t.Errorf("%s turned away a dear customer whom it did not expect", run.Policy)
			}
		}
		for policy, value := range earned {
			if !(value > 0) {
				t.Errorf("%v: %s earns %v", process, policy, value)
			}
		}
	}
}

// Tied fares give the LP many optima, so a basis that is left from another run would show.
func TestPlannersForgetEarlierRuns(t *testing.T) {
	for _, types := range []int{30, 140} {
		settings := []string{
			"problem=allocation", planners, "benchmark=none", "arrivals.process=iid", "arrivals.count=60",
			fmt.Sprintf("instance.family={name='packing', fares=2, resources=2, n=%d, supply=0.15}", types),
		}
		used := trials.Open(t, settings...)
		used.Tally(t, 3)
		after, err := used.Trace(5)
		if err != nil {
			t.Fatal(err)
		}
		fresh, err := trials.Open(t, settings...).Trace(5)
		if err != nil {
			t.Fatal(err)
		}
		for i := range fresh {
			if fmt.Sprint(after[i].Events) != fmt.Sprint(fresh[i].Events) {
				t.Errorf("with %d types, %s depends on earlier runs", types, fresh[i].Policy)
			}
		}
	}
}

func TestPlannersDoNotAllocate(t *testing.T) {
	trials.Open(t, "problem=allocation", planners+",lagrangian:rounds=1", "benchmark=none", "arrivals.process=iid",
		"instance.family={name='airline', seats=5}").DoesNotAllocate(t)
}

// With 1.5 seats, a future's price is its second highest fare. Of four customers, that is 2 with probability 11/16.
func TestRandomizedPricesAreMeansOverFutures(t *testing.T) {
	settings := append(twoFares(t, 4, 1), "instance.capacity=1.5", "policies=randomized-lp:solves=1:samples=10000")
	events := scenarios.Traced(t, 1, settings...)[0].Events
	const stdErr = 0.5 / 100
	if e := events[0]; e.Kind != "reprice" || math.Abs(e.Columns[0]-27.0/16) > 4*stdErr {
		t.Errorf("the first event is %+v, want the price 27/16", e)
	}
}
