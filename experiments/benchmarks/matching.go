//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
)

const matchingFlags = "--problem matching --arrivals iid --policy ranking,min-degree"

var publishedGraphs = []string{"socfb-Caltech36.txt", "bio-CE-GN.txt", "econ-beause.txt"}

func (b *bench) yardstick() string {
	return b.compile(filepath.Join(b.shared, "yardsticks", "matching.cpp"))
}

// matchingReplications follows matchingGraphs. Each takes the yardstick about half a second.
var matchingReplications = []string{"4000", "3000", "6000", "200", "600", "150"}

func matchingStudy(b *bench) {
	yardstick := b.yardstick()
	var ratios []float64
	for i, graph := range b.matchingGraphs() {
		ratios = append(ratios, b.compareWithYardstick(yardstick, graph, matchingReplications[i]))
	}
	fmt.Printf("  geometric mean of the first three: %.3g\n", math.Cbrt(ratios[0]*ratios[1]*ratios[2]))
}

// compareWithYardstick times both whole processes, and checks that they find the same mean optimum.
func (b *bench) compareWithYardstick(yardstick, graph, replications string) float64 {
	var ours, theirs usage
	ratio := b.compare(filepath.Base(graph)+": CPU s, ours / C++ yardstick",
		func() float64 {
			ours = b.study(matchingFlags, "--instance", graph, "--replications", replications, "--workers", "1", "--trace", "none")
			return ours.cpu
		},
		func() float64 {
			theirs = measure(yardstick, graph, replications)
			return theirs.cpu
		})
	var optimum float64
	_, err := fmt.Sscanf(string(theirs.output), "optimum %g", &optimum)
	check(err)
	rows := decode[[]struct{ Benchmark float64 }](ours)
	agree("the yardstick's mean optimum", optimum, rows[0].Benchmark, 0.01) // the two draw different arrivals
	return ratio
}

func (b *bench) matchingGraphs() (paths []string) {
	for _, name := range append(slices.Clip(publishedGraphs), "Wiki-Vote.txt") {
		paths = append(paths, b.data("graphs/"+name))
	}
	return append(paths, b.randomGraph("random-degree-3.txt", 10_000, 30_000), b.randomGraph("random-degree-8.txt", 10_000, 80_000))
}

func (b *bench) randomGraph(name string, side, edges int) string {
	return b.file(name, func(w *bufio.Writer) {
		r := rand.New(rand.NewPCG(1, 1))
		for range edges {
			fmt.Fprintln(w, 1+r.IntN(side), 1+r.IntN(side))
		}
	})
}

func workers(b *bench) {
	with := func(n string) func() float64 {
		return func() float64 {
			return b.study(matchingFlags, "--instance", b.data("graphs/"+publishedGraphs[0]), "--replications", "30000", "--workers", n).wall
		}
	}
	b.compare("wall s, one worker / two", with("1"), with("2"))
}

func largeGraph(b *bench) {
	u := b.study(matchingFlags+" --replications 4", "--instance", b.randomGraph("large.txt", 1_000_000, 10_000_000))
	fmt.Printf("  a million nodes a side, ten million edges, 4 traced runs: %.1f s, %.0f MB\n", u.wall, u.megabytes)
}

func allMatchingPolicies(b *bench) {
	yardstick, graph := b.yardstick(), b.data("graphs/"+publishedGraphs[0])
	var names []string
	for _, item := range decode[[]struct{ Name, Problem string }](measure(b.simulate, "list", "policies", "--json")) {
		if item.Problem == "matching" && item.Name != "best-online" { // best-online refuses so large a graph
			names = append(names, item.Name)
		}
	}
	b.compare(fmt.Sprintf("CPU s, all %d policies / C++ yardstick", len(names)),
		func() float64 {
			return b.study("--problem matching --arrivals iid --replications 10000 --policy "+strings.Join(names, ","), "--instance", graph).cpu
		},
		func() float64 { return measure(yardstick, graph, "10000").cpu })
}
