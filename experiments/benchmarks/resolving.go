//go:build unix

package main

func init() { register("re-solving", resolving) }

// resolving sets an LP at each arrival, each started from the last, against bid prices that solve the same LPs afresh.
func resolving(b *bench) {
	study := func(policy string) func() float64 {
		return func() float64 {
			return b.study("--problem allocation --workers 1 --replications 1000 --policy "+policy,
				"--instance", b.data("airline/rm_200_4_1.6_8.0.txt")).cpu
		}
	}
	b.compare("1,000 runs: CPU s, bayes-selector / bid-price:solves=200", study("bayes-selector"), study("bid-price:solves=200"))
}
