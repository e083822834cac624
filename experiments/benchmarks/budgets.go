//go:build unix

package main

import (
	"fmt"
	"path/filepath"
)

func init() {
	register("adwords", adwordsStudy)
	register("allocation", allocationStudy)
}

// A revenueRace sets a study of two policies against a yardstick that prints their mean revenues.
type revenueRace struct {
	ours, theirs func() usage
	format       string  // of the yardstick's line
	tolerance    float64 // the two sides draw different samples
}

func (b *bench) raceRevenues(what string, race revenueRace) {
	var ours, theirs usage
	b.compare(what+": CPU s, ours / C++ yardstick",
		func() float64 {
			ours = race.ours()
			return ours.cpu
		},
		func() float64 {
			theirs = race.theirs()
			return theirs.cpu
		})
	var revenues [2]float64
	_, err := fmt.Sscanf(string(theirs.output), race.format, &revenues[0], &revenues[1])
	check(err)
	rows := decode[[2]struct {
		Policy string
		Value  float64
	}](ours)
	for i, row := range rows {
		agree("the yardstick's revenue for "+row.Policy, revenues[i], row.Value, race.tolerance)
	}
}

func adwordsStudy(b *bench) {
	const replications = "1000"
	yardstick := b.compile(filepath.Join(b.shared, "yardsticks", "adwords.cpp"))
	bids, queries := b.data("adwords/bidder_dataset.csv"), b.data("adwords/queries.txt")
	b.raceRevenues("greedy and msvv", revenueRace{
		ours: func() usage {
			return b.study("--problem adwords --policy greedy,msvv --arrivals permutation --workers 1 --trace none --replications "+replications,
				"--set", "instance.edges="+bids, "--set", "arrivals.file="+queries,
				"--set", `instance.columns={node="Advertiser", type="Keyword", bid="Bid Value"}`)
		},
		theirs: func() usage { return measure(yardstick, bids, queries, replications) },
		format: "greedy %f msvv %f", tolerance: 5e-4,
	})
}

// allocationStudy has bid prices that are set once, and then ones that are solved for five times, as by default.
func allocationStudy(b *bench) {
	const replications = "25000"
	yardstick, airline := b.compile("experiments/benchmarks/peers/allocation.cpp"), b.data("airline/rm_600_4_1.6_8.0.txt")
	for _, solves := range []string{"1", "5"} {
		policies := "first-come,bid-price:solves=" + solves
		b.raceRevenues(policies, revenueRace{
			ours: func() usage {
				return b.study("--problem allocation --set benchmark=none --workers 1 --trace none --policy "+policies,
					"--instance", airline, "--replications", replications)
			},
			theirs: func() usage { return measure(yardstick, airline, replications, solves) },
			format: "%f %f", tolerance: 0.01,
		})
	}
}
