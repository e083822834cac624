package routing

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/table"
)

// refusedTypes are the TYPEs of TSPLIB whose files give no symmetric distances.
var refusedTypes = map[string]string{
	"ATSP": "its distances differ by direction", "ACVRP": "its distances differ by direction",
	"SOP": "its matrix holds an order among the cities", "HCP": "it has no distances", "TOUR": "it is a solution, not an instance",
}

// checkType accepts the TSP, and the vehicle routing problems of CVRPLIB and its kin.
func checkType(typ string) error {
	if cause, refused := refusedTypes[typ]; refused {
		return fmt.Errorf("TYPE %s cannot be read, since %s; routing takes symmetric TSP, CVRP and VRPTW files", typ, cause)
	}
	if typ != "" && typ != "TSP" && !isVehicleType(typ) {
		return fmt.Errorf("TYPE %.40q cannot be read; routing takes symmetric TSP, CVRP and VRPTW files", typ)
	}
	return nil
}

func isVehicleType(typ string) bool {
	return strings.Contains(typ, "VRP") || typ == "TSPTW" || typ == "PDPTW"
}

// hasVehicles reports whether the file is one of vehicle routing, with a depot and perhaps time windows.
func (t *tsplib) hasVehicles() bool {
	if typ := t.keys["TYPE"]; typ != "" {
		return isVehicleType(typ)
	}
	return t.sections["DEMAND_SECTION"] != nil || t.sections["TIME_WINDOW_SECTION"] != nil
}

// take gives a section's lines, and marks it as used.
func (t *tsplib) take(section string) []numbers {
	t.unused = slices.DeleteFunc(t.unused, func(name string) bool { return name == section })
	return t.sections[section]
}

// city gives the index of the city that a number names, if there is one.
func (t *tsplib) city(number float64) (int, bool) {
	return int(number) - 1, number >= 1 && number <= float64(t.n) && number == math.Trunc(number)
}

// depots reads DEPOT_SECTION. Without it, the depot is city 1.
func (t *tsplib) depots() ([]int, error) {
	var depots []int
	for _, row := range t.take("DEPOT_SECTION") {
		values := slices.DeleteFunc(row.values, func(v float64) bool { return v == -1 })
		if len(values) == 0 {
			continue
		}
		depot, ok := t.city(values[0])
		if !ok || len(values) > 1 {
			return nil, fmt.Errorf("%s:%d: a line of DEPOT_SECTION must hold one city from 1 to %d, or -1", t.file, row.line, t.n)
		}
		depots = append(depots, depot)
	}
	if depots == nil {
		return []int{0}, nil
	}
	return depots, nil
}

// releases gives each city the later of its ready time and its release time, or nil if the file has neither.
func (t *tsplib) releases() ([]float64, error) {
	var releases []float64
	for _, s := range []struct {
		name        string
		width, time int // the numbers after the city, and the time's place among them
	}{{"TIME_WINDOW_SECTION", 2, 0}, {"RELEASE_TIME_SECTION", 1, 0}, {"PICKUP_AND_DELIVERY_SECTION", 6, 1}} {
		if t.sections[s.name] == nil {
			continue
		}
		rows, err := t.byCity(s.name, s.width)
		if err != nil {
			return nil, err
		}
		if releases == nil {
			releases = make([]float64, t.n)
		}
		for city, row := range rows {
			time := row.values[1+s.time]
			if time < 0 {
				return nil, fmt.Errorf("%s:%d: the ready time must be 0 or more, not %v", t.file, row.line, time)
			}
			releases[city] = max(releases[city], time)
		}
	}
	return releases, nil
}

// readVehicleSections gives the atlas its depots and releases.
func (t *tsplib) readVehicleSections(spec *table.Spec, a *atlas) (err error) {
	a.depots, err = t.depots()
	if err != nil {
		return err
	}
	a.releases, err = t.releases()
	if err != nil {
		return err
	}
	spec.Notef(vehicleRoutingNote)
	t.take("DEMAND_SECTION") // the note tells of these two
	t.take("SERVICE_TIME_SECTION")
	if t.sections["PICKUP_AND_DELIVERY_SECTION"] != nil {
		spec.Notef("of PICKUP_AND_DELIVERY_SECTION only the ready times are read: each pickup and each delivery is a request of its own")
	}
	if len(a.depots) > 1 {
		spec.Notef("of its %d depots the first, city %d, is the default origin, and none is a request", len(a.depots), a.depots[0]+1)
	}
	return nil
}

// roads reads EDGE_DATA_SECTION, which lists the edges of a graph that is not complete. An
// EDGE_LIST has pairs of cities. An ADJ_LIST has a city, its neighbours and -1, again and again.
func (t *tsplib) roads(distance func(a, b int) float64) ([][]road, error) {
	roads := make([][]road, t.n)
	format := t.keys["EDGE_DATA_FORMAT"]
	if format != "EDGE_LIST" && format != "ADJ_LIST" {
		return nil, fmt.Errorf("%s: EDGE_DATA_SECTION needs an EDGE_DATA_FORMAT of EDGE_LIST or ADJ_LIST, not %.40q", t.file, format)
	}
	const none = -1
	from := none
	for _, row := range t.take("EDGE_DATA_SECTION") {
		for _, number := range row.values {
			to, ok := t.city(number)
			switch {
			case number == -1:
				from = none
			case !ok:
				return nil, fmt.Errorf("%s:%d: %v is no city from 1 to %d", t.file, row.line, number, t.n)
			case from == none:
				from = to
			default:
				length := distance(from, to)
				roads[from] = append(roads[from], road{int32(to), length})
				roads[to] = append(roads[to], road{int32(from), length})
				if format == "EDGE_LIST" {
					from = none
				}
			}
		}
	}
	return roads, nil
}

// noteUnused tells of each section that was skipped, and of the keys that would change the answer.
func (t *tsplib) noteUnused(spec *table.Spec) {
	for _, section := range t.unused {
		if section == "FIXED_EDGES_SECTION" {
			spec.Notef("its fixed edges are ignored (FIXED_EDGES_SECTION)")
		} else {
			spec.Notef("its %.60s is ignored", section)
		}
	}
	for _, key := range []string{"DISTANCE", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION", "SCALE"} {
		if t.keys[key] != "" {
			spec.Notef("its %s is ignored", key)
		}
	}
}

// describe tells `simulate check` how the file was understood.
func (t *tsplib) describe(spec *table.Spec, a *atlas) {
	format := "TSPLIB"
	facts := []string{
		fmt.Sprintf("%d cities, with distances of type %s", t.n, t.keys["EDGE_WEIGHT_TYPE"]),
		fmt.Sprintf("the distance between cities 1 and 2 is %v", a.distance(0, 1)),
	}
	if a.depots != nil {
		format = "CVRPLIB"
		facts = append(facts, fmt.Sprintf("the depot is city %d", a.depots[0]+1))
	}
	if a.releases != nil {
		facts = append(facts, "the ready time is the release", describeReleases(a.releases))
	}
	if a.roads != nil {
		facts = append(facts, "servers keep to the edges of EDGE_DATA_SECTION")
	}
	if len(t.unused) > 0 {
		facts = append(facts, "ignored: "+strings.Join(t.unused, ", "))
	}
	spec.Describe(format, facts...)
}
