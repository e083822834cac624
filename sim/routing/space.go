package routing

import (
	"math"

	"github.com/hindsight/hindsight/sim/internal/sphere"
)

// A place is where a request or a server is. In the plane it is (x, y), and on the globe a
// unit vector. In a network it lies on the edge from a to b, at x from a and y from b, and a
// vertex has a = b.
type place struct {
	x, y, z float64
	edge    // nested, since the compiler keeps a struct of five fields in memory, which triples the cost of a distance
}

type edge struct{ a, b int32 }

func vertex(v int) place { return place{edge: edge{int32(v), int32(v)}} }

// A space measures and moves. Each `to` is the place of a request, or the origin.
type space interface {
	distance(from, to place) float64
	// leg gives the end of the first straight stretch of the way, and its length.
	leg(from, to place) (end place, length float64)
	// along is the place at a distance along such a stretch, short of its end.
	along(from, end place, distance, length float64) place
	coordinates(place) (x, y float64)
	// name is a vertex's, or "".
	name(place) string
}

// plane serves for the line too.
type plane struct{}

func (plane) distance(p, q place) float64 {
	if p.y == q.y {
		return math.Abs(p.x - q.x)
	}
	return math.Sqrt(float64((p.x-q.x)*(p.x-q.x)) + float64((p.y-q.y)*(p.y-q.y)))
}

func (s plane) leg(from, to place) (place, float64) { return to, s.distance(from, to) }

func (plane) along(p, q place, distance, length float64) place {
	return place{x: p.x + (q.x-p.x)/length*distance, y: p.y + (q.y-p.y)/length*distance}
}

func (plane) coordinates(p place) (x, y float64) { return p.x, p.y }
func (plane) name(place) string                  { return "" }

// globe moves along great circles, and measures in km.
type globe struct{}

func onGlobe(lat, lon float64) place { return placeOf(sphere.At(lat, lon)) }

func placeOf(p sphere.Point) place { return place{x: p.X, y: p.Y, z: p.Z} }

func (p place) point() sphere.Point { return sphere.Point{X: p.x, Y: p.y, Z: p.z} }

func (globe) distance(p, q place) float64 { return sphere.Distance(p.point(), q.point()) }

func (s globe) leg(from, to place) (place, float64) { return to, s.distance(from, to) }

func (globe) along(p, q place, distance, _ float64) place {
	return placeOf(sphere.Along(p.point(), q.point(), distance))
}

func (globe) coordinates(p place) (lon, lat float64) { return p.point().Degrees() }

func (globe) name(place) string { return "" }

// A network is a distance matrix or a graph. A server on an edge leaves it by one of its ends.
type network struct {
	between func(v, to int32) float64
	// next is the vertex after v on the way. It is nil in a matrix, where each pair is an edge.
	next  func(v, to int32) int32
	names func(v int32) string
	drawn [][2]float64 // where to draw each vertex, or nil
}

func (s *network) distance(p, to place) float64 {
	if p.a == p.b {
		return s.between(p.a, to.a)
	}
	return min(p.x+s.between(p.a, to.a), p.y+s.between(p.b, to.a))
}

func (s *network) leg(p, to place) (place, float64) {
	switch {
	case p.a != p.b && p.x+s.between(p.a, to.a) < p.y+s.between(p.b, to.a):
		return vertex(int(p.a)), p.x
	case p.a != p.b:
		return vertex(int(p.b)), p.y
	case s.next == nil || p.a == to.a:
		return to, s.between(p.a, to.a)
	}
	next := s.next(p.a, to.a)
	return vertex(int(next)), s.between(p.a, to.a) - s.between(next, to.a)
}

func (s *network) along(p, end place, distance, length float64) place {
	switch {
	case p.a == p.b:
		return place{edge: edge{p.a, end.a}, x: distance, y: length - distance}
	case end.a == p.a:
		distance = -distance
	}
	return place{edge: p.edge, x: p.x + distance, y: p.y - distance}
}

func (s *network) coordinates(p place) (x, y float64) {
	if s.drawn == nil {
		return math.NaN(), math.NaN()
	}
	a, b, share := s.drawn[p.a], s.drawn[p.b], 0.0
	if p.x > 0 {
		share = p.x / (p.x + p.y)
	}
	return a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])
}

func (s *network) name(p place) string { return s.names(p.a) }
