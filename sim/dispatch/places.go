package dispatch

import (
	"fmt"
	"math"

	"github.com/hindsight/hindsight/sim/online"
)

func degrees(limit float64) online.Rule {
	return online.Rule{Wants: fmt.Sprintf("degrees from -%v to %v", limit, limit), Holds: func(v float64) bool { return math.Abs(v) <= limit }}
}

var latitude, longitude = degrees(90), degrees(180)

// placeColumns are the columns in which a table may give a place.
type placeColumns struct{ junction, x, y, lat, lon string }

func columnsOf(end string) placeColumns {
	return placeColumns{end, end + "_x", end + "_y", end + "_lat", end + "_lon"}
}

func (c placeColumns) all() []string { return []string{c.junction, c.x, c.y, c.lat, c.lon} }

// surface tells which coordinates a table has. If it has both kinds, the wanted one counts.
func (c placeColumns) surface(rows *online.Rows, wanted surface) (surface, error) {
	inPlane, onGlobe := rows.Has(c.x) || rows.Has(c.y), rows.Has(c.lat) || rows.Has(c.lon)
	found, needed := noSurface, []string(nil)
	switch {
	case onGlobe && (!inPlane || wanted != plane):
		found, needed = globe, []string{c.lat, c.lon}
	case inPlane:
		found, needed = plane, []string{c.x, c.y}
	}
	for _, column := range needed {
		if !rows.Has(column) {
			return found, rows.Missing(column)
		}
	}
	return found, nil
}

// coordinates reads the place of the row in hand.
func (c placeColumns) coordinates(rows *online.Rows, s surface) Place {
	if s == globe {
		return s.at(rows.Number(c.lon, longitude), rows.Number(c.lat, latitude))
	}
	return s.at(rows.Number(c.x, online.Rule{}), rows.Number(c.y, online.Rule{}))
}

// placeReader gives the function that reads a place from the row in hand. A junction's name goes
// before coordinates. Without a map, the first table to be read says what the surface is.
func (m *atlas) placeReader(rows *online.Rows, c placeColumns) (func() Place, error) {
	if m.junctions != nil && rows.Has(c.junction) {
		return func() Place { return m.readJunction(rows, c.junction) }, nil
	}
	found, err := c.surface(rows, m.surface)
	if m.junctions == nil && m.surface == noSurface {
		m.surface = found
	}
	switch {
	case err != nil:
		return nil, err
	case found == noSurface && m.junctions != nil:
		return nil, fmt.Errorf("%w; or give %s and %s, or %s and %s", rows.Missing(c.junction), c.lat, c.lon, c.x, c.y)
	case found == noSurface:
		return nil, c.unplaced(rows)
	case m.surface == noSurface:
		return nil, fmt.Errorf("%w; coordinates will do only if instance.junctions gives those of the roads", rows.Missing(c.junction))
	case found != m.surface && m.surface == globe:
		return nil, fmt.Errorf("%w; the other places are in latitude and longitude", rows.Missing(c.lat))
	case found != m.surface:
		return nil, fmt.Errorf("%w; the other places are in x and y", rows.Missing(c.x))
	}
	return func() Place { return m.readCoordinates(rows, c) }, nil
}

// unplaced is the error for a table with no coordinates, in a scenario with no map.
func (c placeColumns) unplaced(rows *online.Rows) error {
	if rows.Has(c.junction) {
		return fmt.Errorf("the column %s names places, but nothing says where they lie: give instance.roads with the times between them, "+
			"or instance.junctions with their coordinates; else %w", c.junction, rows.Missing(c.lat))
	}
	return fmt.Errorf("%w; or give %s and %s, or name junctions in %s and give instance.roads", rows.Missing(c.lat), c.x, c.y, c.junction)
}

func (m *atlas) readJunction(rows *online.Rows, column string) Place {
	name := rows.Text(column)
	junction, known := m.numbers[name]
	switch {
	case !known:
		rows.Fail(column, "the map has no junction %.60q; its first is %.60q", name, m.names[0])
	case junction == noJunction:
		rows.Fail(column, "junction %.60q was dropped, since it lies outside the largest part of the map in which each junction can reach every other", name)
	default:
		return m.junctions[junction]
	}
	return m.junctions[0]
}

func (m *atlas) readCoordinates(rows *online.Rows, c placeColumns) Place {
	p := c.coordinates(rows, m.surface)
	column, unit, perUnit := c.x, "", 1.0
	if m.surface == globe {
		column, unit, perUnit = c.lat, " m", 1000
	}
	if m.junctions == nil {
		m.doubtZero(rows, column, p)
		return p
	}
	nearest := m.snap(p)
	distance := perUnit * m.surface.distance(&p, &nearest)
	if distance > m.mostSnap {
		rows.Fail(column, "the place lies too far from the map: %.6g%s from the nearest junction, %.60q, where instance.max_snap is %.6g%s",
			distance, unit, m.name(nearest), m.mostSnap, unit)
		return nearest
	}
	m.snapped++
	m.farthestSnap = max(m.farthestSnap, distance)
	return nearest
}

// doubtZero deals with a place at latitude 0 and longitude 0, which in a log mostly stands for an unknown one.
func (m *atlas) doubtZero(rows *online.Rows, column string, p Place) {
	switch {
	case m.surface != globe || p != globe.at(0, 0) || rows.Failed():
	case rows.SkipsBadRows():
		rows.Fail(column, "the place is at latitude 0 and longitude 0, which logs write for an unknown one")
	default:
		m.atZero++
	}
}
