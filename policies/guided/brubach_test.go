package guided

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func startBrubach(t *testing.T, e *expected) *Brubach {
	t.Helper()
	plan, err := solveBrubach(e)
	if err != nil {
		t.Fatal(err)
	}
	p := new(Brubach)
	p.start(plan)
	return p
}

func TestTheUnitFlowMeetsBrubachsLimits(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	for trial := range 300 {
		e := randomGraph(r, 2+r.IntN(8), 1+trial%7)
		uncapped, _ := e.limitedFlow(sameLimit(false, brubachKnots))
		f := startBrubach(t, e).plan
		sent, got, value := make([]float64, f.units()), make([][]float64, len(f.node)), 0.0
		for _, edge := range f.tripled {
			sent[edge.Left] += edge.X / 3
			got[edge.Right] = append(got[edge.Right], edge.X/3)
			value += edge.X / 3 * e.weight[f.node[edge.Right]]
		}
		if slices.Max(sent) > 1+1e-9 || math.Abs(value-uncapped.value) > 1e-7 {
			t.Fatalf("trial %d: the unit types send %v, worth %v of %v", trial, sent, value, uncapped.value)
		}
		for _, flows := range got {
			slices.Sort(flows)
			slices.Reverse(flows)
			sum := 0.0
			for k, flow := range flows {
				sum += flow
				if sum > brubachKnots[min(k, 2)].flow+1e-9 {
					t.Fatalf("trial %d: a slot gets %v", trial, flows)
				}
			}
		}
	}
}

func TestBrubachsRoundingsKeepTheLPsMeanAndHaveOnlyClosedCycles(t *testing.T) {
	const runs = 50
	r, gap, variance := rand.New(rand.NewPCG(9, 9)), 0.0, 0.0
	for trial := range 100 {
		e := randomGraph(r, 2+r.IntN(8), 1+trial%4)
		p := startBrubach(t, e)
		for range runs {
			p.drawShares(func(chance float64) bool { return r.Float64() < chance })
			_, weight := checkSplit(t, e, p.thirds.split, 3, 2)
			gap += weight/3 - p.LP()
			variance += math.Pow(weight/3-p.LP(), 2)
			for unit := range int32(p.plan.units()) {
				if p.thirds.breakCycle(unit, anyCycle) {
					t.Fatalf("trial %d: unit type %d lay on an open cycle", trial, unit)
				}
			}
		}
	}
	if math.Abs(gap) > 4*math.Sqrt(variance) {
		t.Errorf("the roundings are off by %v in all, with a standard error of %v", gap, math.Sqrt(variance))
	}
}

