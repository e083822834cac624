//go:build integration

package pricing_test

import (
	"math"
	"testing"
)

func TestExactRegretsOverLongHorizons(t *testing.T) {
	checkRegrets(t, 1000, 500, 0.1244, 3.3545, 6.3063)
	checkRegrets(t, 1000, 700, 0.1762, 0.3718, 9.9076)
}

func TestExactRegretsOfTenThousandCustomers(t *testing.T) {
	checkRegrets(t, 10_000, 5000, 0.1325, 11.1370, 19.9466)
}

func TestPublishedAirlineRevenuesAndBounds(t *testing.T) {
	for _, c := range []struct {
		file string
		// Topaloglu 2009, with means of 100 runs.
		bound, lagrangian, randomized, bidPrice float64
		// An independent program, with our search.
		searched, bayes, probabilistic float64
		runs                           int
	}{
		{"rm_200_4_1.0_4.0", 20439, 20018, 19634, 19367, 20417, 19983, 19971, 1000},
		{"rm_200_4_1.6_8.0", 29413, 28381, 27204, 23573, 29221, 27419, 27322, 1000},
		{"rm_600_4_1.6_8.0", 44555, 43547, 42589, 37019, 44330, 42152, 41980, 400},
	} {
		t.Run(c.file, func(t *testing.T) {
			tally := playAirline(t, c.file, "lagrangian,randomized-lp,bid-price,bayes-selector,probabilistic", 1000)
			checkRevenue(t, "lagrangian", tally, 0, c.lagrangian, 100)
			checkRevenue(t, "randomized-lp", tally, 1, c.randomized, 100)
			checkRevenue(t, "bid-price", tally, 2, c.bidPrice, 100)
			checkRevenue(t, "bayes-selector", tally, 3, c.bayes, c.runs)
			checkRevenue(t, "probabilistic", tally, 4, c.probabilistic, c.runs)
			bound := tally.Figure(0, boundFigure).Value
			t.Logf("the bound is %.1f", bound)
			if !(bound <= c.bound && math.Abs(bound-c.searched) <= 1) {
				t.Errorf("the bound is %v, want %v, which is below the published %v", bound, c.searched, c.bound)
			}
		})
	}
}
