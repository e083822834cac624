package routing_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
)

func checkPublishedTour(t *testing.T, name string, optimum float64) {
	result, err := study("policies=ignore,wogi-apx", "instance.requests="+testkit.Shared(t, "data/tsplib/"+name+".tsp"))
	if err != nil {
		t.Fatal(err)
	}
	for i, row := range result.Rows {
		tour := row.Value / float64(1+i) // WOGI waits as long as its tour takes
		exact := optimum == 3323 || optimum == 6859 || optimum == 2085
		if tour < optimum || tour > 1.03*optimum || row.Benchmark > optimum+1e-6 || row.Benchmark < 0.95*optimum || exact && (row.Benchmark != optimum || row.BenchmarkKind != "optimum") {
			t.Errorf("%s: %+v", name, row)
		}
	}
}

// A tour of 1,002 cities is behind the integration tag.
func TestPublishedTours(t *testing.T) {
	for name, optimum := range map[string]float64{
		"burma14": 3323, "ulysses16": 6859, "gr17": 2085, "bays29": 2020, "bayg29": 1610,
		"att48": 10628, "berlin52": 7542, "kroA100": 21282, "si175": 21407,
	} {
		checkPublishedTour(t, name, optimum)
	}
	for name, optimum := range map[string]float64{"R101": 266.774361, "RC101": 238.914212} {
		row := firstRow(t, "policies=wogi", "instance.limit=15", "instance.requests="+testkit.Shared(t, "data/solomon/"+name+".txt"))
		if math.Abs(row.Benchmark-optimum) > 1e-6 || *row.Guarantee != 2 {
			t.Errorf("%s: %+v", name, row)
		}
	}
}

func TestEveryTSPLIBLayoutAndDistance(t *testing.T) {
	// Cities 1 to 4, with d(1,2) = 10, d(1,3) = 11, d(1,4) = 13, d(2,3) = 17, d(2,4) = 12, d(3,4) = 15.
	cases := map[string]float64{}
	for layout, numbers := range map[string]string{
		"FULL_MATRIX": "0 10 11 13 10 0 17 12 11 17 0 15 13 12 15 0",
		"UPPER_ROW":   "10 11 13 17 12 15", "LOWER_COL": "10 11 13 17 12 15", "LOWER_ROW": "10 11 17 13 12 15", "UPPER_COL": "10 11 17 13 12 15",
		"UPPER_DIAG_ROW": "0 10 11 13 0 17 12 0 15 0", "LOWER_DIAG_COL": "0 10 11 13 0 17 12 0 15 0",
		"LOWER_DIAG_ROW": "0 10 0 11 17 0 13 12 15 0", "UPPER_DIAG_COL": "0 10 0 11 17 0 13 12 15 0",
	} {
		cases["DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "+layout+"\nEDGE_WEIGHT_SECTION\n"+numbers] = 10 + 17 + 11
	}
	for typ, distance := range map[string]float64{"EUC_2D": 5, "CEIL_2D": 6, "MAN_2D": 7, "MAX_2D": 4, "ATT": 2, "EUC_3D": 13, "MAN_3D": 19, "MAX_3D": 12, "XRAY1": 1200, "XRAY2": 1043} {
		cities := "1 0 0 0\n2 3 4.1 12"
		if strings.HasSuffix(typ, "2D") || typ == "ATT" {
			cities = "1 0 0\n2 3 4.1"
		}
		cases["DIMENSION : 2\nEDGE_WEIGHT_TYPE : "+typ+"\nNODE_COORD_SECTION\n"+cities+"\nEOF"] = 2 * distance
	}
	for text, want := range cases {
		if got := firstRow(t, "policies=ignore", "instance.limit=2", "instance.requests="+testkit.File(t, "x", text)).Benchmark; got != want {
			t.Errorf("%s\ngives %v, want %v", text, got, want)
		}
	}
}

func TestBadRoutingInput(t *testing.T) {
	for _, c := range [][]string{
		{`x:3: column "release": must be`, "requests", "x,release\n1,0\n2,-1"},
		{`x:2: column "penalty": the number is missing`, "requests", "x,penalty\n1,\n2,1"},
		{"cannot be met", "requests", "x,prize\n1,2", "instance.quota=3"},
		{"must be given as [lat, lon]", "requests", "lat,lon\n1,2"},
		{`no path leads from the origin "a" to "c"`, "graph", "from,to,length\na,b,1\nc,d,1"},
		{"not square", "distances", "0,1,2\n1,0,2"},
		{"x:2: the matrix is not square", "distances", "0,1\n1,0,2"},
		{"must be symmetric", "distances", "0,1\n2,0"},
		{"has 1 cities, but DIMENSION is 3", "requests", "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0"},
		{"the requests lie on the line", "requests", "x\n-1\n1", "policies=emrin"},
		{"the requests lie in the plane", "requests", "x,y\n1,1", "policies=reopt"},
		{"does not fit the real-time version", "requests", "x\n1", "instance.real_time=true"},
	} {
		trials.Refused(t, c[0], append([]string{"problem=routing", "policies=wogi", "instance." + c[1] + "=" + testkit.File(t, "x", c[2])}, c[3:]...)...)
	}
}
