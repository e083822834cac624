package guided

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/bipartite"
)

func randomGraph(r *rand.Rand, n, most int) *expected {
	e, degree := &expected{graph: bipartite.New(n, 0)}, 1+3*r.Float64()
	for range n {
		e.weight, e.capacity = append(e.weight, float64(1+r.IntN(3))), append(e.capacity, 1+r.IntN(most))
	}
	for range 1 + r.IntN(n+n/2) {
		var row []int32
		for v := range n {
			if r.Float64() < degree/float64(n) {
				row = append(row, int32(v))
			}
		}
		e.rate = append(e.rate, float64(1+r.IntN(most)))
		e.arrivals += e.rate[e.graph.Add(row)]
	}
	return e
}

// paperLP solves, with gonum, the LP on the split graph: one variable f for each edge, and for
// LP (4) one more for (2f − r)⁺. edgeCap is 0 for LP (4).
func paperLP(t *testing.T, e *expected, weighted bool, vertexCap, edgeCap float64) float64 {
	t.Helper()
	type row struct {
		terms map[int]float64
		limit float64
	}
	rows, costs := map[[3]int]*row{}, []float64{}
	var order []*row
	put := func(key [3]int, limit float64, column int, times float64) {
		if rows[key] == nil {
			rows[key] = &row{map[int]float64{}, limit}
			order = append(order, rows[key])
		}
		rows[key].terms[column] = times
	}
	for typ, rate := range e.rate {
		copies := int(math.Ceil(rate))
		for _, v := range e.graph.Row(typ) {
			for pair := range copies * e.capacity[v] {
				f, r := len(costs), rate/float64(copies)
				costs = append(costs, -1)
				if weighted {
					costs[f] = -e.weight[v]
				}
				put([3]int{0, typ, pair % copies}, r*vertexCap, f, 1)
				put([3]int{1, int(v), pair / copies}, vertexCap, f, 1)
				if edgeCap > 0 {
					put([3]int{2, f}, edgeCap, f, 1)
					continue
				}
				costs = append(costs, 0)
				put([3]int{2, f}, r, f, 2)
				put([3]int{2, f}, r, f+1, -1)
				put([3]int{3, int(v), pair / copies}, 1-math.Ln2+1/e.arrivals, f+1, 1)
			}
		}
	}
	if len(order) == 0 {
		return 0
	}
	// A tiny perturbation keeps gonum's simplex from stalling on these degenerate problems.
	a, b, basis := mat.NewDense(len(order), len(costs)+len(order), nil), []float64{}, []int{}
	for i, row := range order {
		for column, times := range row.terms {
			a.Set(i, column, times)
		}
		a.Set(i, len(costs)+i, 1)
		b, basis = append(b, row.limit+1e-9*math.Sqrt(float64(i+2))), append(basis, len(costs)+i)
	}
	value, _, err := lp.Simplex(append(costs, make([]float64, len(order))...), a, b, 1e-10, basis)
	if err != nil {
		t.Fatal(err)
	}
	return -value
}

// checkSplit checks feasibility, and gives the flow's size and weight.
func checkSplit(t *testing.T, e *expected, s *split, vertexCap, edgeCap int) (size, weight float64) {
	t.Helper()
	for typ := range e.rate {
		for unit := s.first[typ]; unit < s.first[typ+1]; unit++ {
			sum := 0
			for _, l := range s.links[unit] {
				v := s.node[l.slot]
				sum += l.amount
				if l.amount < 1 || l.amount > edgeCap || sum > vertexCap || s.load(l.slot) > vertexCap ||
					!slices.Contains(e.graph.Row(typ), v) || int(l.slot)-slices.Index(s.node, v) >= e.capacity[v] {
					t.Fatalf("unit type %d of type %d has the links %v", unit, typ, s.links[unit])
				}
				size, weight = size+float64(l.amount), weight+float64(l.amount)*e.weight[v]
			}
		}
	}
	return size, weight
}

