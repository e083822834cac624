//go:build unix

package main

import "fmt"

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
