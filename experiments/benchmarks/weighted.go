//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/hindsight/hindsight/internal/solver/assign"
	"github.com/hindsight/hindsight/sim/bipartite"
)

func init() { register("weighted-optimum", weightedOptimum) }

// weightedOptimum times maximum-weight matchings. Our time includes laying out the graph,
// warming up, and the certificate of every solution.
func weightedOptimum(b *bench) {
	lemon := b.compile("experiments/benchmarks/peers/weighted.cpp", "-std=c++17", "-llemon")
	for _, name := range []string{"bio-CE-GN.txt", "econ-beause.txt"} {
		w := readValuedGraph(b.data("graphs/" + name))
		b.raceMatchings(name+", i.i.d.", lemon, w, w.samples(100))
		b.raceMatchings(name+", cold", lemon, w, [][]int32{w.ones()})
	}
	for _, family := range []string{"uniform", "zipf"} {
		small, large := drawValuedGraph(family, 10_000), drawValuedGraph(family, 100_000)
		b.compare(family+", i.i.d.: ms, 100,000 a side / 10,000", large.timer(large.samples(10)), small.timer(small.samples(10)))
		b.compare(family+", cold: ms, 100,000 a side / 10,000", large.timer([][]int32{large.ones()}), small.timer([][]int32{small.ones()}))
	}
}

func (b *bench) raceMatchings(what, lemon string, w valuedGraph, samples [][]int32) {
	edges, counts := b.file("edges", w.write), b.file("counts", lines(samples))
	value := w.solve(samples)
	peer := func(program string, args ...string) float64 {
		theirs := decode[timed](measure(program, args...))
		agree(fmt.Sprint("the sum of the matchings from ", args), theirs.Value, value, 1e-9)
		return theirs.Seconds * 1e3 / float64(len(samples))
	}
	b.compare(what+": ms, ours / SciPy", w.timer(samples), func() float64 {
		return peer(b.python, "experiments/benchmarks/peers/weighted.py", edges, counts)
	})
	b.compare(what+": ms, ours / LEMON's fastest", w.timer(samples), func() float64 {
		return min(peer(lemon, edges, counts, "blossom"), peer(lemon, edges, counts, "simplex"), peer(lemon, edges, counts, "scaling"))
	})
}

// A valuedGraph has as many types as nodes, a value on each edge, and capacities of 1.
type valuedGraph struct {
	*bipartite.Graph
	values []float64
}

// readValuedGraph takes each edge's value from the size of the third column. Without
// one, as in our copy of bio-CE-GN, it draws the value uniformly.
func readValuedGraph(path string) valuedGraph {
	text, err := os.ReadFile(path)
	check(err)
	given := map[[2]int]float64{}
	for line := range strings.Lines(string(text)) {
		var typ, node int
		var value float64
		_, err := fmt.Sscan(line, &typ, &node, &value)
		if err == nil {
			given[[2]int{typ - 1, node - 1}] = math.Abs(value)
		}
	}
	w, r := valuedGraph{Graph: readEdges(path)}, rand.New(rand.NewPCG(1, 2))
	for typ := range w.Types() {
		for _, node := range w.Row(typ) {
			value, ok := given[[2]int{typ, int(node)}]
			if !ok {
				value = r.Float64()
			}
			w.values = append(w.values, value)
		}
	}
	return w
}

// drawValuedGraph draws 8 edges for each type on average, with uniform values. Their ends are
// uniform too, or for "zipf" the k-th type or node has a chance of about k^-0.8.
func drawValuedGraph(family string, side int) valuedGraph {
	r, rows := rand.New(rand.NewPCG(1, 3)), make([][]int32, side)
	end := func() int32 {
		if family == "zipf" {
			return int32(math.Pow(r.Float64(), 5) * float64(side))
		}
		return int32(r.IntN(side))
	}
	for range 8 * side {
		typ := end()
		rows[typ] = append(rows[typ], end())
	}
	w := valuedGraph{Graph: bipartite.New(side, 8*side)}
	for _, row := range rows {
		slices.Sort(row)
		w.Add(slices.Compact(row))
	}
	for range w.Edges() {
		w.values = append(w.values, r.Float64())
	}
	return w
}

func (w valuedGraph) write(out *bufio.Writer) {
	for typ := range w.Types() {
		for i, node := range w.Row(typ) {
			fmt.Fprintln(out, typ, node, w.values[w.FirstEdge(typ)+i])
		}
	}
}

func (w valuedGraph) ones() []int32 { return slices.Repeat([]int32{1}, w.Types()) }

// samples gives the counts of n samples, each of as many uniform arrivals as there are types.
func (w valuedGraph) samples(n int) [][]int32 {
	r, samples := rand.New(rand.NewPCG(1, 1)), make([][]int32, n)
	for i := range samples {
		samples[i] = make([]int32, w.Types())
		for range w.Types() {
			samples[i][r.IntN(w.Types())]++
		}
	}
	return samples
}

// solve adds up the samples' optima. A single sample is solved cold.
func (w valuedGraph) solve(samples [][]int32) (sum float64) {
	var typical []int32
	if len(samples) > 1 {
		typical = w.ones()
	}
	solver := assign.New(w.Graph, w.values, w.ones()).NewSolver(typical)
	for _, counts := range samples {
		sum += solver.Solve(counts)
		check(solver.Certify())
	}
	return sum
}

// timer returns a function that gives the milliseconds of CPU time for one sample.
func (w valuedGraph) timer(samples [][]int32) func() float64 {
	now := func() float64 {
		var used syscall.Rusage
		check(syscall.Getrusage(syscall.RUSAGE_SELF, &used))
		return float64(used.Utime.Nano()+used.Stime.Nano()) / 1e6
	}
	return func() float64 {
		runtime.GC() // of what the benchmark itself left behind
		start := now()
		w.solve(samples)
		return (now() - start) / float64(len(samples))
	}
}