func TestFlowsAreOptimalForThePapersLPs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for trial := range 150 {
		e := randomGraph(r, 2+r.IntN(4-trial%2), 1+trial%2)
		check := func(name string, got, want float64) {
			if math.Abs(got-want) > 1e-5 {
				t.Fatalf("trial %d: %s gives %v, and the LP %v", trial, name, got, want)
			}
		}
		size, _ := checkSplit(t, e, newThirds(e, false, false).split, 3, 2)
		check("LP (2)", size/3, paperLP(t, e, false, 1, 2.0/3))
		_, weight := checkSplit(t, e, newThirds(e, true, true).split, 3, 2)
		check("LP (3)", weight/3, paperLP(t, e, true, 1, 2.0/3))
		for _, even := range []bool{false, true} {
			size, _ = checkSplit(t, e, degreeTwo(e, even), 2, 1)
			check("degree two", size, paperLP(t, e, false, 2, 1))
		}

		for typ := range e.rate {
			e.rate[typ] *= r.Float64()
		}
		size = 0
		for v, edges := range solveGeneral(e).byNode {
			load, excess := 0.0, 0.0
			for _, in := range edges {
				load, excess = load+in.perSlot, excess+max(0, 2*in.perSlot-e.rate[in.end])
			}
			size += load * float64(e.capacity[v])
			if load > 1+1e-9 || excess > 1-math.Ln2+1/e.arrivals+1e-9 {
				t.Fatalf("trial %d: node %d has the load %v and the excess %v", trial, v, load, excess)
			}
		}
		check("LP (4)", size, paperLP(t, e, false, 1, 0))
	}
}

func TestOnlyClosedCyclesRemain(t *testing.T) {
	r, closed := rand.New(rand.NewPCG(2, 2)), 0
	for trial := range 1000 {
		e := randomGraph(r, 2+r.IntN(20), 1+trial%4)
		th := newThirds(e, trial%3 == 0, false)
		checkSplit(t, e, th.split, 3, 2)
		for u, links := range th.links {
			for w, others := range th.links[:u] {
				common, flow := 0, 0
				for _, l := range links {
					if amount := th.amount(int32(w), l.slot); amount > 0 {
						common, flow = common+1, flow+l.amount+amount
					}
				}
				if common > 1 {
					closed++
					if flow != 6 || common != 2 {
						t.Fatalf("trial %d: %v and %v form an open cycle", trial, links, others)
					}
				}
			}
			thin := slices.DeleteFunc(slices.Clone(links), func(l link) bool { return l.amount > 1 || trial%3 == 0 && th.load(l.slot) == 3 })
			if len(thin) > 1 && slices.ContainsFunc(thin, func(l link) bool { return th.load(l.slot) < 3 }) {
				t.Fatalf("trial %d: the thin edges of %v can be merged", trial, links)
			}
		}
	}
	if closed == 0 {
		t.Error("no closed cycle came up")
	}
}

func TestEvenColouringCoversWhatCanBeCovered(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for trial := range 500 {
		e := randomGraph(r, 2+r.IntN(30), 1)
		c := colour(degreeTwo(e, true))
		covered := [2]float64{0, float64(len(c.node))}
		for unit, links := range c.links {
			blue, red := c.colours[unit][0], c.colours[unit][1]
			covered[0] += float64(min(1, len(links)))
			if (blue != dummy) != (len(links) > 0) || (red != dummy) != (len(links) > 1) || blue != dummy && (blue == red || c.amount(int32(unit), blue) == 0) {
				t.Fatalf("trial %d: links %v have the colours %v", trial, links, c.colours[unit])
			}
		}
		for side, degrees := range [][2]int{{1, 2}, {2, 1}} {
			n := e.wholeNetwork(1, degrees[0])
			n.supply = slices.Repeat([]float64{float64(degrees[1])}, len(n.nodes))
			n.Send(n.nodes, n.supply, n.sink)
			if most, _ := checkSplit(t, e, n.split(), 2, 1); covered[side] != most {
				t.Fatalf("trial %d: side %d has %v vertices covered, of a possible %v", trial, side, covered[side], most)
			}
		}
	}
}

