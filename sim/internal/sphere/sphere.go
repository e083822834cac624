// Package sphere measures and moves along the great circles of the globe, in km.
package sphere

import "math"

// Radius is the Earth's mean radius, in km.
const Radius = 6371.0088

const degree = math.Pi / 180

// A Point is a unit vector.
type Point struct{ X, Y, Z float64 }

// At is the point at a latitude and a longitude, in degrees.
func At(lat, lon float64) Point {
	return Point{math.Cos(lat*degree) * math.Cos(lon*degree), math.Cos(lat*degree) * math.Sin(lon*degree), math.Sin(lat * degree)}
}

// Degrees undoes At.
func (p Point) Degrees() (lon, lat float64) {
	tidy := func(radians float64) float64 { return math.Round(radians/degree*1e12) / 1e12 } // gives back the user's own digits
	return tidy(math.Atan2(p.Y, p.X)), tidy(math.Atan2(p.Z, math.Hypot(p.X, p.Y)))
}

func norm(x, y, z float64) float64 { return math.Sqrt(x*x + y*y + z*z) }

// Distance uses the chords to q and to its antipode, which keeps its digits at every range.
func Distance(p, q Point) float64 {
	return 2 * Radius * math.Atan2(norm(p.X-q.X, p.Y-q.Y, p.Z-q.Z), norm(p.X+q.X, p.Y+q.Y, p.Z+q.Z))
}

// Along is the point at a distance from p, on the way to q.
func Along(p, q Point, distance float64) Point {
	dot := p.X*(q.X-p.X) + p.Y*(q.Y-p.Y) + p.Z*(q.Z-p.Z)
	x, y, z := q.X-p.X-dot*p.X, q.Y-p.Y-dot*p.Y, q.Z-p.Z-dot*p.Z // the heading
	if dot < -1 && norm(x, y, z) < 1e-9 {                        // to the antipode, any will do
		x, y, z = -p.Y, p.X, 0
		if norm(x, y, z) < 0.5 {
			x, y, z = 0, -p.Z, p.Y
		}
	}
	sin, cos := math.Sincos(distance / Radius)
	if size := norm(x, y, z); size > 0 {
		sin /= size
	}
	return Point{cos*p.X + sin*x, cos*p.Y + sin*y, cos*p.Z + sin*z}
}
