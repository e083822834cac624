package failureaware_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/policies/greedy"
	"github.com/hindsight/hindsight/sim/failureaware"
	"github.com/hindsight/hindsight/sim/online"
)

// checkAssignment checks that each request is rejected or given up to picks distinct nodes, and that the events sum to want.
func checkAssignment(t *testing.T, trace []online.Event, picks int, want float64) {
	t.Helper()
	given, rejected := map[int][]string{}, map[int]bool{}
	sum := 0.0
	for _, e := range trace {
		sum += e.Value
		switch e.Kind {
		case events.Reject:
			rejected[e.Request] = true
		case events.Assign:
			if slices.Contains(given[e.Request], e.Target) || len(given[e.Request]) == picks {
				t.Fatalf("request %d has %q, and is given %q too", e.Request, given[e.Request], e.Target)
			}
			given[e.Request] = append(given[e.Request], e.Target)
		}
	}
	for _, e := range trace {
		if e.Kind == events.Arrive && rejected[e.Request] == (given[e.Request] != nil) {
			t.Fatalf("request %d has %q, and rejected is %v", e.Request, given[e.Request], rejected[e.Request])
		}
	}
	if !testkit.Close(sum, want) {
		t.Fatalf("the events sum to %v, want %v", sum, want)
	}
}

// follower makes the choices of a trace, so that the world checks and values them. A node's name is its number.
type follower struct {
	greedy.FailureAware
	trace []online.Event
	next  int
}

func (f *follower) Choose(_ *failureaware.Market, _ failureaware.Request, chosen []int) []int {
	for _, e := range f.trace {
		if e.Kind == events.Assign && e.Request == f.next {
			node, _ := strconv.Atoi(e.Target)
			chosen = append(chosen, node)
		}
	}
	f.next++
	return chosen
}

func TestTheWorldAcceptsTheSolutionOfEachMethod(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for name, c := range map[string]struct {
		types, nodes, picks int
		equal               bool
		benchmark           string
		want                metrics.Kind
	}{
		"flow":      {20, 12, 2, true, "", metrics.Optimum},
		"no choice": {20, 4, 4, false, "", metrics.Optimum},
		"search":    {3, 4, 2, false, "", metrics.Optimum},
		"rounding":  {30, 12, 2, false, "", metrics.Bound},
		"LP":        {3, 4, 1, false, "lp", metrics.Bound},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range 20 {
				capacity := make([]int, c.nodes)
				for v := range capacity {
					capacity[v] = []int{0, 1, 1, 1, 2, 3}[r.IntN(6)]
				}
				if c.want == metrics.Optimum {
					capacity[0] = 100 // a node with room for all, which several parts may share
				}
				_, edges := randomTable(t, r, c.types, c.nodes, c.equal, capacity)
				settings := []string{"problem=failure-aware", edges, "instance.count=2", "arrivals.process=iid", fmt.Sprint("instance.picks=", c.picks), fmt.Sprint("seed=", seed)}
				if c.benchmark != "" {
					settings = append(settings, "benchmark="+c.benchmark)
				}
				run := traced(t, append(settings, "policies=greedy")...)[0]
				checkAssignment(t, run.Hindsight, c.picks, run.Feasible)
				s, err := trials.Load(&follower{trace: run.Hindsight}, append(settings, "policies=own")...)
				if err != nil {
					t.Fatal(err)
				}
				followed := s.Tally(t, 1).Value(0).Value
				if run.Kind != c.want || !testkit.Close(followed, run.Feasible) {
					t.Fatalf("following the solution earns %v: %+v", followed, run.Run)
				}
			}
		})
	}
}

func TestTheSolutionRejectsATypeThatOnlyTheLogNames(t *testing.T) {
	run := traced(t, "problem=failure-aware", "policies=greedy",
		"instance.edges="+testkit.File(t, "edges", "type,node,probability\na,x,0.5\nb,y,0.25"),
		"arrivals.file="+testkit.File(t, "log", "type\na\nother\na\nb"))[0]
	checkAssignment(t, run.Hindsight, 1, 0.75+0.25)
}
