package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/output/chart"
	"github.com/hindsight/hindsight/internal/output/store"
)

func TestTheGraphMarksWhatOnlyHindsightServes(t *testing.T) {
	r := open(t, run(t, twoRequests, twoRequestsEdges+"cy,desk\n", 1))
	policy, hindsight := named(t, r, "graph-0-0"), named(t, r, "graph-0-hindsight")
	// Hindsight has one desk too, so one of bo and cy is no loss.
	if lost := symbols(policy, chart.Alarm); len(lost) != 1 || symbols(hindsight, chart.Alarm) != nil {
		t.Errorf("the losses are at %v", lost)
	}
	contains(t, policy.steps[1], "type ann reaches nodes desk and sofa. It goes to node desk")
	contains(t, strings.Join(policy.steps[2:], " "), "It is lost. Hindsight gives it to node desk.", "It is not served.")
	contains(t, hindsight.steps[1], "It goes to node sofa")
	contains(t, policy.caption, "greedy loses 1.")
}

func TestSpendingIsAShareOfEachBudget(t *testing.T) {
	r := open(t, run(t, `problem = "adwords"
policies = ["greedy"]
instance.edges = "in.csv"`, "type,node,bid,budget\nshoes,ann,3,3\nshoes,bo,2,8\nhats,ann,3,\n", 1))
	for name, want := range map[string][]chart.Point{
		"spending-0-0":         {xy(0, 0), xy(1, 0), xy(1, 100), xy(2, 100), xy(0, 0), xy(2, 0)},
		"spending-0-hindsight": {xy(0, 0), xy(2, 0), xy(2, 100), xy(2, 100), xy(0, 0), xy(1, 0), xy(1, 25), xy(2, 25)},
	} {
		lines := marksOf(named(t, r, name), chart.Line)
		if got := slices.Concat(lines[0].At, lines[1].At); !slices.Equal(got, want) {
			t.Errorf("%s: ann and bo spend %v, want %v", name, got, want)
		}
	}
}

func TestTheOptimalTourIsDrawn(t *testing.T) {
	// The policy learns of the request at 10, and hindsight has left at 5 to meet it.
	r := open(t, run(t, oneTrip, "x,y,release\n3,4,10\n", 1))
	for name, want := range map[string][]float64{"paths-0-0": {0, 10, 15, 20}, "paths-0-hindsight": {0, 5, 10, 15}} {
		path := marksOf(named(t, r, name), chart.Line)[0]
		if !slices.Equal(path.Times, want) || path.At[2] != xy(3, 4) {
			t.Errorf("%s: the path is %v, at the times %v", name, path.At, path.Times)
		}
	}
	contains(t, named(t, r, "paths-0-hindsight").Title, "The optimum in hindsight: cost 15")
}

func TestPathOverTheDateLineIsShort(t *testing.T) {
	r := open(t, run(t, oneTrip+"\ninstance.origin = [10, 179]", "lat,lon\n11,-179\n", 1))
	if x := named(t, r, "paths-0-0").X; x.Label != "longitude" || x.Size() > 5 {
		t.Errorf("the axis is %+v", x)
	}
}

func TestAFleetHasItsSharesAndItsLosses(t *testing.T) {
	// The one vehicle takes the cheap ride, and is then too far from the dear one.
	r := open(t, run(t, `problem = "dispatch"
policies = ["nearest"]
instance.rides = "in.csv"
sweep = { "instance.vehicles" = [1, 2] }`, "release,pickup_x,pickup_y,dropoff_x,dropoff_y,fare,patience\n0,0,0,9,0,1,1\n2,0,1,0,5,7,1\n", 1))
	if len(r.headlines) != 2 || r.headlines[1].Title != "Wait by vehicles" {
		t.Fatalf("there are %d headlines", len(r.headlines))
	}
	if got := symbols(r.headlines[0], chart.Series(0)); !slices.Equal(got, []chart.Point{xy(1, 0.5), xy(2, 1)}) {
		t.Errorf("the shares served are %v", got)
	}
	contains(t, r.finding.more, "Its served share goes from 0.5000 at 1 to 1.0000 at 2.")
	paths := named(t, r, "paths-0-0")
	if lost := symbols(paths, chart.Alarm); !slices.Equal(lost, []chart.Point{xy(0, 1)}) {
		t.Errorf("the losses are at %v", lost)
	}
	contains(t, paths.caption, "nearest loses 1. It serves 1 that hindsight does not.")
}

func TestALargeRunIsThinnedAndSaysSo(t *testing.T) {
	play := func(movers int) (*motion, *plot) {
		tr := &trace{backdrop: &backdrop{}, motion: newMotion("serve", 1000)}
		for k := range 4000 {
			tr.add(&store.Event{Kind: "arrive", Time: float64(k), Request: k, Mover: -1, X: float64(k), Y: 1})
			tr.add(&store.Event{Kind: "serve", Time: float64(k), Request: k, Mover: k % movers, X: float64(k), Y: 2})
		}
		c, same := &plot{}, clock{scale: 1}
		routeDrawing{plot: c, side: side{series: &series{trace: tr}}, ground: newGround(tr.motion.places(), same, tr.end, false), clock: same, mover: "van"}.draw()
		if len(tr.motion.places()) > tr.motion.mostWaypoints+tr.motion.mostRequests {
			t.Errorf("%d places are kept", len(tr.motion.places()))
		}
		return tr.motion, c
	}
	m, c := play(100)
	if path := m.paths[96]; path[len(path)-1].time != 3996 {
		t.Error("a fleet does not play to its end")
	}
	contains(t, legend(c)+c.caption, "one van in 4", "one request in 32", "4000 of the 4000")
	_, c = play(1)
	contains(t, legend(c), "drawn only up to time 1499")
}

// A user's problem may emit no events, or call an assignment something else.
func TestEventsThatSayTooLittleAreNotDrawn(t *testing.T) {
	r := open(t, run(t, twoRequests, twoRequestsEdges, 1))
	p := r.points[0]
	again := func(change func(*series)) string {
		change(p.series[0])
		p.comparisons, p.missing = nil, nil
		p.dropUntrueTraces()
		r.compare(p)
		return fmt.Sprint(len(p.comparisons), p.missing)
	}
	contains(t, again(func(s *series) { s.run.Feasible++ }), "1 [The benchmark here comes with no solution")
	contains(t, again(func(s *series) { s.trace.assigns = 0 }), "0 [The instance is not drawn")
	contains(t, again(func(s *series) { s.run.Value++ }), "0 [The run of greedy is not drawn")
}
