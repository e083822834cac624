package dispatch_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/internal/testkit/scenarios"
	"github.com/hindsight/hindsight/internal/testkit/trials"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/dispatch"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
)

const everyPolicy = "policies=nearest,first-come,earliest,batch:every=2,insertion," +
	"nearest:rebalance=true,first-come:rebalance=true,earliest:rebalance=true,batch:every=2:rebalance=true,insertion:rebalance=true"

// A town is a small random instance, with all that is needed to judge a trace without the world.
type town struct {
	places   [][2]float64
	roads    map[[2]int]float64 // nil if travel is straight
	times    [][]float64
	rides    []trip
	seats    int
	boarding float64
	settings []string
}

type trip struct {
	from, to                       int
	release, patience, fare, takes float64
}

// newTown has whole times on roads, and roads that take none, so that much happens at one instant.
func newTown(t *testing.T, r *rand.Rand, rides int) *town {
	w := &town{seats: 1 + r.IntN(2)*r.IntN(3), boarding: float64(r.IntN(2))}
	junctions := []any{"junction,x,y"}
	for i := range 7 {
		w.places = append(w.places, [2]float64{float64(i), float64(r.IntN(6))})
		junctions = append(junctions, fmt.Sprintf("%d,%v,%v", i, w.places[i][0], w.places[i][1]))
	}
	logged := w.seats == 1 && r.IntN(3) == 0
	if logged {
		w.boarding = 0
	}
	w.settings = []string{
		"problem=dispatch", "instance.junctions=" + scenarios.Lines(t, "junctions.csv", junctions...), "instance.time_scale=1.5",
		fmt.Sprint("instance.vehicles=", 1+r.IntN(3)), fmt.Sprint("instance.seats=", w.seats), fmt.Sprint("instance.boarding=", w.boarding),
	}
	if r.IntN(3) > 0 {
		w.addRoads(t, r)
	}
	w.findTimes()
	w.addRides(t, r, rides, logged)
	return w
}

func (w *town) addRoads(t *testing.T, r *rand.Rand) {
	w.roads = map[[2]int]float64{}
	lines, n := []any{"from,to,time"}, len(w.places)
	for i := range 2 * n {
		from, to, time := i%n, (i+1)%n, float64(1+r.IntN(4))
		if i >= n {
			to, time = r.IntN(n), float64(r.IntN(4))
		}
		lines = append(lines, fmt.Sprintf("%d,%d,%v", from, to, time))
		if old, parallel := w.roads[[2]int{from, to}]; !parallel || 1.5*time < old {
			w.roads[[2]int{from, to}] = 1.5 * time
		}
	}
	w.settings = append(w.settings, "instance.roads="+scenarios.Lines(t, "roads.csv", lines...))
}

// findTimes is Floyd and Warshall's algorithm.
func (w *town) findTimes() {
	for a, p := range w.places {
		w.times = append(w.times, nil)
		for b, q := range w.places {
			time, isRoad := w.roads[[2]int{a, b}]
			if w.roads == nil || a == b {
				time = 1.5 * math.Hypot(p[0]-q[0], p[1]-q[1])
			} else if !isRoad {
				time = math.Inf(1)
			}
			w.times[a] = append(w.times[a], time)
		}
	}
	for via := range w.times {
		for a := range w.times {
			for b := range w.times {
				w.times[a][b] = min(w.times[a][b], w.times[a][via]+w.times[via][b])
			}
		}
	}
}

func (w *town) addRides(t *testing.T, r *rand.Rand, n int, logged bool) {
	lines, release := []any{"release,pickup,dropoff,patience,fare,logged"}, 0.0
	for len(w.rides) < n {
		ride := trip{from: r.IntN(7), to: r.IntN(7), release: release, patience: float64(r.IntN(12)), fare: float64(r.IntN(20)) / 4}
		if w.times[ride.from][ride.to] == 0 {
			continue
		}
		ride.takes = w.boarding + w.times[ride.from][ride.to]
		if logged {
			ride.takes = float64(1 + r.IntN(8))
		}
		w.rides = append(w.rides, ride)
		lines = append(lines, fmt.Sprintf("%v,%d,%d,%v,%v,%v", release, ride.from, ride.to, ride.patience, ride.fare, release+ride.takes))
		release += float64(r.IntN(4))
	}
	w.settings = append(w.settings, "instance.rides="+scenarios.Lines(t, "rides.csv", lines...))
	if logged {
		w.settings = append(w.settings, "instance.columns.end=logged")
	}
}

func (w *town) logged() bool { return slices.Contains(w.settings, "instance.columns.end=logged") }

// A day is what a trace shows of the fleet.
type day struct {
	value, driving, empty, ridden float64
	end                           float64 // of the last ride
	waits                         []float64
}

// audit redraws each vehicle's day from the events, and checks every move and every promise.
func (w *town) audit(all []online.Event) (d day, err error) {
	last, pickups, fates := map[float64]online.Event{}, map[int]online.Event{}, map[int]int{}
	for _, e := range all {
		if e.Kind == "reject" || e.Kind == "dropoff" {
			fates[e.Request]++
			d.end = e.Time
		}
	}
	for _, e := range all {
		vehicle, load := e.Columns[0], e.Columns[3]
		if math.IsNaN(load) {
			continue
		}
		before := last[vehicle]
		last[vehicle] = e
		if e.Kind == "start" {
			continue
		}
		if err := w.auditMove(&d, before, e); err != nil {
			return d, fmt.Errorf("from %+v to %+v: %w", before, e, err)
		}
		if e.Kind == "pickup" {
			pickups[e.Request] = e
		}
		if err := w.auditStop(&d, e, load-before.Columns[3], pickups[e.Request]); err != nil {
			return d, fmt.Errorf("%+v: %w", e, err)
		}
	}
	for ride := range w.rides {
		if fates[ride] != 1 {
			return d, fmt.Errorf("ride %d ends %d times", ride, fates[ride])
		}
	}
	return d, nil
}

