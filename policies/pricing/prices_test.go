package pricing_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/sim/allocation"
	"github.com/hindsight/hindsight/sim/online"
)

// A stall sells one resource. Its LPs need no solver: the dual price is where demand meets supply.
type stall struct {
	options [][2]ware // by type; even types are of the group "early", and odd ones "late"
	tiers   []allocation.Tier
}

type ware struct{ value, amount float64 }

// newStall gives one with so many types, and the settings that load it.
func newStall(t *testing.T, types int, tiers ...allocation.Tier) (stall, []string) {
	r, s := rand.New(rand.NewPCG(1, 1)), stall{tiers: tiers}
	options, resources := []any{"type,value,r,group"}, []any{"resource,capacity,cost"}
	for typ := range types {
		small := ware{r.Float64(), 0.5 + r.Float64()/2}
		s.options = append(s.options, [2]ware{small, {small.value + r.Float64(), small.amount + 0.5 + r.Float64()/2}})
		for _, w := range s.options[typ] {
			options = append(options, fmt.Sprintf("%d,%v,%v,%s", typ, w.value, w.amount, []string{"early", "late"}[typ%2]))
		}
	}
	for _, tier := range tiers {
		resources = append(resources, fmt.Sprintf("r,%v,%v", tier.Capacity, tier.Cost))
	}
	return s, []string{"problem=allocation", "instance.options=" + scenarios.Lines(t, "o", options...), "instance.resources=" + scenarios.Lines(t, "r", resources...)}
}

// price is the least at which so many customers of each type want no more than scale times the tiers that pay.
func (s stall) price(counts []float64, scale float64) float64 {
	low, high := 0.0, 10.0
	for range 40 {
		price, excess := (low+high)/2, 0.0
		for typ, count := range counts {
			var best ware
			for _, w := range s.options[typ] {
				if w.value-price*w.amount > best.value-price*best.amount {
					best = w
				}
			}
			excess += count * best.amount
		}
		for _, tier := range s.tiers {
			if tier.Cost <= price {
				excess -= scale * tier.Capacity
			}
		}
		if excess > 0 {
			low = price
		} else {
			high = price
		}
	}
	return high
}

// cost is that of the first so much of the resource.
func (s stall) cost(amount float64) (cost float64) {
	for _, tier := range s.tiers {
		part := min(amount, tier.Capacity)
		cost, amount = cost+part*tier.Cost, amount-part
	}
	if amount > 0 {
		return math.Inf(1)
	}
	return cost
}

// check fails unless a decision is rule (5.4) among the options that fit and pay for their stock,
// to within slack. It gives the amount that was sold.
func (s stall) check(t *testing.T, e online.Event, used, price, slack float64) float64 {
	t.Helper()
	best, got, sold := 0.0, 0.0, 0.0
	for o, w := range s.options[typeOf(e)] {
		surplus := w.value - price*w.amount
		if s.cost(used+w.amount)-s.cost(used) > w.value {
			surplus = math.Inf(-1)
		}
		best = max(best, surplus)
		if e.Kind == "assign" && e.Target == strconv.Itoa(o) {
			got, sold = surplus, w.amount
		}
	}
	if got < best-slack {
		t.Fatalf("at the price %v, %+v has the surplus %v, where %v was to be had", price, e, got, best)
	}
	return sold
}

func typeOf(e online.Event) int {
	typ, _ := strconv.Atoi(e.Type)
	return typ
}

