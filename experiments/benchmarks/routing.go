//go:build unix

package main

import (
	"fmt"
	"strings"
)

func init() { register("replan", replanStudy) }

type row struct{ Value, Benchmark float64 }

func routingStudies(b *bench) {
	for _, c := range [][2]string{
		{"10,000 runs of wogi with 10 requests", "--policy wogi --replications 10000 --set instance.family.redraw=true --set instance.family.max_penalty=1"},
		{"the optimum of 20 requests", "--policy ignore --set instance.family.n=20"},
		{"replan with 1,000 requests that pile up", "--policy replan --set instance.family.n=1000"},
		{"replan with 1,000 requests, over a long time", "--policy replan --set instance.family.n=1000 --set arrivals.horizon=30"},
	} {
		u := b.study("--problem routing --workers 1 --set instance.family=uniform " + c[1])
		fmt.Printf("  %-50s %.2f CPU s, %.0f MB\n", c[0], u.cpu, u.megabytes)
	}
}

// replanStudy times the first release only once, since it takes seconds. That release always computes the benchmark.
func replanStudy(b *bench) {
	const flags = "--problem routing --workers 1 --policy replan --set instance.family=uniform --set instance.family.n=600"
	if b.firstRelease == "" {
		fmt.Println("  skipped: the comparison needs -first-release")
		return
	}
	first := measure(b.firstRelease, append([]string{"run", "--json", "--out", b.path("first-replan")}, strings.Fields(flags)...)...)
	theirs := func() float64 { return first.cpu }
	var ours usage
	b.compare("600 requests that pile up, over the first release", func() float64 {
		ours = b.study(flags)
		return ours.cpu
	}, theirs)
	b.compare("the same, with no benchmark on our side", func() float64 { return b.study(flags + " --set benchmark=none").cpu }, theirs)

	cost, firstCost := decode[[]row](ours)[0].Value, decode[[]row](first)[0].Value
	fmt.Printf("  the run costs %.4g, and the first release's %.4g\n", cost, firstCost)
	agree("the first release's cost", firstCost, cost, 0.03) // two heuristics take different routes
}

// tsplib gives OR-Tools, with its guided local search, as long as our whole run took, and a second at least.
func tsplib(b *bench) {
	fmt.Println("  percent above the published optimum; our time includes the bound")
	for _, c := range []struct {
		name    string
		optimum float64
	}{
		{"burma14", 3323}, {"ulysses16", 6859}, {"gr17", 2085}, {"bayg29", 1610}, {"bays29", 2020},
		{"att48", 10628}, {"berlin52", 7542}, {"kroA100", 21282}, {"si175", 21407}, {"pr1002", 259045},
	} {
		file := b.data("tsplib/" + c.name + ".tsp")
		u := b.study("--problem routing --policy ignore --workers 1", "--instance", file)
		ours := decode[[]row](u)[0]
		theirs := decode[struct{ Length, Seconds float64 }](measure(b.python, "experiments/benchmarks/peers/tsp.py", file, fmt.Sprint(max(u.cpu, 1))))
		above := func(v float64) float64 { return 100 * (v/c.optimum - 1) }
		fmt.Printf("  %-10s tour %+.2f, bound %+.2f, in %.2f s; OR-Tools %+.2f in %.2f s\n",
			c.name, above(ours.Value), above(ours.Benchmark), u.cpu, above(theirs.Length), theirs.Seconds)
	}
}
