//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// optimum times the maximum matchings of i.i.d. samples. Our time includes laying out the graph.
func optimum(b *bench) {
	lemon := b.compile("experiments/benchmarks/peers/lemon.cpp", "-std=c++17", "-llemon") // its headers predate C++20
	for _, path := range b.matchingGraphs() {
		g, r := readEdges(path), rand.New(rand.NewPCG(1, 1))
		samples := make([][]int32, max(200, 1_000_000/g.Types()))
		for i := range samples {
			samples[i] = make([]int32, g.Types())
			for range g.Types() {
				samples[i][r.IntN(g.Types())]++
			}
		}
		files := []string{b.file("edges", func(w *bufio.Writer) {
			for typ := range g.Types() {
				for _, v := range g.Row(typ) {
					fmt.Fprintln(w, typ, v)
				}
			}
		}), b.file("counts", lines(samples))}

		var value float64
		ours := func() float64 {
			start := time.Now()
			solve := flow.NewOptimum(g, slices.Repeat([]float64{1}, g.Nodes()), slices.Repeat([]int32{1}, g.Nodes())).Solver()
			value = 0
			for _, counts := range samples {
				value += solve(counts)
			}
			return time.Since(start).Seconds() * 1e6 / float64(len(samples))
		}
		peer := func(program string, args ...string) float64 {
			theirs := decode[timed](measure(program, args...))
			agree("the sum of the matchings from "+filepath.Base(program), theirs.Value, value, 0)
			return theirs.Seconds * 1e6 / float64(len(samples))
		}
		b.compare(filepath.Base(path)+": µs, ours / SciPy", ours, func() float64 {
			return peer(b.python, "experiments/benchmarks/peers/matchings.py", files[0], files[1])
		})
		b.compare(filepath.Base(path)+": µs, ours / LEMON's faster method", ours, func() float64 {
			return min(peer(lemon, files[0], files[1], "flow"), peer(lemon, files[0], files[1], "blossom"))
		})
	}
}

// readEdges reads as the yardstick does: pairs that count from 1, with as many types as nodes.
func readEdges(path string) *bipartite.Graph {
	text, err := os.ReadFile(path)
	check(err)
	rows, n := map[int][]int32{}, 0
	for line := range strings.Lines(string(text)) {
		var typ, node int
		if _, err := fmt.Sscan(line, &typ, &node); err == nil {
			rows[typ-1], n = append(rows[typ-1], int32(node-1)), max(n, typ, node)
		}
	}
	g := bipartite.New(n, 0)
	for typ := range n {
		slices.Sort(rows[typ])
		g.Add(slices.Compact(rows[typ]))
	}
	return g
}