// Each learning must come at its time and give the dual of its LP, and each decision must follow from that.
func TestLearningAgainstTheMarketPrice(t *testing.T) {
	const (
		epsilon = 0.1
		slack   = 5e-4 // values below 2 are perturbed by 10⁻⁴, and a price divides that by amounts of 1/2 or more
	)
	past := []any{"type,time"} // its quantile l is l²
	for k := 1; k <= 100; k++ {
		past = append(past, fmt.Sprint("0,", float64(k*k)/1e4))
	}
	even := []string{`arrivals.groups.early={distribution="uniform"}`, `arrivals.groups.late={distribution="uniform"}`}
	free, h := []allocation.Tier{{Capacity: 90}}, func(l float64) float64 { return epsilon / math.Sqrt(l) }
	once := func(float64) float64 { return (1 - epsilon) * epsilon }
	for name, c := range map[string]struct {
		policy   string
		tiers    []allocation.Tier
		settings []string
		times    []float64
		scale    func(l float64) float64 // of the capacities in the LP
		weights  [2]float64              // of the two groups
	}{
		"LP (5.3)": {"ola", free, even, []float64{0.1}, once, [2]float64{1, 1}},
		"LP (5.9)": {"dpa", free, even, []float64{0.1, 0.2, 0.4, 0.8}, func(l float64) float64 { return (1 - h(l)) * l }, [2]float64{1, 1}},
		"LP (5.12)": {
			"dpad", free, append(even, "arrivals.history="+scenarios.Lines(t, "past", past...)), []float64{0.01, 0.04, 0.16, 0.64},
			func(l float64) float64 { return (1 - 6*h(l)) * l }, [2]float64{1, 1},
		},
		"LP (5.14)": {
			"ola-heterogeneous", free, []string{`arrivals.groups.early={distribution="uniform", to=0.5}`, even[1]}, []float64{0.05},
			func(float64) float64 { return 1 - epsilon }, [2]float64{1 / 0.1, 1 / 0.05},
		},
		"LP (5.18), at a tier's cost":  {"fia", []allocation.Tier{{Capacity: 20, Cost: 0.1}, {Capacity: 900, Cost: 0.8}}, even, []float64{0.1}, once, [2]float64{1, 1}},
		"LP (5.18), below a dear tier": {"fia", []allocation.Tier{{Capacity: 90, Cost: 0.1}, {Capacity: 90, Cost: 9}}, even, []float64{0.1}, once, [2]float64{1, 1}},
		"half come at one instant": {
			"ola", free, []string{"arrivals.process=permutation", "arrivals.file=" + twoDays(t, 300)}, []float64{1},
			func(float64) float64 { return (1 - epsilon) * 0.5 }, [2]float64{1, 1},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s, settings := newStall(t, 300, c.tiers...)
			runs := scenarios.Traced(t, 8, append(append(settings, c.settings...), fmt.Sprint("policies=", c.policy, ":epsilon=", epsilon))...)
			for _, run := range runs {
				seen, learnt, used, price := make([]float64, len(s.options)), 0, 0.0, math.Inf(1)
				for _, e := range run.Events {
					switch e.Kind {
					case "arrive":
						seen[typeOf(e)] += c.weights[typeOf(e)%2]
					case "assign", "reject":
						used += s.check(t, e, used, price, slack)
					case "reprice":
						if learnt == len(c.times) || !testkit.Close(e.Time, c.times[learnt]) {
							t.Fatalf("learning %d comes at %v", learnt, e.Time)
						}
						if scale := c.scale(math.Ldexp(epsilon, learnt)); scale > 0 {
							price = e.Columns[0]
							if want := s.price(seen, scale); math.Abs(price-want) > slack {
								t.Fatalf("the price at %v is %v, want %v", e.Time, price, want)
							}
						}
						learnt++
					}
				}
				if learnt != len(c.times) || used == 0 {
					t.Fatalf("it learns %d times, and sells %v", learnt, used)
				}
			}
		})
	}
}

// twoDays is a log of each type once, half at time 1 and half at time 2.
func twoDays(t *testing.T, types int) string {
	log := []any{"type,time"}
	for typ := range types {
		log = append(log, fmt.Sprintf("%d,%d", typ, 1+2*typ/types))
	}
	return scenarios.Lines(t, "log", log...)
}

func TestBidPriceAgainstTheMarketPrice(t *testing.T) {
	const types, count, capacity = 40, 200, 60
	s, settings := newStall(t, types, allocation.Tier{Capacity: capacity})
	runs := scenarios.Traced(t, 8, append(settings, "policies=bid-price:solves=4", "arrivals.process=iid", fmt.Sprint("arrivals.count=", count))...)
	for _, run := range runs {
		solves, used, price := 0, 0.0, 0.0
		for _, e := range run.Events {
			switch e.Kind {
			case "assign", "reject":
				used += s.check(t, e, used, price, 1e-7)
			case "reprice":
				from, expected := float64(solves)/4, make([]float64, types)
				for typ := range expected {
					expected[typ] = (1 - from) * count / types
				}
				price, solves = e.Columns[0], solves+1
				if want := s.price(expected, 1-used/capacity); e.Time != from || math.Abs(price-want) > 1e-6 {
					t.Fatalf("the price at %v is %v, want %v at %v", e.Time, price, want, from)
				}
			}
		}
		if solves != 4 {
			t.Fatalf("it solves %d times", solves)
		}
	}
}

