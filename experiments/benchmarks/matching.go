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

func matchingStudy(b *bench) {
	yardstick := b.yardstick()
	compare := func(graph, replications string) float64 {
		return b.compare(filepath.Base(graph)+": CPU s, ours / C++ yardstick",
			func() float64 {
				return b.study(matchingFlags, "--instance", graph, "--replications", replications, "--workers", "1").cpu
			},
			func() float64 { return measure(yardstick, graph, replications).cpu })
	}
	product := 1.0
	for i, graph := range b.matchingGraphs() {
		if i >= len(publishedGraphs) {
			compare(graph, "2000")
			continue
		}
		product *= compare(graph, "10000")
		if i == len(publishedGraphs)-1 {
			fmt.Printf("  geometric mean of the three: %.3g\n", math.Cbrt(product))
		}
	}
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
		if item.Problem == "matching" {
			names = append(names, item.Name)
		}
	}
	b.compare(fmt.Sprintf("CPU s, all %d policies / C++ yardstick", len(names)),
		func() float64 {
			return b.study("--problem matching --arrivals iid --replications 10000 --policy "+strings.Join(names, ","), "--instance", graph).cpu
		},
		func() float64 { return measure(yardstick, graph, "10000").cpu })
}

// uncertainOutcomes uses random order, where the benchmark is computed once.
func uncertainOutcomes(b *bench) {
	for _, name := range publishedGraphs {
		cpu := func(flags string) func() float64 {
			return func() float64 {
				return b.study("--arrivals permutation --replications 5000 --workers 1 --trace none "+flags, "--instance", b.data("graphs/"+name)).cpu
			}
		}
		for _, c := range [][2]string{
			{"rewards", "greedy"}, {"rewards", "ranking"}, {"rewards", "balance"},
			{"failure-aware", "greedy"}, {"failure-aware", "random"}, {"failure-aware", "ranking"},
		} {
			b.compare(fmt.Sprintf("%s: %s %s / ranking", name, c[0], c[1]),
				cpu("--set instance.probability=0.5 --problem "+c[0]+" --policy "+c[1]), cpu("--problem matching --policy ranking"))
		}
	}
}
