package dispatch

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/internal/solver/roads"
	"github.com/hindsight/hindsight/sim/online"
)

// familyVehicles is the size of a family's fleet, unless the scenario gives one.
const familyVehicles = 20

// A generator makes a map, and draws rides on it.
type generator struct {
	rides              int
	duration, patience float64
	newMap             func(*loader) *atlas
	// ends draws two places, which must differ.
	ends func(*geography, *rand.Rand) (pickup, dropoff Place)
}

var families = []struct {
	name, about string
	read        func(*online.Params) *generator
}{
	{"city", "n rides in `duration` seconds, on a grid of one-way streets with `blocks` to a side; a share `inward` of them ends near the centre", readCity},
	{"uniform", "n rides in `duration`, between uniform points of a square whose side is `side`, with straight travel", readUniform},
}

func listFamilies() (listed []online.Family) {
	for _, f := range families {
		listed = append(listed, online.Family{Name: f.name, About: f.about, Params: online.ParamsOf(func(keys *online.Params) { f.read(keys) })})
	}
	return listed
}

// readFamily gives nil if the scenario has no family.
func (l *loader) readFamily() (g *generator, redraw bool) {
	var names []string
	for _, f := range families {
		names = append(names, f.name)
	}
	name, keys, redraw := l.in.Family(names...)
	if name == "" {
		return nil, false
	}
	return families[slices.Index(names, name)].read(keys), redraw
}

func readRideCount(keys *online.Params) int { return keys.Int("n", 200, 1, 10_000_000) }

func readUniform(keys *online.Params) *generator {
	g := &generator{rides: readRideCount(keys), duration: keys.Float("duration", 10, online.Positive)}
	side := keys.Float("side", 1, online.Positive)
	g.patience = 0.3 * side
	g.newMap = func(l *loader) *atlas {
		m := &atlas{geography: geography{surface: plane}}
		l.setStraightPace(m)
		return m
	}
	g.ends = func(_ *geography, r *rand.Rand) (Place, Place) {
		return plane.at(side*r.Float64(), side*r.Float64()), plane.at(side*r.Float64(), side*r.Float64())
	}
	return g
}

func readCity(keys *online.Params) *generator {
	g := &generator{rides: readRideCount(keys), duration: keys.Float("duration", 3600, online.Positive), patience: 300}
	blocks := keys.Int("blocks", 20, 1, 1000)
	blockTime := keys.Float("block_time", 30, online.Positive)
	inward := keys.Float("inward", 0.5, online.Probability)
	g.newMap = func(l *loader) *atlas { return l.newAtlas(grid(blocks, blockTime)) }
	g.ends = func(city *geography, r *rand.Rand) (Place, Place) {
		pickup := city.junctions[r.IntN(len(city.junctions))]
		if r.Float64() >= inward {
			return pickup, city.junctions[r.IntN(len(city.junctions))]
		}
		centre, spread := float64(blocks)/2, float64(blocks)/8
		return pickup, city.snap(plane.at(centre+spread*r.NormFloat64(), centre+spread*r.NormFloat64()))
	}
	return g
}

// grid has streets that run one way and the other in turn. Those at the edge run both ways, so that no corner is a trap.
func grid(blocks int, blockTime float64) *sketch {
	s, side := newSketch(), blocks+1
	s.seconds = true
	s.surface = plane
	for y := range side {
		for x := range side {
			s.addJunction(fmt.Sprintf("%d-%d", x, y), plane.at(float64(x), float64(y)))
		}
	}
	addBlock := func(street, a, b int) {
		atEdge := street == 0 || street == blocks
		if atEdge || street%2 == 0 {
			s.roads = append(s.roads, roads.Road{From: int32(a), To: int32(b), Time: blockTime})
		}
		if atEdge || street%2 == 1 {
			s.roads = append(s.roads, roads.Road{From: int32(b), To: int32(a), Time: blockTime})
		}
	}
	for street := range side {
		for block := range blocks {
			addBlock(street, street*side+block, street*side+block+1)
			addBlock(street, block*side+street, (block+1)*side+street)
		}
	}
	return s
}

// drawRides gives an instance its rides, in order of release.
func (g *generator) drawRides(in *Instance, l *loader, r *rand.Rand) {
	n := in.newNavigator()
	for len(in.trips) < g.rides {
		t := trip{fare: orElse(l.fare, 1), patience: orElse(l.patience, g.patience)}
		t.pickup, t.dropoff = g.ends(in.geography, r)
		if t.pickup == t.dropoff {
			continue
		}
		t.duration = in.boarding + n.time(&t.pickup, &t.dropoff)
		in.types.Names = append(in.types.Names, strconv.Itoa(len(in.trips)))
		in.types.Release = append(in.types.Release, g.duration*r.Float64())
		in.trips = append(in.trips, t)
	}
	slices.Sort(in.types.Release)
}