func TestRivalsByHand(t *testing.T) {
	for _, c := range []struct {
		why, policy, options, resources, customers string
		value                                      float64
	}{
		{"5 less its cost of 2 beats 1, and 6 less 4", "first-come", "a,1,0 a,5,2 a,6,4", "r,9,1", "a", 3},
		{"the second would lose 1", "first-come", "a,2,1", "r,1,0 r,1,3", "a a", 2},
		{"the price equals the only fare, which is accepted", "bid-price:solves=1", "a,2,1", "r,3,0", "a a a a", 6},
		// With 4 customers η is 1/2, and the even share is 1/2. So a sale adds 1/4 to the price, and a refusal takes it off.
		{"the price is 1/4 for b, and 0 for c", "dual-descent", "a,1,1 b,0.24,1 c,0.1,1", "r,2,0", "a b c c", 1.1},
		{"0.26 is above that 1/4", "dual-descent", "a,1,1 b,0.26,1 c,0.1,1", "r,2,0", "a b c c", 1.26},
		{"values and amounts are scaled", "dual-descent", "a,100,10 b,24,10 c,10,10", "r,20,0", "a b c c", 110},
		{"a tier above the price is no supply", "dual-descent", "a,1,1 b,0.24,1 c,0.1,1", "r,2,0 r,2,5", "a b c c", 1.1},
	} {
		table := func(header, rows string) string {
			return testkit.File(t, "x.csv", header+"\n"+strings.ReplaceAll(rows, " ", "\n"))
		}
		log := table("type", c.customers)
		row := scenarios.Run(t, "problem=allocation", "policies="+c.policy, "arrivals.file="+log, "arrivals.history="+log,
			"instance.options="+table("type,value,r", c.options), "instance.resources="+table("resource,capacity,cost", c.resources)).Rows[0]
		if !testkit.Close(row.Value, c.value) {
			t.Errorf("%s earns %v, want %v: %s", c.policy, row.Value, c.value, c.why)
		}
	}
}

// Assignment is allocation with a resource for each budget and each stock, so a rule must earn the same in both.
func TestLearningOnBudgetsIsLearningOnResources(t *testing.T) {
	const types, bidders = 3, 3
	r := rand.New(rand.NewPCG(1, 1))
	edges, options := []any{"type,node,bid,usage"}, []any{"type,value,b0,b1,b2,s0,s1,s2"}
	for typ := range types {
		for v := range bidders {
			bid, usage := float64(1+r.IntN(4096))/1024, float64(1+r.IntN(4096))/1024 // exact in binary and in decimal
			var amounts [bidders + types]float64
			amounts[v], amounts[bidders+typ] = bid, usage
			edges = append(edges, fmt.Sprintf("%d,%d,%v,%v", typ, v, bid, usage))
			options = append(options, fmt.Sprintf("%d,%v,%s", typ, bid, strings.Trim(scenarios.JSON(t, amounts), "[]")))
		}
	}
	shared := []string{"policies=ola:epsilon=0.1,dpa:epsilon=0.1,dpad:epsilon=0.1:history=50", "replications=10", "arrivals.process=iid", "arrivals.count=300"}
	got := scenarios.Run(t, append(shared, "problem=assignment", "instance.edges="+scenarios.Lines(t, "e", edges...), "instance.budget=110", "instance.stock=110")...).Rows
	want := scenarios.Run(t, append(shared, "problem=allocation", "instance.options="+scenarios.Lines(t, "o", options...), "instance.capacity=110")...).Rows
	for i := range got {
		if !testkit.Close(got[i].Value, want[i].Value) || want[i].Value == 0 {
			t.Errorf("%s earns %v on budgets, and %v on resources", got[i].Policy, got[i].Value, want[i].Value)
		}
	}
}