func TestListsHaveTheStatedProbabilities(t *testing.T) {
	// A unit type with these links, whose slots other types fill up to these loads.
	thirdsOf := func(modified bool, amounts, loads []int) listMaker {
		s := &split{copies: []int{1}, first: []int32{0, 1}, links: make([][]link, 2), unitsOf: make([][]int32, 3)}
		for i, amount := range amounts {
			s.add(0, slot(i), amount)
			if loads[i] > amount {
				s.add(1, slot(i), loads[i]-amount)
			}
		}
		th := &thirds{split: s}
		th.shares = append(th.shares, th.sharesOf(s.links[0], modified))
		return th
	}
	shares := [][]interval{{{0, 0.7, 0, 1}, {0.7, 0.9, 1, 1}}}
	r := rand.New(rand.NewPCG(4, 4))
	for i, c := range []struct {
		maker listMaker
		want  map[list]float64
	}{
		{thirdsOf(false, []int{1, 2}, []int{1, 3}), map[list]float64{{0, 1, -1}: 1.0 / 3, {1, 0, -1}: 2.0 / 3}},
		{thirdsOf(false, []int{1, 1, 1}, []int{3, 3, 3}), map[list]float64{{0, 1, 2}: 1.0 / 6, {2, 1, 0}: 1.0 / 6, {1, 2, 0}: 1.0 / 6}},
		{thirdsOf(true, []int{1, 2}, []int{1, 3}), map[list]float64{{0, 1, -1}: 0.1}},
		{thirdsOf(true, []int{1, 2}, []int{2, 3}), map[list]float64{{0, 1, -1}: 0.15}},
		{thirdsOf(true, []int{1, 2}, []int{3, 2}), map[list]float64{{1, 0, -1}: 0.6}},
		{thirdsOf(true, []int{1, 1, 1}, []int{1, 3, 3}), map[list]float64{{0, 1, 2}: 0.05, {1, 0, 2}: 0.45 * 0.1 / 0.55, {2, 1, 0}: 0.45 * 0.45 / 0.55}},
		{thirdsOf(true, []int{1, 1, 1}, []int{3, 2, 3}), map[list]float64{{1, 0, 2}: 0.075, {0, 1, 2}: 0.425 * 0.15 / 0.575}},
		{&opposite{shares: shares}, map[list]float64{{0, 0, -1}: 0.4, {0, 1, -1}: 0.2, {1, 0, -1}: 0.2, {-1, 0, -1}: 0.1}},
		{&opposite{shares: shares, afresh: true}, map[list]float64{{0, 0, -1}: 0, {0, 1, -1}: 0.7 * 0.2 / 0.3, {1, 0, -1}: 0.2}},
	} {
		const n = 50000
		seen := map[list]float64{}
		for range n {
			seen[c.maker.list(0, r)]++
		}
		for l, p := range c.want {
			if math.Abs(seen[l]/n-p) > 4*math.Sqrt(p*(1-p)/n) {
				t.Errorf("case %d: the list %v has the frequency %v, want %v", i, l, seen[l]/n, p)
			}
		}
	}
}

// Lemma 7. Poisson arrivals are the paper's limit of many arrivals.
func TestEachNodeIsMatchedOftenEnough(t *testing.T) {
	const runs = 40000
	r, lowest := rand.New(rand.NewPCG(5, 5)), map[bool]float64{false: 1, true: 1}
	for trial := range 40 {
		e, modified := randomGraph(r, 12, 1), trial%4 > 0
		th, process := newThirds(e, true, modified), arrivals.Poisson(e.rate, e.arrivals, 1)
		matched, lastRun := make([]float64, len(th.node)), make([]int, len(th.node))
		var buffer arrivals.Buffer
		for run := 1; run <= runs; run++ {
			for _, typ := range process.Draw(r, &buffer).Types {
				for _, s := range th.list(int(typ), r) {
					if s != dummy && lastRun[s] != run {
						lastRun[s], matched[s] = run, matched[s]+1
						break
					}
				}
			}
		}
		for s, count := range matched {
			f, bound := float64(th.load(slot(s)))/3, map[bool]float64{false: 0.682, true: 0.725}[modified]
			lowest[modified] = min(lowest[modified], count/runs/f)
			if count/runs < bound*f-4*0.5/math.Sqrt(runs) {
				t.Errorf("trial %d: a node with f = %.2f is matched with probability %v", trial, f, count/runs)
			}
		}
	}
	if lowest[false] > 0.715 {
		t.Errorf("the graphs are too easy to tell the two forms apart: %v", lowest)
	}
}
