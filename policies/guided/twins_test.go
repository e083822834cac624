package guided_test

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies"
	"github.com/hindsight/hindsight/policies/guided"
	"github.com/hindsight/hindsight/policies/internal/twin"
	"github.com/hindsight/hindsight/sim/matching"
)

// play runs one policy on a table whose rows are parted by spaces, and gives its row of the summary.
func play(t *testing.T, p matching.Policy, rows string, runs int, settings ...string) experiments.Row {
	t.Helper()
	s := new(experiments.Scenario)
	for _, setting := range append([]string{
		"problem=matching", "policies=own", "arrivals.process=poisson", fmt.Sprint("replications=", runs),
		"instance.edges=" + testkit.File(t, "edges", strings.Join(strings.Fields(rows), "\n")),
	}, settings...) {
		key, value, _ := strings.Cut(setting, "=")
		s.Set(key, value)
	}
	r, err := experiments.Run(context.Background(), s, experiments.Options{Workers: 1, Policies: []experiments.Policy{{Name: "own", New: func() any { return p }}}})
	if err != nil {
		t.Fatal(err)
	}
	return r.Rows[0]
}

func named(t *testing.T, label string) matching.Policy {
	return twin.Policy[matching.Policy](t, policies.Catalogue(), "matching", label)
}

// A flowTwin states the rule of a policy that follows a fractional matching. A node of capacity b
// stands for b nodes, each with an equal part of its flow.
type flowTwin struct {
	matching.Policy
	twin.Audit
	label   string
	samples int
	x       [][]float64
}

func (p *flowTwin) Prepare(m *matching.Market) error {
	if p.label == "jaillet-lu-general" {
		p.x = guided.General(m)
	} else {
		p.x = guided.Sampled(m, p.samples)
	}
	return p.Policy.Prepare(m)
}

// rho is that of one of the node's copies.
func (p *flowTwin) rho(m *matching.Market, typ, v int) float64 {
	return p.x[typ][v] / m.Forecast().Rate(typ) / float64(m.Capacity(v))
}

func (p *flowTwin) load(m *matching.Market, v int) (x float64) {
	for typ := range p.x {
		x += p.x[typ][v] / float64(m.Capacity(v))
	}
	return x
}

func (p *flowTwin) Match(m *matching.Market, r matching.Request) int {
	answer := p.Policy.Match(m, r)
	var free, used []int
	for _, v := range r.Neighbours() {
		if m.Free(v) {
			free = append(free, v)
			if p.x[r.Type][v] > 0 {
				used = append(used, v)
			}
		}
	}
	odds, now := twin.Odds{}, m.Now()/m.Forecast().Horizon()
	share := func(v int) float64 { return p.rho(m, r.Type, v) * float64(m.Spare(v)) }
	switch name, _, _ := strings.Cut(p.label, ":"); name {
	case "swor":
		for _, v := range used {
			odds[v] = share(v)
		}
	case "poisson-ocs":
		for _, v := range used {
			odds[v] = share(v) * math.Exp(now*p.load(m, v))
		}
	case "top-half":
		slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(m.Weight(b), m.Weight(a)) })
		odds[matching.Reject] = 0.5
		for _, v := range used {
			odds[v] = min(share(v), odds[matching.Reject])
			odds[matching.Reject] -= odds[v]
		}
	case "regularized-greedy":
		odds = twin.Least(used, func(v int) float64 {
			if v == answer { // rounding may part a tie either way
				return p.cost(m, v, 1-now) - 1e-12
			}
			return p.cost(m, v, 1-now)
		})
	case "manshadi", "correlated", "jaillet-lu-general":
		odds = p.opposite(m, r.Type, name == "correlated")
	}
	if len(used) == 0 && strings.Contains(p.label, "fallback") {
		odds = twin.Least(free, func(v int) float64 { return -m.Weight(v) })
	}
	p.Record(r.Type, answer, odds)
	return answer
}

