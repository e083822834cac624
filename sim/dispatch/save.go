package dispatch

import (
	"errors"
	"slices"

	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// save writes the tables and keys that load reads.
func (in *Instance) save(out *online.Output) error {
	if in.surface != plane || in.logged { // families make no other instance
		return errors.New("only rides in the plane, without logged times, can be written exactly")
	}
	in.saveMap(out)
	builtin.SaveTypes(out, "rides", &in.types, slices.Concat(
		in.savedPlaces(pickupColumns, func(typ int) Place { return in.trips[typ].pickup }),
		in.savedPlaces(dropoffColumns, func(typ int) Place { return in.trips[typ].dropoff }),
		[]builtin.Column{
			{Name: "fare", Cell: func(typ int) any { return in.trips[typ].fare }},
			{Name: "patience", Cell: func(typ int) any { return in.trips[typ].patience }},
		},
	)...)
	starts := in.savedPlaces(startColumns, func(vehicle int) Place { return in.starts[vehicle] })
	builtin.SaveTable(out, "vehicles", len(in.starts), append(starts, builtin.ColumnOf("seats", in.seats))...)
	out.Key("time_scale", in.pace) // it stands for the speed too
	out.Key("boarding", in.boarding)
	out.Key("detour", in.detour)
	out.Key("least_fleet", in.leastFleet)
	return nil
}

func (g *geography) saveMap(out *online.Output) {
	if g.junctions != nil {
		addJunction := out.Table("junctions", "junction", "x", "y")
		for i, p := range g.junctions {
			addJunction(g.names[i], p.x, p.y)
		}
	}
	if g.roads != nil {
		addRoad := out.Table("roads", "from", "to", "time")
		for _, road := range g.roads {
			addRoad(g.names[road.From], g.names[road.To], road.Time)
		}
	}
}

// savedPlaces gives places by their junctions if the map has some, and otherwise by x and y.
func (g *geography) savedPlaces(c placeColumns, place func(row int) Place) []builtin.Column {
	if g.junctions != nil {
		return []builtin.Column{{Name: c.junction, Cell: func(row int) any { return g.name(place(row)) }}}
	}
	return []builtin.Column{
		{Name: c.x, Cell: func(row int) any { return place(row).x }},
		{Name: c.y, Cell: func(row int) any { return place(row).y }},
	}
}
