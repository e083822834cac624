package dispatch

import (
	"math"

	"github.com/hindsight/hindsight/internal/solver/roads"
	"github.com/hindsight/hindsight/sim/internal/sphere"
)

// A Place is where a ride starts or ends, or a vehicle is. Places come from a [Fleet], and may be compared with ==.
type Place struct {
	x, y, z  float64 // (x, y) in the plane, a unit vector on the globe, and 0 on a map without coordinates
	junction int32   // or noJunction
}

const noJunction = -1

func (p Place) point() sphere.Point { return sphere.Point{X: p.x, Y: p.y, Z: p.z} }

func (p Place) vector() [3]float64 { return [3]float64{p.x, p.y, p.z} }

// A surface says what coordinates mean.
type surface int

const (
	noSurface surface = iota // a map of roads may have no coordinates
	plane
	globe
)

// at gives the place with these coordinates. On the globe, x is the longitude.
func (s surface) at(x, y float64) Place {
	if s == globe {
		return placeOn(sphere.At(y, x))
	}
	return Place{x: x, y: y, junction: noJunction}
}

func placeOn(p sphere.Point) Place { return Place{p.X, p.Y, p.Z, noJunction} }

// distance is the straight one, in km on the globe.
func (s surface) distance(a, b *Place) float64 {
	if s == globe {
		return sphere.Distance(a.point(), b.point())
	}
	return planeDistance(a, b)
}

// planeDistance rounds each product, so that all processors give the same digits.
func planeDistance(a, b *Place) float64 {
	dx, dy := a.x-b.x, a.y-b.y
	return math.Sqrt(float64(dx*dx) + float64(dy*dy))
}

// A geography is where vehicles drive: straight on a surface, or along roads. Workers share it.
type geography struct {
	surface surface
	// pace turns a distance, or a time on the network, into a travel time.
	pace    float64
	network *roads.Network // nil if travel is straight
	roads   []roads.Road   // those of the network, as they were given
	seconds bool           // the map's times are known to be seconds

	// junctions and their names are nil unless the scenario has some. Every place is then one of them.
	junctions []Place
	names     []string
	snapper   *roads.Snapper // nil without junctions or coordinates
}

// inPlane reports whether travel is straight in the plane, for which there are quicker loops.
func (g *geography) inPlane() bool { return g.network == nil && g.surface == plane }

func (g *geography) coordinates(p Place) (x, y float64) {
	switch g.surface {
	case globe:
		return p.point().Degrees()
	case plane:
		return p.x, p.y
	}
	return math.NaN(), math.NaN()
}

// name is a junction's, or "".
func (g *geography) name(p Place) string {
	if p.junction == noJunction || g.names == nil {
		return ""
	}
	return g.names[p.junction]
}

// snap gives the junction nearest to a place, or the place itself if there are no junctions.
func (g *geography) snap(p Place) Place {
	if g.snapper == nil {
		return p
	}
	nearest, _ := g.snapper.Nearest(p.vector())
	return g.junctions[nearest]
}

func (g *geography) newNavigator() navigator {
	n := navigator{geography: g}
	if g.network != nil {
		n.router = g.network.NewRouter()
	}
	return n
}

// A navigator finds travel times, on one goroutine.
type navigator struct {
	*geography
	router *roads.Router // nil if travel is straight
}

// within gives the travel time, or any number above the limit if that is exceeded.
func (n *navigator) within(from, to *Place, limit float64) float64 {
	switch {
	case n.router != nil:
		return n.between(from.junction, to.junction, limit)
	case n.surface == plane:
		return n.pace * planeDistance(from, to)
	}
	dx, dy, dz := from.x-to.x, from.y-to.y, from.z-to.z
	reach := limit / n.pace / sphere.Radius * rounding
	if dx*dx+dy*dy+dz*dz > reach*reach { // the chord is shorter than the arc, and needs no angle
		return math.Inf(1)
	}
	return n.pace * sphere.Distance(from.point(), to.point())
}

// rounding widens a limit that has been turned into another unit.
const rounding = 1 + 1e-9

// between is within, for two junctions on roads.
func (n *navigator) between(from, to int32, limit float64) float64 {
	return n.pace * n.router.Within(from, to, limit/n.pace*rounding)
}

func (n *navigator) time(from, to *Place) float64 { return n.within(from, to, math.Inf(1)) }

// along gives the place after a share of a straight way.
func (n *navigator) along(from, to *Place, share float64) Place {
	if n.surface == plane {
		return Place{x: from.x + float64(share*(to.x-from.x)), y: from.y + float64(share*(to.y-from.y)), junction: noJunction}
	}
	return placeOn(sphere.Along(from.point(), to.point(), share*n.surface.distance(from, to)))
}