func (p *flowTwin) cost(m *matching.Market, v int, s float64) float64 {
	const theta = 0.4253
	a, b, loss := 1-math.Log(1-theta), 1/theta, 0.0
	for typ := range p.x {
		r := 0.0
		for u := range m.Nodes() {
			r += p.rho(m, typ, u) * float64(m.Spare(u))
		}
		loss += m.Forecast().Rate(typ) * (min(r/theta, 1) - min((r-p.rho(m, typ, v))/theta, 1))
	}
	return (1-(b*math.Exp(-a*s)-a*math.Exp(-b*s))/(b-a))*p.load(m, v) + (math.Exp(-a*s)-math.Exp(-b*s))/(b-a)*loss
}

// opposite is for capacities of 1. It sums over the pairs of a first and a second choice.
func (p *flowTwin) opposite(m *matching.Market, typ int, afresh bool) twin.Odds {
	ends, odds := []float64{0}, twin.Odds{}
	for v := range m.Nodes() {
		ends = append(ends, ends[v]+p.rho(m, typ, v))
	}
	ends = append(ends, 1) // the dummy
	for j := range m.Nodes() + 1 {
		for k := range m.Nodes() + 1 {
			overlap := func(turn float64) float64 { return max(0, min(ends[j+1], ends[k+1]+turn)-max(ends[j], ends[k]+turn)) }
			chance, answer := overlap(0.5)+overlap(-0.5), matching.Reject
			if rho := ends[j+1] - ends[j]; afresh && rho > 0.5 {
				chance = rho * (ends[k+1] - ends[k]) / (1 - rho)
				if j == k {
					continue
				}
			}
			for _, v := range []int{k, j} {
				if v < m.Nodes() && m.Free(v) {
					answer = v
				}
			}
			odds[answer] += chance
		}
	}
	return odds
}

func TestFractionalPoliciesFollowTheirRules(t *testing.T) {
	const (
		graph = "type,node,b,w,count 0,0,1,1,1 0,1,2,2,1 0,2,1,4,1 0,3,3,3,1 1,0,,,2 1,1,,,2 2,1,,,1 2,2,,,1 2,4,1,1,1 3,2,,,1 4,0,,,1 4,3,,,1 4,4,,,1"
		// The heaviest node has a ρ of 0.63 in the first star, and of 0.43 in the second.
		stars = "type,node,weight,count 0,0,3,1 0,1,2,1 0,2,1,1 1,3,3,2 1,4,2,2 1,5,1,2"
		both  = `instance.columns={capacity="b", weight="w"}`
	)
	for _, c := range []struct {
		name, rows, setting string
		samples, runs       int
	}{
		{"swor", graph, both, 500, 4000}, {"poisson-ocs", graph, both, 500, 8000}, {"top-half", graph, both, 500, 4000},
		{"manshadi", stars, "seed=1", 500, 8000}, {"correlated", stars, "seed=1", 500, 8000},
		{"regularized-greedy", graph, "seed=1", 500, 1000}, {"regularized-greedy", graph, both, 500, 1000},
		// So few samples leave edges unused, which is where a fallback acts.
		{"swor:fallback=true", graph, both, 3, 1000}, {"regularized-greedy:fallback=true", graph, both, 7, 4000}, {"regularized-greedy:fallback=true", graph, "seed=1", 7, 4000},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := &flowTwin{Policy: named(t, fmt.Sprint(c.name, ":samples=", c.samples)), label: c.name, samples: c.samples}
			play(t, p, c.rows, c.runs, c.setting, "arrivals.horizon=5")
			p.Check(t)
		})
	}
	t.Run("jaillet-lu-general", func(t *testing.T) {
		p := &flowTwin{Policy: named(t, "jaillet-lu-general"), label: "jaillet-lu-general"}
		play(t, p, graph, 4000, "arrivals.count=4.2")
		p.Check(t)
	})
}

