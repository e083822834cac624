package tours_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
)

// checkGuarantees plays the policies on an instance whose optimum is known.
func checkGuarantees(t *testing.T, instance any, best float64, settings ...string) {
	t.Helper()
	runs := play(t, append(settings, "policies=plan-at-home,smart-start,smart-start:theta=1.5,smart-start:theta=2.25,nearest")...)
	for i, ratio := range []float64{2, 2, 3, 2.25, 0} {
		run := runs[i]
		if run.Guarantee != ratio || !testkit.Close(run.Benchmark, best) || run.Value < best-1e-9 || ratio > 0 && run.Value > ratio*best+1e-9 {
			t.Fatalf("%v has the optimum %v: %+v", instance, best, run.Run)
		}
	}
}

func TestClassicGuaranteesOnTheLineAndInThePlane(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for i := range 400 {
		requests, setting := randomVisits(t, r, 1+r.IntN(6), float64(i%2*4))
		checkGuarantees(t, requests, bestTour(visit{}, requests), setting)
	}
}

// randomRoads gives a connected graph as a table, and its shortest ways by Floyd and Warshall.
func randomRoads(r *rand.Rand, n int) (table string, ways [][]float64) {
	ways = make([][]float64, n)
	for v := range ways {
		ways[v] = slices.Repeat([]float64{math.Inf(1)}, n)
		ways[v][v] = 0
	}
	table = "from,to,length\n"
	for v := 1; v < n; v++ {
		for _, u := range r.Perm(v)[:min(v, 1+r.IntN(2))] {
			length := float64(1 + r.IntN(5))
			ways[u][v], ways[v][u] = length, length
			table += fmt.Sprintf("v%d,v%d,%v\n", u, v, length)
		}
	}
	for via := range n {
		for u := range n {
			for v := range n {
				ways[u][v] = min(ways[u][v], ways[u][via]+ways[via][v])
			}
		}
	}
	return table, ways
}

// Whole lengths and releases in halves make ties, and turns in the middle of a road.
func TestClassicGuaranteesOnGraphs(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for range 250 {
		roads, ways := randomRoads(r, 6)
		var places, numbers []int
		var releases []float64
		requests := "location,release\n"
		for k := range 1 + r.IntN(5) {
			numbers = append(numbers, k)
			places = append(places, r.IntN(6))
			releases = append(releases, float64(r.IntN(30))/2)
			requests += fmt.Sprintf("v%d,%v\n", places[k], releases[k])
		}
		best := math.Inf(1)
		for _, order := range orders(numbers) {
			at, time := 0, 0.0
			for _, k := range order {
				time = max(time+ways[at][places[k]], releases[k])
				at = places[k]
			}
			best = min(best, time+ways[at][0])
		}
		checkGuarantees(t, roads+requests, best, "instance.origin=v0",
			"instance.graph="+testkit.File(t, "graph", roads), "instance.requests="+testkit.File(t, "requests", requests))
	}
}

func TestClassicPoliciesHaveNoGuaranteeWhereDetoursShorten(t *testing.T) {
	matrix := testkit.File(t, "distances", "0 1 1\n1 0 10\n1 10 0")
	runs := play(t, "policies=plan-at-home,smart-start,nearest", "instance.distances="+matrix)
	for i, cost := range []float64{12, 24, 12} {
		if runs[i].Value != cost || runs[i].Guarantee != 0 {
			t.Errorf("%+v, want the cost %v", runs[i].Run, cost)
		}
	}
}

func TestClassicPoliciesRefuseWhatTheyDoNotFit(t *testing.T) {
	for _, c := range []struct{ policy, setting, want string }{
		{"plan-at-home", "instance.servers=2", "one server and no quota"},
		{"plan-at-home", "instance.quota=1", "one server and no quota"},
		{"plan-at-home", "instance.real_time=true", "real-time version"},
		{"smart-start", "instance.real_time=true", "real-time version"},
		{"smart-start:theta=1", "seed=1", "a finite number above 1"},
		{"smart-start:theta=inf", "seed=1", "a finite number above 1"},
	} {
		trials.Refused(t, c.want, "problem=routing", "instance.family=uniform", "policies="+c.policy, c.setting)
	}
}
