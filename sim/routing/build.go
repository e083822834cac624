package routing

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/internal/input/config"
)

// build makes the instance from what has been read or generated.
func (l *loader) build(d *data) (*Instance, error) {
	in := l.settings
	values := func(name string) []float64 {
		v, _ := l.types.Values(name, d.columns[name]) // it is called only for columns that have a default
		return v
	}
	in.types, in.penalty, in.prize = l.types.Types(nil), values("penalty"), values("prize")
	floats.Scale(l.scale, in.penalty)
	if d.timed || l.types.Given("release") {
		in.types.Release = values("release")
		if d.start != nil {
			floats.AddConst(-d.start(floats.Min(in.types.Release)), in.types.Release)
		}
	}
	if d.network != nil {
		origin, err := l.originVertex(d.network)
		if err != nil {
			return nil, err
		}
		return &in, d.network.settle(&in, origin, d.sites)
	}
	origin := d.origin
	if l.origin != nil {
		origin = nil
		for _, n := range l.origin {
			v, ok := n.Number()
			origin = append(origin, v)
			if !ok || len(origin) > 2 {
				return nil, l.section.Errorf("origin", "must be a number, [x, y] or [lat, lon]")
			}
			if !config.Finite.Takes(v) {
				return nil, l.section.Errorf("origin", "each coordinate must be %s", config.Finite.WantsInstead(v))
			}
		}
	}
	if l.types.Given("lat") && !l.types.Given("x") {
		return &in, l.placeOnGlobe(&in, origin)
	}
	xs, err := l.types.Values("x", d.columns["x"])
	if err != nil {
		return nil, err
	}
	ys, flat := values("y"), l.types.Given("y") || d.columns["y"] != nil
	if len(origin) == 1 && flat && origin[0] != 0 {
		return nil, l.section.Errorf("origin", "must be [x, y], since the requests lie in the plane")
	}
	origin = append(slices.Clip(origin), 0, 0)
	in.space, in.origin, in.shape = plane{}, place{x: origin[0], y: origin[1]}, halfLine
	in.places = make([]place, len(xs))
	for i := range xs {
		in.places[i] = place{x: xs[i], y: ys[i]}
	}
	switch {
	case floats.Min(ys) != in.origin.y || floats.Max(ys) != in.origin.y:
		in.shape = inPlane
	case d.signed || floats.Min(xs) < in.origin.x:
		in.shape = line
	}
	return &in, nil
}

func (l *loader) placeOnGlobe(in *Instance, origin []float64) error {
	if len(origin) != 2 || !latitude.Holds(origin[0]) || !longitude.Holds(origin[1]) {
		return l.section.Errorf("origin", "with lat and lon, it must be given as [lat, lon], in degrees")
	}
	lats, err := l.types.Values("lat", nil)
	lons, lonErr := l.types.Values("lon", nil)
	if err = cmp.Or(err, lonErr); err != nil {
		return err
	}
	if !l.section.Has("speed") {
		l.env.Note("instance.speed is not given, so servers move at 1 km/h")
	}
	in.space, in.shape, in.origin = globe{}, onSphere, onGlobe(origin[0], origin[1])
	in.speed /= 3600 // times are seconds
	zeros := 0
	for i := range lats {
		in.places = append(in.places, onGlobe(lats[i], lons[i]))
		if lats[i] == 0 && lons[i] == 0 {
			zeros++
		}
	}
	if far := in.space.distance(in.origin, onGlobe(0, 0)); zeros > 0 && far > 0 {
		l.env.Note(fmt.Sprintf("%d requests lie at latitude 0 and longitude 0, %.0f km from the origin; logs often write that for an unknown place", zeros, far))
	}
	return nil
}
