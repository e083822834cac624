package routing

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

func isTSPLIB(head [][]byte) bool {
	return slices.ContainsFunc(head, func(line []byte) bool {
		key, _, found := bytes.Cut(line, []byte(":"))
		key = bytes.TrimSpace(key)
		return found && (string(key) == "DIMENSION" || string(key) == "EDGE_WEIGHT_TYPE")
	})
}

type point = [3]float64

func nint(v float64) float64 { return math.Floor(v + 0.5) }

func euclid(a, b point) float64 {
	x, y, z := gaps(a, b)
	return math.Sqrt(x*x + y*y + z*z)
}

func gaps(a, b point) (x, y, z float64) {
	return math.Abs(a[0] - b[0]), math.Abs(a[1] - b[1]), math.Abs(a[2] - b[2])
}

func rounded(a, b point) float64   { return nint(euclid(a, b)) }
func manhattan(a, b point) float64 { x, y, z := gaps(a, b); return nint(x + y + z) }
func maximum(a, b point) float64   { x, y, z := gaps(a, b); return nint(max(x, y, z)) }

// crystal is the time to turn a diffractometer whose three motors have these speeds.
func crystal(speeds point) func(a, b point) float64 {
	return func(a, b point) float64 {
		x, y, z := gaps(a, b)
		return nint(100 * max(min(x, math.Abs(x-360))/speeds[0], y/speeds[1], z/speeds[2]))
	}
}

// geographic reads DDD.MM, with the format's own π and radius.
func geographic(a, b point) float64 {
	radians := func(v float64) float64 { return 3.141592 * (math.Trunc(v) + 5*(v-math.Trunc(v))/3) / 180 }
	q1 := math.Cos(radians(a[1]) - radians(b[1]))
	q2, q3 := math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
	return math.Trunc(6378.388*math.Acos(max(-1, min(1, ((1+q1)*q2-(1-q1)*q3)/2))) + 1)
}

// weightTypes are TSPLIB's (Reinelt 1991), each with its number of coordinates.
// Vehicle routing files add FLOOR_2D and EXACT_2D.
var weightTypes = map[string]struct {
	dimensions int
	distance   func(a, b point) float64
}{
	"EUC_2D": {2, rounded}, "EUC_3D": {3, rounded}, "MAN_2D": {2, manhattan}, "MAN_3D": {3, manhattan},
	"MAX_2D": {2, maximum}, "MAX_3D": {3, maximum}, "GEO": {2, geographic}, "EXPLICIT": {},
	"XRAY1": {3, crystal(point{1, 1, 1})}, "XRAY2": {3, crystal(point{1.25, 1.5, 1.15})},
	"EXACT_2D": {2, euclid},
	"FLOOR_2D": {2, func(a, b point) float64 { return math.Floor(euclid(a, b)) }},
	"CEIL_2D":  {2, func(a, b point) float64 { return math.Ceil(euclid(a, b)) }},
	"ATT":      {2, func(a, b point) float64 { x, y, _ := gaps(a, b); return math.Ceil(math.Sqrt((x*x + y*y) / 10)) }},
}

// layouts say which cells (i, j) of a matrix are listed, row after row. One that goes by
// columns lists the same numbers as its mirror image does by rows.
var layouts = map[string]func(i, j int) bool{
	"FULL_MATRIX": func(_, _ int) bool { return true },
	"UPPER_ROW":   func(i, j int) bool { return j > i }, "LOWER_COL": func(i, j int) bool { return j > i },
	"LOWER_ROW": func(i, j int) bool { return j < i }, "UPPER_COL": func(i, j int) bool { return j < i },
	"UPPER_DIAG_ROW": func(i, j int) bool { return j >= i }, "LOWER_DIAG_COL": func(i, j int) bool { return j >= i },
	"LOWER_DIAG_ROW": func(i, j int) bool { return j <= i }, "UPPER_DIAG_COL": func(i, j int) bool { return j <= i },
}

// A tsplib file is its keys, and the lines of numbers in each of its sections.
type tsplib struct {
	file     string
	n        int
	keys     map[string]string
	sections map[string][]numbers
	unused   []string // the sections that nothing has taken, in the file's order
}

// parsedSections are those that may be used. The others need not hold numbers.
var parsedSections = []string{
	"NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "EDGE_DATA_SECTION",
	"DEPOT_SECTION", "DEMAND_SECTION", "TIME_WINDOW_SECTION", "RELEASE_TIME_SECTION", "PICKUP_AND_DELIVERY_SECTION",
}

// bareHeading matches the heading of a section that some collection has added, such as RELEASE_DATES.
var bareHeading = regexp.MustCompile(`^[A-Z][A-Z_]{3,}$`)

type numbers struct {
	line   int
	values []float64
}

func parseNumbers(lines *table.Lines, fields []string) (numbers, error) {
	row := numbers{line: lines.Number()}
	for _, field := range fields {
		v, ok := config.ParseFloat(field)
		if !ok || math.IsInf(v, 0) {
			return row, lines.Errorf("%.40q is not a finite number: 0, or from 1e-100 to 1e100 in size", field)
		}
		if !config.Finite.Takes(v) {
			return row, lines.Errorf("%.40q must be %s", field, config.Finite.WantsInstead(v))
		}
		row.values = append(row.values, v)
	}
	return row, nil
}

