package dispatch

import (
	"fmt"
	"math"
	"slices"

	"github.com/hindsight/hindsight/sim/online"
)

var (
	startColumns  = columnsOf("start")
	plainColumns  = placeColumns{"start", "x", "y", "lat", "lon"}
	numberOfSeats = online.Rule{
		Wants: fmt.Sprint("a whole number from 1 to ", mostSeats),
		Holds: func(v float64) bool { return v >= 1 && v <= mostSeats && v == math.Trunc(v) },
	}
)

// readVehicles reads the table of vehicles, if there is one.
func (l *loader) readVehicles(in *Instance, m *atlas) error {
	if l.vehicles == nil {
		l.startAtPickups(in, max(l.fleetSize, 1))
		return nil
	}
	prefixed := startColumns.all()[1:]
	rows, err := l.vehicles.Open(online.Schema{Optional: slices.Concat(plainColumns.all(), prefixed, []string{"seats"})})
	if err != nil {
		return err
	}
	defer rows.Close()
	columns := plainColumns
	if slices.ContainsFunc(prefixed, rows.Has) {
		columns = startColumns
	}
	readStart, err := m.placeReader(rows, columns)
	if err != nil {
		return err
	}
	if rows.Has("seats") && l.keys.Has("seats") {
		l.in.Note("instance.seats stands in place of the table's column")
	}
	for rows.Next() {
		seats := l.seats
		if rows.Has("seats") && !l.keys.Has("seats") {
			seats = int(rows.Number("seats", numberOfSeats))
		}
		in.starts = append(in.starts, readStart())
		in.seats = append(in.seats, seats)
		if len(in.starts) > mostVehicles {
			return l.keys.Errorf("vehicles", "the table has more than the limit of %d", mostVehicles)
		}
	}
	return rows.Err()
}

// startAtPickups starts vehicle k at the pickup of row k, wrapping round.
func (l *loader) startAtPickups(in *Instance, vehicles int) {
	for k := range vehicles {
		in.starts = append(in.starts, in.trips[k%len(in.trips)].pickup)
		in.seats = append(in.seats, l.seats)
	}
}
