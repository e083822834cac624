//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
)

func init() {
	register("rewards", func(b *bench) { b.chanceStudy("rewards", "greedy,ranking,balance", "rewards.cpp") })
	register("failure-aware", func(b *bench) { b.chanceStudy("failure-aware", "greedy,ranking", "failureaware.cpp") })
}

// chanceStudy compares a study with its yardstick on the published graphs, with equal and with
// unequal probabilities. The yardsticks find no optimum, so ours runs with no benchmark.
func (b *bench) chanceStudy(problem, policies, source string) {
	yardstick := b.compile("experiments/benchmarks/peers/" + source)
	flags := "--arrivals iid --workers 1 --trace none --set benchmark=none --problem " + problem + " --policy " + policies
	for i, name := range publishedGraphs {
		replications := []string{"5000", "1500", "5000"}[i] // the second graph is the largest
		for _, probabilities := range []string{"equal", "unequal"} {
			graph := b.withProbabilities(name, probabilities == "equal")
			var ours, theirs usage
			b.compare(fmt.Sprintf("%s, %s: CPU s, ours / C++", name, probabilities),
				func() float64 {
					ours = b.study(flags, "--instance", graph, "--replications", replications)
					return ours.cpu
				},
				func() float64 {
					theirs = measure(yardstick, graph, replications)
					return theirs.cpu
				})
			means := meanValues(ours)
			for policy, mean := range decode[map[string]float64](theirs) {
				agree("the yardstick's mean for "+policy, mean, means[policy], 0.005) // their draws differ
			}
		}
	}
}

// withProbabilities writes a published graph as a table, with probabilities of 1/2 or uniform ones.
// It numbers types and nodes as they first appear, so that both sides break ties alike.
func (b *bench) withProbabilities(name string, equal bool) string {
	text, err := os.ReadFile(b.data("graphs/" + name))
	check(err)
	number := func(numbers map[string]int, name string) int {
		if _, known := numbers[name]; !known {
			numbers[name] = len(numbers)
		}
		return numbers[name]
	}
	return b.file("probabilities.csv", func(w *bufio.Writer) {
		r := rand.New(rand.NewPCG(1, 1))
		types, nodes := map[string]int{}, map[string]int{}
		fmt.Fprintln(w, "type,node,probability")
		for line := range strings.Lines(string(text)) {
			fields := strings.Fields(line)
			if len(fields) < 2 || strings.HasPrefix(line, "%") {
				continue
			}
			p := 0.5
			if !equal {
				p = 1 - r.Float64()
			}
			fmt.Fprintf(w, "%d,%d,%.6g\n", number(types, fields[0]), number(nodes, fields[1]), p)
		}
	})
}

// meanValues gives each policy's mean value in a study.
func meanValues(study usage) map[string]float64 {
	type summary struct {
		Policy string
		Value  float64
	}
	means := map[string]float64{}
	for _, s := range decode[[]summary](study) {
		means[s.Policy] = s.Value
	}
	return means
}
