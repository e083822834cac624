package dispatch

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

const (
	mostVehicles = 1_000_000
	mostSeats    = 1000
)

var atLeastOne = online.Rule{Wants: "a number from 1 to 1000000", Holds: func(v float64) bool { return v >= 1 && v <= 1e6 }}

// A loader reads [instance]. A number that the scenario does not give is NaN, or 0 if it is whole.
type loader struct {
	in                                *online.Input
	keys                              *online.Params
	rides, roads, junctions, vehicles *online.File
	fleetSize, seats                  int
	fare, patience                    float64
	speed, timeScale, mostSnap        float64
	boarding, detour                  float64
	leastFleet                        bool
}

func load(in *online.Input) (source online.Source[*Instance], err error) {
	l := readKeys(in)
	generate, redraw := l.readFamily()
	if err := in.CheckKeys(); err != nil {
		return source, err
	}
	if generate != nil {
		return l.fromFamily(generate, redraw)
	}
	if l.rides == nil {
		return source, l.keys.Errorf("rides", "no instance is given: name a file with --instance, or a family with --set instance.family=NAME")
	}
	instance, err := l.fromFiles()
	return online.Fixed(instance), err
}

func readKeys(in *online.Input) *loader {
	keys, absent := in.Keys(), math.NaN()
	l := &loader{
		in: in, keys: keys, rides: in.File("rides"), roads: in.File("roads"), junctions: in.File("junctions"),
		seats:    keys.Int("seats", 1, 1, mostSeats),
		fare:     keys.Float("fare", absent, online.NonNegative),
		patience: keys.Float("patience", absent, online.NonNegative),
		boarding: keys.Float("boarding", 0, online.NonNegative),
		detour:   keys.Float("detour", 1.5, atLeastOne),

		speed:      keys.Float("speed", absent, online.Positive),
		timeScale:  keys.Float("time_scale", 1, online.Positive),
		mostSnap:   keys.Float("max_snap", absent, online.NonNegative),
		leastFleet: keys.Bool("least_fleet", false),
	}
	if keys.IsNumber("vehicles") {
		l.fleetSize = keys.Int("vehicles", 0, 1, mostVehicles)
	} else {
		l.vehicles = in.File("vehicles")
	}
	return l
}

func (l *loader) fromFiles() (*Instance, error) {
	m, err := l.readMap()
	if err != nil {
		return nil, err
	}
	in := l.newInstance(&m.geography)
	if err := l.readRides(in, m); err != nil {
		return nil, err
	}
	if err := l.readVehicles(in, m); err != nil {
		return nil, err
	}
	if in.logged && in.MostSeats() > 1 {
		return nil, l.keys.Errorf("seats", `a vehicle has %d seats, but the rides have a logged end, and a shared ride cannot keep to that; `+
			`give one seat, or ignore the column with columns = { end = "" }`, in.MostSeats())
	}
	if l.fleetSize == 0 && l.vehicles == nil {
		l.in.Note("instance.vehicles is not given, so there is one vehicle")
	}
	in.finish(m.facts())
	if l.fleetSize > 10 && l.fleetSize > len(in.trips)/5 {
		in.facts = append(in.facts, fmt.Sprintf("warning: every vehicle starts empty at a ride's pickup, and there are only %d rides, so the fleet looks better than one "+
			"that has been on the road. Take hours of rides with a warm_up, or give a table of vehicles", len(in.trips)))
	}
	return in, l.reserve(in.geography, len(in.trips), len(in.starts), "rides")
}

func (l *loader) fromFamily(f *generator, redraw bool) (source online.Source[*Instance], err error) {
	for _, key := range []string{"roads", "junctions"} {
		if l.keys.Has(key) {
			return source, l.keys.Errorf(key, "a family brings its own map; give the rides as a table too")
		}
	}
	m := f.newMap(l)
	fleet := &Instance{}
	if l.vehicles != nil {
		if err := l.readVehicles(fleet, m); err != nil {
			return source, err
		}
	}
	if err := l.reserve(&m.geography, f.rides, max(l.fleetSize, len(fleet.starts)), "family"); err != nil {
		return source, err
	}
	var releases []float64 // the arrivals come from the first draw, so every draw has its releases
	draw := func(r *rand.Rand) (*Instance, error) {
		in := l.newInstance(&m.geography)
		f.drawRides(in, l, r)
		if releases == nil {
			releases = in.types.Release
		}
		in.types.Release = releases
		in.starts, in.seats = fleet.starts, fleet.seats
		if l.vehicles == nil {
			l.startAtPickups(in, cmp.Or(l.fleetSize, familyVehicles))
		}
		in.finish(m.facts())
		return in, nil
	}
	return online.Source[*Instance]{Draw: draw, Redraw: redraw}, nil
}

func (l *loader) newInstance(g *geography) *Instance {
	return &Instance{geography: g, boarding: l.boarding, detour: l.detour, leastFleet: l.leastFleet}
}

// finish works out what follows from the rides and the vehicles.
func (in *Instance) finish(mapFacts []string) {
	for i := range in.trips {
		t := &in.trips[i]
		in.extent = max(in.extent, math.Abs(t.pickup.x), math.Abs(t.pickup.y), math.Abs(t.dropoff.x), math.Abs(t.dropoff.y))
	}
	for _, p := range in.starts {
		in.extent = max(in.extent, math.Abs(p.x), math.Abs(p.y))
	}
	seats := counted(in.MostSeats(), "seat")
	if slices.Min(in.seats) < in.MostSeats() {
		seats = "up to " + seats
	}
	in.facts = append([]string{fmt.Sprintf("%s, and %s of %s", counted(len(in.trips), "type")+" of ride", counted(len(in.starts), "vehicle"), seats)}, mapFacts...)
	if in.logged {
		in.facts = append(in.facts, "each ride takes its logged time"+in.loggedPace())
	}
}

// loggedPace compares some rides' logged times with the map's, which tells whether speed or time_scale is right.
func (in *Instance) loggedPace() string {
	const sample = 50 // on a large map, each needs a search
	var logged, driven float64
	navigator, n := in.newNavigator(), min(sample, len(in.trips))
	for i := range n {
		t := &in.trips[i*len(in.trips)/n]
		logged += t.duration
		driven += navigator.time(&t.pickup, &t.dropoff)
	}
	if driven == 0 {
		return ""
	}
	return fmt.Sprintf("; in a sample of %d, that is %.2f times as long as an empty vehicle would take", n, logged/driven)
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// reserve counts a worker's memory for two policies and the solver.
func (l *loader) reserve(g *geography, rides, vehicles int, key string) error {
	const bytesPerType, bytesPerRide, bytesPerVehicle, users = 150, 150, 1000, 3
	shared := bytesPerType * float64(rides)
	perUser := bytesPerRide*float64(rides) + bytesPerVehicle*float64(vehicles)
	if g.network != nil {
		network, router := g.network.Bytes()
		shared += network
		perUser += router
	}
	return l.in.ReserveMemory(key, shared, users*perUser)
}

// orElse gives a key's number, or the default if the scenario has none.
func orElse(given, byDefault float64) float64 {
	if math.IsNaN(given) {
		return byDefault
	}
	return given
}
