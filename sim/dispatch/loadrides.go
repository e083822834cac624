package dispatch

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/sim/online"
)

var pickupColumns, dropoffColumns = columnsOf("pickup"), columnsOf("dropoff")

var ridesSchema = online.Schema{
	Optional: slices.Concat([]string{"release", "end", "fare", "patience", "type", "count", "rate", "group"}, pickupColumns.all(), dropoffColumns.all()),
	Times:    []string{"release", "end"},
}

// A rideReader reads the table of rides, in which each row is a type.
type rideReader struct {
	*loader
	navigator
	rows            *online.Rows
	instance        *Instance
	pickup, dropoff func() Place
	named           map[string]bool
}

func (l *loader) readRides(in *Instance, m *atlas) error {
	rows, err := l.rides.Open(ridesSchema)
	if err != nil {
		return err
	}
	defer rows.Close()
	r := &rideReader{loader: l, rows: rows, instance: in, named: map[string]bool{}}
	if err := r.checkColumns(m); err != nil {
		return err
	}
	if m.network == nil {
		l.setStraightPace(m)
	}
	r.navigator = m.newNavigator()
	for rows.Next() {
		r.readType()
		r.readTrip()
	}
	if err := rows.Err(); err != nil {
		return err
	}
	if m.atZero > 0 {
		l.rides.Note("%d places lie at latitude 0 and longitude 0; logs often write that for an unknown place, and skip_bad_rows = true skips such rides", m.atZero)
	}
	r.startClock()
	return nil
}

func (r *rideReader) checkColumns(m *atlas) (err error) {
	r.pickup, err = m.placeReader(r.rows, pickupColumns)
	if err != nil {
		return err
	}
	r.dropoff, err = m.placeReader(r.rows, dropoffColumns)
	if err != nil {
		return err
	}
	if math.IsNaN(r.patience) && !r.rows.Has("patience") {
		return fmt.Errorf("%w; or say how long every rider waits, as in instance.patience = 300", r.rows.Missing("patience"))
	}
	for _, column := range []string{"fare", "patience"} {
		if r.keys.Has(column) && r.rows.Has(column) {
			r.in.Note("instance.%s stands in place of the table's column", column)
		}
	}
	r.instance.logged = r.rows.Has("end")
	if !r.rows.Has("release") {
		return r.rows.Missing("release")
	}
	if r.instance.logged && r.boarding > 0 {
		r.in.Note("instance.boarding adds nothing, since a ride's logged end fixes how long it takes")
		r.instance.boarding = 0
	}
	return nil
}

// readType reads what the arrival processes need of a row.
func (r *rideReader) readType() {
	rows, types := r.rows, &r.instance.types
	name := strconv.Itoa(rows.Index())
	if rows.Has("type") {
		name = rows.Text("type")
		if r.named[name] {
			rows.Fail("type", `type %.60q has a second row; each row needs a type of its own, or ignore the column with columns = { type = "" }`, name)
		}
		r.named[name] = true
	}
	types.Names = append(types.Names, name)
	types.Release = append(types.Release, rows.Time("release"))
	if rows.Has("count") {
		types.Count = append(types.Count, rows.Number("count", online.Whole))
	}
	if rows.Has("rate") {
		types.Rate = append(types.Rate, rows.Number("rate", online.NonNegative))
	}
	if rows.Has("group") {
		group := ""
		if !rows.Empty("group") {
			group = rows.Text("group")
		}
		types.Group = append(types.Group, group)
	}
}

func (r *rideReader) readTrip() {
	rows, in := r.rows, r.instance
	t := trip{pickup: r.pickup(), dropoff: r.dropoff(), fare: orElse(r.fare, 1), patience: r.patience}
	if math.IsNaN(r.fare) && rows.Has("fare") {
		t.fare = rows.Number("fare", online.NonNegative)
	}
	if math.IsNaN(r.patience) {
		t.patience = rows.Number("patience", online.NonNegative)
	}
	switch {
	case rows.Failed():
	case in.logged:
		t.duration = r.loggedTime()
	default:
		t.duration = in.boarding + r.drivingTime(&t)
	}
	in.trips = append(in.trips, t)
}

func (r *rideReader) loggedTime() float64 {
	releases := r.instance.types.Release
	time := difference(r.rows.Time("end"), releases[len(releases)-1])
	if time < 0 {
		r.rows.Fail("end", "the ride ends before its release")
	} else if time == 0 {
		r.rows.Fail("end", "the ride takes no time, since it ends at its release")
	}
	return time
}

func (r *rideReader) drivingTime(t *trip) float64 {
	time := r.time(&t.pickup, &t.dropoff)
	switch {
	case time > 0:
	case t.pickup != t.dropoff:
		r.rows.Fail("", "the ride takes no time, since the roads from junction %.60q to %.60q take none", r.name(t.pickup), r.name(t.dropoff))
	case t.pickup.junction != noJunction:
		r.rows.Fail("", "the ride takes no time, since both of its ends are at junction %.60q", r.name(t.pickup))
	default:
		r.rows.Fail("", "the ride takes no time, since it ends where it starts")
	}
	return time
}

// startClock counts the releases from the start of the run.
func (r *rideReader) startClock() {
	releases := r.instance.types.Release
	start := r.rows.Start(slices.Min(releases))
	for i := range releases {
		releases[i] = difference(releases[i], start)
	}
}

// difference subtracts numbers as the decimals that they were written as. In binary, 1000.3 − 1000
// would keep the rounding of 1000.3, which is too coarse for 0.3, and so could break a tie.
func difference(a, b float64) float64 {
	if b == 0 || a == math.Trunc(a) && b == math.Trunc(b) {
		return a - b
	}
	decimal := func(v float64) *big.Rat {
		r, _ := new(big.Rat).SetString(strconv.FormatFloat(v, 'g', -1, 64))
		return r
	}
	d, _ := new(big.Rat).Sub(decimal(a), decimal(b)).Float64()
	return d
}
