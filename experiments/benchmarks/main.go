//go:build unix

// Command benchmarks times Hindsight beside its peers, in the same run, and prints ratios.
// Run it from the repository's top folder, on a machine with nothing else to do:
//
//	go run ./experiments/benchmarks [NAME]...
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
)

type benchmark struct {
	name string
	run  func(*bench)
}

// register adds a benchmark, from the file that holds it.
func register(name string, run func(*bench)) { benchmarks = append(benchmarks, benchmark{name, run}) }

var benchmarks = []benchmark{
	{"scaling", scaling}, // first, since a child's peak memory counts what this process holds
	{"engine", engine},
	{"matching", matchingStudy},
	{"optimum", optimum},
	{"all-matching", allMatchingPolicies},
	{"workers", workers},
	{"large-graph", largeGraph},
	{"lp", linearProgrammes},
	{"pricing", dynamicPricing},
	{"logs", largeLogs},
	{"tracing", tracing},
	{"routing", routingStudies},
	{"tsplib", tsplib},
}

func main() {
	b := &bench{}
	flag.StringVar(&b.shared, "shared", "../shared", "the `folder` with data/ and yardsticks/")
	flag.StringVar(&b.python, "python", ".venv/bin/python", "the `interpreter` that has the peers from PyPI")
	flag.StringVar(&b.firstRelease, "first-release", "", "the `program` of the first release, for the comparisons with it")
	flag.IntVar(&b.rounds, "rounds", 5, "how often each side runs")
	flag.Parse()
	var names []string
	for _, each := range benchmarks {
		names = append(names, each.name)
	}
	for _, name := range flag.Args() {
		if !slices.Contains(names, name) {
			fmt.Fprintf(os.Stderr, "there is no benchmark %q among %q\n", name, names)
			os.Exit(2)
		}
	}
	ok := b.attempt("build", setUp)
	for _, each := range benchmarks {
		if b.simulate != "" && (flag.NArg() == 0 || slices.Contains(flag.Args(), each.name)) {
			ok = b.attempt(each.name, each.run) && ok
		}
	}
	err := os.RemoveAll(b.scratch)
	if err != nil || !ok {
		os.Exit(1)
	}
}
