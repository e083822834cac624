package routing_test

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/metrics"
)

func study(settings ...string) (*experiments.Result, error) {
	scenario := new(experiments.Scenario)
	scenario.Set("problem", "routing")
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		scenario.Set(key, value)
	}
	return experiments.Run(context.Background(), scenario, experiments.Options{})
}

func firstRow(t *testing.T, settings ...string) experiments.Row {
	t.Helper()
	result, err := study(settings...)
	if err != nil {
		t.Fatal(err)
	}
	return result.Rows[0]
}

func table(t *testing.T, key, text string) string {
	t.Helper()
	return "instance." + key + "=" + testkit.File(t, key, text)
}

func TestADetourMayPassAPlaceWithoutARequest(t *testing.T) {
	matrix := table(t, "distances", "name,depot,hub,shop\ndepot,0,1,10\nhub,1,0,1\nshop,10,1,0")
	for requests, feasible := range map[string]float64{"shop,inf": 20, "shop,inf\nhub,0": 12} {
		row := firstRow(t, "policies=wogi", matrix, table(t, "requests", "location,penalty\n"+requests))
		if row.Benchmark != 4 || row.BenchmarkKind != metrics.Bound || row.Guarantee != nil || *row.Feasible != feasible {
			t.Errorf("%q: %+v", requests, row)
		}
	}

	// Neither a nor b shortens the way to c alone.
	chain := table(t, "distances", ",o,c,b,a\no,0,9,9,1\nc,9,0,1,9\nb,9,1,0,1\na,1,9,1,0")
	if row := firstRow(t, "policies=wogi", chain, table(t, "requests", "location\nc")); row.Benchmark != 6 {
		t.Errorf("through two places: %+v", row)
	}
	if row := firstRow(t, "policies=wogi", chain, table(t, "requests", "location\na")); row.BenchmarkKind != metrics.Optimum || row.Guarantee == nil {
		t.Errorf("where no detour helps: %+v", row)
	}
}

func TestAFleetAtThreePlacesIsExact(t *testing.T) {
	for _, copies := range []int{6, 100} {
		row := firstRow(t, "policies=wogi", "instance.servers=2", table(t, "requests", "x,y\n"+strings.Repeat("1,0\n-1,0\n0,1\n", copies)))
		if !testkit.Close(row.Benchmark, 2+math.Sqrt2) || row.BenchmarkKind != metrics.Optimum || row.Guarantee == nil {
			t.Errorf("%d copies: %+v", copies, row)
		}
	}
}

// The last of the 21 requests has no prize and no penalty. The optimum is from an independent programme.
func TestAHarmlessRequestKeepsTheOptimum(t *testing.T) {
	row := firstRow(t, "policies=wogi", "instance.quota=10", "instance.requests=testdata/quota.csv")
	if !testkit.Close(row.Benchmark, 2.163671579133272) || row.BenchmarkKind != metrics.Optimum || row.Guarantee == nil {
		t.Errorf("%+v", row)
	}
}

func TestABoundComesWithASolution(t *testing.T) {
	row := firstRow(t, "policies=replan", "instance.family={name='uniform', n=40}", "arrivals.horizon=3")
	if row.BenchmarkKind != metrics.Bound || row.Feasible == nil || *row.Feasible <= row.Benchmark || *row.Feasible >= row.Value {
		t.Errorf("%+v", row)
	}
}

func TestTinyNumbersAreRefused(t *testing.T) {
	unit := table(t, "requests", "x,y\n3,4")
	for _, settings := range [][]string{
		{table(t, "requests", "x,y\n3e-170,4e-170")},
		{table(t, "requests", "lat,lon\n3e-170,0"), "instance.origin=[0, 0]"},
		{table(t, "requests", "DIMENSION: 2\nEDGE_WEIGHT_TYPE: CEIL_2D\nNODE_COORD_SECTION\n1 0 0\n2 3e-170 0")},
		{table(t, "distances", "0,1e-170\n1e-170,0")},
		{table(t, "graph", "from,to,length\na,b,1e-170")},
		{unit, "instance.speed=1e-310"},
		{unit, "instance.origin=[1e-170, 0]"},
	} {
		if _, err := study(append(settings, "policies=replan")...); !strings.Contains(fmt.Sprint(err), "1e-100") {
			t.Errorf("%q: got %v", settings, err)
		}
	}
}

func TestTooLargeAFamilyIsRefusedBeforeItIsDrawn(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := study("policies=replan", "instance.family={name='uniform', n=1e7}")
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 10e6 || !strings.Contains(fmt.Sprint(err), "limit of 5000") {
		t.Errorf("got %v, after allocating %d bytes", err, bytes)
	}

	// The limit is on a run's requests, not on the types, and the half-line has none.
	firstRow(t, "policies=replan", "instance.family={name='uniform', n=6000}", "arrivals={process='iid', count=5}")
	firstRow(t, "policies=wogi", "instance.family={name='uniform', n=6000, dimensions=1}")
}