func (w *town) auditMove(d *day, a, b online.Event) error {
	from, _ := strconv.Atoi(a.Target)
	to, _ := strconv.Atoi(b.Target)
	needs := 1.5 * math.Hypot(a.Columns[1]-b.Columns[1], a.Columns[2]-b.Columns[2])
	if w.roads != nil && from != to {
		road, isRoad := w.roads[[2]int{from, to}]
		if !isRoad {
			return fmt.Errorf("there is no such road")
		}
		needs = road
	}
	takes, load := b.Time-a.Time, a.Columns[3]
	switch moving := a.Kind == "depart" || a.Kind == "pass"; {
	case a.Kind == "pickup" && takes < w.boarding-1e-9 && b.Kind == "depart":
		return fmt.Errorf("it leaves while boarding")
	case !moving && needs > 0:
		return fmt.Errorf("it jumps")
	case !moving:
		return nil
	case !testkit.Close(takes, needs) && !(w.logged() && load > 0):
		return fmt.Errorf("that needs %v", needs)
	}
	takes = max(0, min(b.Time, d.end)-a.Time)
	d.driving += takes
	d.ridden += takes * load
	if load == 0 {
		d.empty += takes
	}
	return nil
}

func (w *town) auditStop(d *day, e online.Event, boarded float64, pickup online.Event) error {
	if e.Kind != "pickup" && e.Kind != "dropoff" {
		if boarded != 0 || e.Value != 0 {
			return fmt.Errorf("the load or the value changes")
		}
		return nil
	}
	r := w.rides[e.Request]
	right := e.Target == fmt.Sprint(r.from) && boarded == 1 && e.Columns[3] <= float64(w.seats) && e.Time >= r.release && e.Time <= r.release+r.patience+1e-9
	if e.Kind == "pickup" {
		d.waits = append(d.waits, e.Time-r.release)
	} else {
		d.value += r.fare
		right = e.Target == fmt.Sprint(r.to) && boarded == -1 && e.Value == r.fare && pickup.Kind == "pickup" && pickup.Columns[0] == e.Columns[0] &&
			e.Time >= pickup.Time+r.takes-1e-9 && e.Time <= r.release+r.patience+1.5*r.takes+1e-9
	}
	if !right {
		return fmt.Errorf("that breaks a rule for the ride %+v", r)
	}
	return nil
}

func checkFigures(t *testing.T, run trials.Run, d day) {
	t.Helper()
	sum, p90, n := 0.0, math.NaN(), float64(len(d.waits))
	for _, wait := range d.waits {
		sum += wait
	}
	if n > 0 {
		slices.Sort(d.waits)
		rank := 0.9 * (n - 1)
		low, high := d.waits[int(math.Floor(rank))], d.waits[int(math.Ceil(rank))]
		p90 = low + (high-low)*(rank-math.Floor(rank))
	}
	for name, want := range map[string]float64{
		"served": n, "wait": sum / n, "wait_p90": p90, "empty_share": d.empty / d.driving, "occupancy": d.ridden / d.driving,
	} {
		if got := figureOf(run, name); !testkit.Close(got, want) && !(math.IsNaN(got) && math.IsNaN(want)) {
			t.Errorf("%s: %s is %v, but the trace gives %v", run.Policy, name, got, want)
		}
	}
}

func TestTracesRedrawLegalDays(t *testing.T) {
	r, optimal := rand.New(rand.NewPCG(1, 2)), 0
	for range 150 {
		w := newTown(t, r, 2+r.IntN(9))
		runs := scenarios.Traced(t, 1, append(w.settings, everyPolicy)...)
		for _, run := range runs {
			d, err := w.audit(run.Events)
			if err != nil || d.value != run.Value || run.Value > run.Benchmark {
				t.Fatalf("%+v on %+v: %v; its trace earns %v", run.Run, w, err, d.value)
			}
			checkFigures(t, run, d)
		}
		best, err := w.audit(runs[0].Hindsight)
		if err != nil || best.value != runs[0].Feasible {
			t.Fatalf("hindsight on %+v: %v; its trace earns %v, and not %v", w, err, best.value, runs[0].Feasible)
		}
		if runs[0].Kind == metrics.Optimum {
			optimal++
		}
	}
	if optimal < 140 {
		t.Errorf("only %d of these small cases are solved exactly", optimal)
	}
}

func TestKeepsTheContract(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for _, process := range []string{"adversarial", "permutation", "iid", "poisson"} {
		w := newTown(t, r, 10)
		onlinetest.Check(t, dispatch.Definition, nil, append(w.settings[1:], everyPolicy, "instance.least_fleet=true", "arrivals.process="+process)...)
	}
	onlinetest.Check(t, dispatch.Definition, nil, "instance.family={name='uniform', n=12, duration=3, redraw=true}", "instance.vehicles=2", "instance.seats=2",
		`arrivals.groups.default={distribution="beta", alpha=1, beta=3}`)
}