// sharesBySlot writes out the shares of each unit type.
func sharesBySlot(t *thirds) (rows [][]float64) {
	for _, shares := range t.shares {
		row := make([]float64, len(t.node))
		for _, s := range shares {
			if s.slot != dummy {
				row[s.slot] = s.chance
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// randomThirds draws a flow in thirds between n unit types and n slots.
func randomThirds(r *rand.Rand, n int) *thirds {
	th := &thirds{split: &split{node: make([]int32, n), links: make([][]link, n), unitsOf: make([][]int32, n)}}
	sent := make([]int, n)
	for range 2*n + r.IntN(8*n) {
		unit, to, amount := r.Int32N(int32(n)), r.Int32N(int32(n)), 1+r.IntN(2)
		if th.amount(unit, to) == 0 && sent[unit]+amount <= 3 && th.load(to)+amount <= 3 {
			th.add(unit, to, amount)
			sent[unit] += amount
		}
	}
	return th
}

// onClosedCycle reports whether two unit types send all their flow to this slot and one other.
func onClosedCycle(th *thirds, s slot) bool {
	units := th.unitsOf[s]
	return len(units) == 2 && th.load(s) == 3 && slices.ContainsFunc(th.links[units[0]], func(l link) bool {
		return l.slot != s && l.amount+th.amount(units[0], s) == 3 && l.amount+th.amount(units[1], l.slot) == 3
	})
}

// The proof bounds the chance that the rounding makes a closed cycle, so the breaking must make none.
func TestBreakingClosesNoCycle(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 11))
	for trial := range 20_000 {
		th := randomThirds(r, 3+trial%3)
		var before []bool
		for s := range slot(len(th.node)) {
			before = append(before, onClosedCycle(th, s))
		}
		th.breakThickCyclesFirst()
		for s, closed := range before {
			if onClosedCycle(th, slot(s)) != closed {
				t.Fatalf("trial %d: slot %d was closed: %v, and the links are now %v", trial, s, closed, th.links)
			}
		}
	}
}

// The guarantee is a mean of the slots' chances: 1 − 2/e² on a closed cycle, and more elsewhere.
func TestBrubachsSharesMatchEachSlotOftenEnough(t *testing.T) {
	r, lowest := rand.New(rand.NewPCG(10, 10)), map[bool]float64{false: 1, true: 1}
	for trial := range 600 {
		th := randomThirds(r, 2+trial%5)
		th.breakThickCyclesFirst()
		for _, shifted := range []bool{false, true} {
			th.shares = nil
			for _, links := range th.links {
				th.shares = append(th.shares, map[bool][3]share{false: th.sharesOf(links, false), true: th.brubachShares(links)}[shifted])
			}
			for s, chance := range chancesOfFull(sharesBySlot(th)) {
				if load := th.load(slot(s)); load > 0 && !onClosedCycle(th, slot(s)) {
					lowest[shifted] = min(lowest[shifted], chance*3/float64(load))
				}
			}
		}
	}
	if lowest[true] < 0.7299 || lowest[false] > 0.72 {
		t.Errorf("a slot gets %v of its load, and %v if the shares are not shifted", lowest[true], lowest[false])
	}
}

// The table's rows, each on a unit type 0 whose slots other unit types fill up to the given loads.
func TestBrubachsTable(t *testing.T) {
	for _, c := range []struct {
		edges  []int
		others [][]int // the other edges of each slot
		want   []float64
	}{
		{[]int{1, 2}, [][]int{{}, {1}}, []float64{.1, .9}},
		{[]int{1, 2}, [][]int{{1}, {1}}, []float64{.15, .85}},
		{[]int{2, 1}, [][]int{{}, {2}}, []float64{.6, .4}},
		{[]int{1, 2}, [][]int{{}, {}}, []float64{.25, .75}},
		{[]int{2, 1}, [][]int{{}, {1}}, []float64{.7, .3}},
		{[]int{1, 2}, [][]int{{2}, {1}}, []float64{.2744, .7256}},
		{[]int{1, 2}, [][]int{{1, 1}, {1}}, []float64{.15877, .84123}},
		{[]int{1, 1, 1}, [][]int{{2}, {}, {2}}, []float64{.45, .1, .45}},
		{[]int{1, 1, 1}, [][]int{{1}, {2}, {1, 1}}, []float64{.2, .4, .4}},
		{[]int{1, 1, 1}, [][]int{{2}, {1}, {}}, []float64{.65, .2, .15}},
		{[]int{1, 1, 1}, [][]int{{}, {}, {2}}, []float64{.1, .1, .8}},
		{[]int{1, 1, 1}, [][]int{{1}, {2}, {1}}, []float64{.25, .5, .25}},
		{[]int{1, 1, 1}, [][]int{{}, {1}, {1}}, []float64{1. / 3, 1. / 3, 1. / 3}},
		{[]int{1, 1}, [][]int{{2}, {}}, []float64{.45, .1}}, // the dummy has the rest
	} {
		th := &thirds{split: &split{node: make([]int32, len(c.edges)), links: make([][]link, 1), unitsOf: make([][]int32, len(c.edges))}}
		for s, amount := range c.edges {
			th.add(0, slot(s), amount)
			for _, other := range c.others[s] {
				th.links = append(th.links, nil)
				th.add(int32(len(th.links)-1), slot(s), other)
			}
		}
		th.shares = [][3]share{th.brubachShares(th.links[0])}
		if got := sharesBySlot(th)[0]; !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("edges %v beside %v: got %v, want %v", c.edges, c.others, got, c.want)
		}
	}
}
