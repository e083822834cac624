//go:build unix

package main

import (
	"fmt"
	"os"
)

func init() { register("python", pythonPolicies) }

// pythonPolicies times whole studies, with their optimum, beside a script that only runs the rule. Imports are not timed.
func pythonPolicies(b *bench) {
	check(os.Setenv("PYTHONPATH", "python"))
	check(os.Setenv("HINDSIGHT_SIMULATE", b.simulate))
	side := func(graph, name string) timed {
		return decode[timed](measure(b.python, "experiments/benchmarks/peers/python_policies.py", b.data("graphs/"+graph), name))
	}
	for _, graph := range []string{"socfb-Caltech36.txt", "econ-beause.txt"} {
		for _, policy := range []string{"ordinary", "batch"} {
			var ours timed
			b.compare(fmt.Sprintf("%s, %s policy, over a plain script", graph, policy), func() float64 {
				ours = side(graph, policy)
				return ours.Seconds
			}, func() float64 {
				theirs := side(graph, "plain")
				agree("the script's mean", theirs.Value, ours.Value, 0.005)
				return theirs.Seconds
			})
		}
	}
	fmt.Printf("  one replay of 50,000 requests: %.0f CPU µs a decision\n", side("socfb-Caltech36.txt", "replay").Seconds/50_000*1e6)
}
