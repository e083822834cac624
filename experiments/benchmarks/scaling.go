//go:build unix

package main

import (
	"fmt"
	"strconv"
	"strings"
)

// In the flags, @ is the size, and F. and I. set keys of the family and the instance.
var scalings = []struct {
	what  string
	size  int
	flags string
}{
	{"matching, skewed graph: nodes", 10_000, "matching --policy ranking,jaillet-lu --replications 20 F.name=zipf F.n=@"},
	{"matching, even graph: nodes", 10_000, "matching --policy ranking --replications 10 F.name=erdos-renyi F.n=@"},
	{"matching, even graph, weights: nodes", 10_000, "matching --policy ranking --replications 5 F.name=erdos-renyi F.n=@ F.weighted=true"},
	{"adwords: requests", 100_000, "adwords --policy msvv --replications 10 F.name=left-regular F.max_bid=1 I.budget=@e-2 --set arrivals.count=@"},
	{"adwords: bidders", 1000, "adwords --policy msvv --replications 10 F.name=left-regular F.n=@ F.max_bid=1 I.budget=1"},
	{"assignment: bidders", 1000, "assignment --policy primal-dual --replications 10 F.name=left-regular F.n=@ F.max_bid=1 I.budget=1 I.stock=1"},
	{"rewards: nodes", 1000, "rewards --policy balance --replications 10 F.name=left-regular F.n=@ F.max_probability=1"},
	{"failure-aware: nodes", 1000, "failure-aware --policy greedy --replications 5 F.name=left-regular F.n=@ F.max_probability=1"},
	{"allocation: customers", 10_000, "allocation --policy dpa,bid-price --replications 5 F.name=packing F.n=@"},
	{"routing, plane: requests", 100, "routing --policy replan --replications 1 F.name=uniform F.n=@ F.max_penalty=0.2"},
	{"routing, half-line: requests", 1000, "routing --policy wogi --replications 3 F.name=uniform F.n=@ F.max_penalty=0.01 F.dimensions=1"},
}

// enoughSeconds ends a size's rounds early, since a long run evens out its own noise.
const enoughSeconds = 1

// scaling runs each problem at a usual size, and at ten times that.
func scaling(b *bench) {
	for _, c := range scalings {
		at := func(size int) (cpu, megabytes float64) {
			flags := strings.NewReplacer("@", strconv.Itoa(size), "F.", "--set instance.family.", "I.", "--set instance.").Replace(c.flags)
			var times []float64
			for spent := 0.0; len(times) < b.rounds && spent < enoughSeconds; {
				u := b.study("--arrivals iid --workers 1 --trace none --problem " + flags)
				times, megabytes = append(times, u.cpu), max(megabytes, u.megabytes)
				spent += u.cpu
			}
			return median(times), megabytes
		}
		cpu, megabytes := at(c.size)
		tenfoldCPU, tenfoldMegabytes := at(10 * c.size)
		fmt.Printf("  %-38s %7d: %5.2f CPU s, %3.0f MB; ten times as many: %5.2f s (%.0f times), %3.0f MB\n",
			c.what, c.size, cpu, megabytes, tenfoldCPU, tenfoldCPU/cpu, tenfoldMegabytes)
	}
}