func scanTSPLIB(spec *table.Spec) (*tsplib, error) {
	lines, err := table.OpenLines(spec)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	t, section := &tsplib{file: spec.Name, keys: map[string]string{}, sections: map[string][]numbers{}}, ""
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		key, value, isKey := strings.Cut(string(line), ":")
		key = strings.TrimSpace(key)
		switch {
		case key == "" || key == "EOF":
		case strings.HasSuffix(key, "_SECTION"), !isKey && key[0] >= 'A' && bareHeading.MatchString(key):
			section = key
			if !slices.Contains(t.unused, section) {
				t.unused = append(t.unused, section)
			}
		case isKey:
			t.keys[key], section = append(strings.Fields(value), "")[0], ""
			if err := checkType(t.keys["TYPE"]); err != nil {
				return nil, lines.Errorf("%w", err)
			}
		case section == "":
			return nil, lines.Errorf("%.40q is neither KEY: VALUE nor in a section", key)
		case slices.Contains(parsedSections, section):
			row, err := parseNumbers(lines, strings.Fields(key))
			if err != nil {
				return nil, err
			}
			t.sections[section] = append(t.sections[section], row)
		}
	}
	return t, lines.Err()
}

func readTSPLIB(spec *table.Spec) (*atlas, error) {
	t, err := scanTSPLIB(spec)
	if err != nil {
		return nil, err
	}
	t.n, err = strconv.Atoi(t.keys["DIMENSION"])
	if err != nil || t.n < 2 || t.n > table.MaxNames {
		return nil, fmt.Errorf("%s: DIMENSION must be a whole number from 2 to %d, not %.40q", t.file, table.MaxNames, t.keys["DIMENSION"])
	}
	weights, ok := weightTypes[t.keys["EDGE_WEIGHT_TYPE"]]
	if !ok {
		return nil, fmt.Errorf("%s: %w", t.file, config.Unknown("EDGE_WEIGHT_TYPE", t.keys["EDGE_WEIGHT_TYPE"], slices.Sorted(maps.Keys(weightTypes))))
	}
	a := &atlas{file: t.file}
	var points []point
	if weights.distance == nil {
		a.distance, err = t.explicit()
	} else {
		points, err = t.points("NODE_COORD_SECTION", weights.dimensions)
		a.distance = func(u, v int) float64 { return weights.distance(points[u], points[v]) }
	}
	drawn := points
	if err == nil && t.sections["DISPLAY_DATA_SECTION"] != nil {
		drawn, err = t.points("DISPLAY_DATA_SECTION", 2)
	}
	if err != nil {
		return nil, err
	}
	for _, p := range drawn {
		a.drawn = append(a.drawn, [2]float64{p[0], p[1]})
	}
	if t.sections["EDGE_DATA_SECTION"] != nil {
		a.roads, err = t.roads(a.distance)
		if err != nil {
			return nil, err
		}
	}
	if t.hasVehicles() {
		if err := t.readVehicleSections(spec, a); err != nil {
			return nil, err
		}
	}
	a.names.AddNumbers(1, t.n)
	t.noteUnused(spec)
	t.describe(spec, a)
	return a, nil
}

// byCity gives the lines of a section that has one for each city, in the cities' order.
func (t *tsplib) byCity(section string, width int) ([]numbers, error) {
	rows := t.take(section)
	if len(rows) != t.n {
		return nil, fmt.Errorf("%s: %s has %d cities, but DIMENSION is %d", t.file, section, len(rows), t.n)
	}
	ordered := make([]numbers, t.n)
	for _, row := range rows {
		city, ok := t.city(row.values[0])
		if !ok || len(row.values) != 1+width || ordered[city].values != nil {
			return nil, fmt.Errorf("%s:%d: a line of %s must hold a new city from 1 to %d, and %d numbers", t.file, row.line, section, t.n, width)
		}
		ordered[city] = row
	}
	return ordered, nil
}

func (t *tsplib) points(section string, dimensions int) ([]point, error) {
	rows, err := t.byCity(section, dimensions)
	points := make([]point, len(rows))
	for city, row := range rows {
		copy(points[city][:], row.values[1:])
	}
	return points, err
}

func (t *tsplib) explicit() (func(a, b int) float64, error) {
	format := t.keys["EDGE_WEIGHT_FORMAT"]
	listed, ok := layouts[format]
	if !ok {
		return nil, fmt.Errorf("%s: %w", t.file, config.Unknown("EDGE_WEIGHT_FORMAT", format, slices.Sorted(maps.Keys(layouts))))
	}
	var values []float64
	for _, row := range t.take("EDGE_WEIGHT_SECTION") {
		values = append(values, row.values...)
		if slices.Min(row.values) < 0 {
			return nil, fmt.Errorf("%s:%d: a distance must be 0 or more, not %v", t.file, row.line, slices.Min(row.values))
		}
	}
	n, want := t.n, t.n*(t.n-1)/2
	if format == "FULL_MATRIX" {
		want = n * n
	} else if listed(0, 0) {
		want += n
	}
	if len(values) != want {
		return nil, fmt.Errorf("%s: EDGE_WEIGHT_SECTION has %d numbers, but a square matrix of %d cities as %s has %d", t.file, len(values), n, format, want)
	}
	d := make([]float64, n*n)
	for cell := range d {
		if i, j := cell/n, cell%n; listed(i, j) {
			if format == "FULL_MATRIX" && j < i && d[cell] != values[0] {
				return nil, fmt.Errorf("%s: the matrix must be symmetric, but from city %d to %d is %v, and back is %v", t.file, i+1, j+1, values[0], d[cell])
			}
			d[cell], d[j*n+i], values = values[0], values[0], values[1:]
		}
	}
	return func(a, b int) float64 { return d[a*n+b] }, nil
}