// One type of rate 1 has two nodes. With equal weights each gets half of the matches. Otherwise
// the heavier one gets the first request, and the lighter one the second.
func TestSampledFlowsOfAStar(t *testing.T) {
	const samples = 40000
	one, two := 1-1/math.E, 1-2/math.E
	for rows, want := range map[string][2]float64{"a,x,1 a,y,1": {(one + two) / 2, (one + two) / 2}, "a,x,1 a,y,2": {two, one}} {
		p := &flowTwin{Policy: named(t, "greedy"), samples: samples}
		play(t, p, "type,node,weight "+rows, 1)
		// Batches of 8 samples break their ties alike.
		if sd := 0.5 * math.Sqrt(8.0/samples); math.Abs(p.x[0][0]-want[0]) > 4*sd || math.Abs(p.x[0][1]-want[1]) > 4*sd {
			t.Errorf("%s: %v, want %v", rows, p.x[0], want)
		}
	}
}

// These graphs leave no choice of plan that matters, so with Poisson arrivals the value has a closed form.
func TestPlannedPoliciesAgainstClosedForms(t *testing.T) {
	const (
		e    = math.E
		pair = 2 - 3/e // the mean of min(N, 2), for one type with two nodes of its own
		// Figure 4, case 3: x has 2/3 from a, and y is full. Only x counts.
		short = "type,node,weight a,x,1 a,y,0 b,y,0"
	)
	// While both are free, a takes x at the rate q, and y goes at 2 − q. Then a takes x at the rate 1.
	shortMatched := func(q float64) float64 { return 1 - 1/(e*e) - (2-q)/e*(1-1/e) }
	for _, c := range []struct {
		label, rows string
		want, most  float64 // a run's value is from 0 to most
	}{
		// The second transformation leaves two of the three edges.
		{"jaillet-lu", "type,node a,x a,y a,z", pair, 2},
		// Type a lists all three. So k free nodes fall at the rate k + 1, as if four died at the rate 1.
		{"jaillet-lu", "type,node a,x a,y a,z b,x c,y d,z", 4 - 4/e - math.Pow(1-1/e, 4), 3},
		// The heavier node has the thick edge, so it gets 2/3 of the lone requests.
		{"jaillet-lu-weighted", "type,node,weight a,x,0 a,y,1", 1 - 2/e + 2/(3*e), 1},
		{"jaillet-lu-weighted", "type,node,weight a,x,1 a,y,0", 1 - 2/e + 2/(3*e), 1},
		{"jaillet-lu-weighted", short, shortMatched(0.6), 1},
		{"jaillet-lu-weighted:modified=false", short, shortMatched(2.0 / 3), 1},
		{"feldman", "type,node a,x a,y", pair, 2},
		// Both edges are blue.
		{"feldman", "type,node a,x b,x", 1 - 1/(e*e), 1},
		// A node stays free if its blue type never comes, and its red type at most once.
		{"feldman", "type,node a,x a,y b,x b,y", 2 * (1 - 2/(e*e)), 2},
		// Evened out, each type has two nodes of its own.
		{"bahmani-kapralov", "type,node a,w a,x a,y a,z b,w b,x b,y b,z", 2 * pair, 4},
	} {
		const runs = 50000
		if got := play(t, named(t, c.label), c.rows, runs).Value; math.Abs(got-c.want) > 4*c.most/2/math.Sqrt(runs) {
			t.Errorf("%s on %s: %v, want %v", c.label, c.rows, got, c.want)
		}
	}
}

// Lu (2013), §4.5: away from 4-cycles the lists get 0.7363 of the LP. On a ring the flow fills every node.
func TestJailletLuWithoutFourCycles(t *testing.T) {
	const n = 200
	rows := "type,node"
	for i := range n {
		rows += fmt.Sprintf(" %d,%d %[1]d,%[3]d", i, i, (i+1)%n)
	}
	if row := play(t, named(t, "jaillet-lu"), rows, 1000); row.Figures[0].Value != float64(n) || row.Value < 0.7363*n {
		t.Errorf("%v, with %v", row.Value, row.Figures)
	}
}
