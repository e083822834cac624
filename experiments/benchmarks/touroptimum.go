//go:build unix

package main

import "fmt"

func init() { register("tour-optimum", tourOptimum) }

// tourOptimum compares whole studies of 20 requests with the first release's. The policy plans
// seldom, so nearly all of that release's time is the optimum.
func tourOptimum(b *bench) {
	if b.firstRelease == "" {
		fmt.Println("  skipped: it needs -first-release")
		return
	}
	first := *b
	first.simulate = b.firstRelease
	for _, c := range [][2]string{
		{"20 requests that must be served", ""},
		{"20 requests with penalties", "--set instance.family.max_penalty=0.4 --set arrivals.horizon=2"},
	} {
		flags := "--problem routing --policy ignore --workers 1 --set instance.family=uniform --set instance.family.n=20 --set instance.family.redraw=true --replications 10 " + c[1]
		var ours, theirs usage
		b.compare(c[0]+": CPU s / first release", func() float64 {
			ours = b.study(flags)
			return ours.cpu
		}, func() float64 {
			theirs = first.study(flags)
			return theirs.cpu
		})
		type summary struct{ Benchmark float64 }
		agree("the first release's optimum", decode[[]summary](theirs)[0].Benchmark, decode[[]summary](ours)[0].Benchmark, 1e-9)
	}
}
