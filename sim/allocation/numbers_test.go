package allocation_test

import (
	"math"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
)

func run(t *testing.T, settings ...string) *experiments.Result {
	t.Helper()
	return scenarios.Run(t, append([]string{"problem=allocation"}, settings...)...)
}

// The charter needs 101 of the 100 seats.
func TestAnOptionThatNeverFitsIsLeftOut(t *testing.T) {
	settings := []string{"policies=first-come", "instance.options=testdata/option-never-fits/options.csv", "instance.capacity=100"}
	if row := run(t, settings...).Rows[0]; row.Value != 50 || row.Benchmark != 50 || row.BenchmarkKind != "optimum" {
		t.Errorf("got %+v, want an optimum of 50", row)
	}
	if row := run(t, append(settings, "benchmark=lp")...).Rows[0]; !testkit.Close(row.Benchmark, 10000*100/101.0) || row.BenchmarkKind != "bound" {
		t.Errorf("got %+v, want the LP, which sells 100/101 of the charter", row)
	}
}

// There are 100,000 sales at a margin of 0.01, on a cost of 10⁹.
func TestAThinMarginIsKept(t *testing.T) {
	const dir = "testdata/margin-lost-in-cost/"
	for _, c := range []struct {
		name, resources string
		want            float64
	}{
		{"one tier", dir + "resources.csv", 1000},
		{"a dearer tier", testkit.File(t, "r.csv", "resource,capacity,cost\ns,50000,1000000000\ns,inf,1000000000.004\n"), 800},
		{"a free unit first", testkit.File(t, "r.csv", "resource,capacity,cost\ns,1,0\ns,inf,1000000000\n"), 1e9 + 1000},
	} {
		for _, benchmark := range [][]string{nil, {"benchmark=lp"}} {
			result := run(t, append(benchmark, "policies=first-come,bid-price", "arrivals.process=iid", "replications=2",
				"instance.options="+dir+"options.csv", "instance.resources="+c.resources)...)
			for _, row := range result.Rows {
				if math.Abs(row.Value/c.want-1) > 1e-10 || math.Abs(row.Benchmark/c.want-1) > 1e-10 {
					t.Errorf("%s %v: %s gets %v of %v, want %v", c.name, benchmark, row.Policy, row.Value, row.Benchmark, c.want)
				}
			}
		}
	}
}

// Taking the cost off the values leaves the same problem, so a policy must earn the same.
func TestPricesAreLearntOnMargins(t *testing.T) {
	const dir = "testdata/fia-thin-margin/"
	earn := func(settings ...string) *experiments.Result {
		return run(t, append(settings, "policies=fia:epsilon=0.1,dpa:epsilon=0.1,bid-price", "instance.types="+dir+"types.csv", "arrivals.process=iid", "replications=3")...)
	}
	net := earn("instance.options="+dir+"net.csv", "instance.capacity=15000")
	gross := earn("instance.options="+dir+"options.csv", "instance.resources="+dir+"resources.csv")
	for i, row := range gross.Rows {
		if want := net.Rows[i].Value; math.Abs(row.Value/want-1) > 1e-3 || !testkit.Close(row.Benchmark, net.Rows[i].Benchmark) {
			t.Errorf("%s gets %v of %v, want %v of %v", row.Policy, row.Value, row.Benchmark, want, net.Rows[i].Benchmark)
		}
	}
	// One free unit adds its cost to the value, and leaves the thin margins to the second tier.
	tiers := testkit.File(t, "r.csv", "resource,capacity,cost\nstock,1,0\nstock,14999,10000\n")
	if row := earn("instance.options="+dir+"options.csv", "instance.resources="+tiers).Rows[0]; row.Value-10000 < 0.5*1500 {
		t.Errorf("with a free unit first, fia gets %v of %v", row.Value, row.Benchmark)
	}
}
