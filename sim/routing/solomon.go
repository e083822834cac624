package routing

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// vehicleRoutingNote goes with each file that was written for vehicles with loads and time windows.
const vehicleRoutingNote = "demands, due dates, service times and the number of vehicles play no part in this problem"

// A customerList is a format with a line for each customer. The line starts with the customer's
// number, x, y, demand and ready time.
type customerList struct {
	name  string
	above int // the lines above the depot
	width int // the numbers on a line
}

const solomonWidth, liLimWidth = 7, 9

// findCustomerList tells Solomon's format (1987), which Gehring and Homberger's files share, and
// Li and Lim's (2001). It gives nil for any other file.
func findCustomerList(spec *table.Spec, head [][]byte) *customerList {
	mapped := len(spec.Columns) > 0 // then the user takes the file for a table
	for i, line := range head {
		line = bytes.ToUpper(line)
		has := func(word string) bool { return bytes.Contains(line, []byte(word)) }
		loosely := !mapped && has("CUST") && has("COORD") && has("DEMAND") && has("DUE")
		if (has("XCOORD.") || loosely) && has("READY") && !bytes.ContainsAny(line, ",;|") {
			return &customerList{"Solomon", i + 1, solomonWidth}
		}
	}
	// Li and Lim's files have no header: the vehicles, their capacity and their speed, and then the depot, as 0.
	at := slices.IndexFunc(head, func(line []byte) bool { return len(bytes.TrimSpace(line)) > 0 })
	if mapped || at < 0 || at+1 == len(head) {
		return nil
	}
	fleet, depot := strings.Fields(string(head[at])), strings.Fields(string(head[at+1]))
	if len(fleet) == 3 && len(depot) == liLimWidth && depot[0] == "0" && !slices.ContainsFunc(fleet, isNoNumber) {
		return &customerList{"Li and Lim", at + 1, liLimWidth}
	}
	return nil
}

func isNoNumber(field string) bool {
	_, ok := config.ParseFloat(field)
	return !ok
}

// isEndMarker tells a line such as "999 0 0 0 0 0 0", "-1" or "EOF". A customer 999 follows customer 998.
func isEndMarker(fields []string, previous float64) bool {
	for _, field := range fields[1:] {
		if v, ok := config.ParseFloat(field); !ok || v != 0 {
			return false
		}
	}
	id, _ := config.ParseFloat(fields[0])
	return fields[0] == "EOF" || (id == -1 || id == 999 || id == 9999) && id != previous+1
}

// readCustomers reads such a list. The first row is the origin, and the ready time is the release.
func (l *loader) readCustomers(format *customerList) (*data, error) {
	spec := l.requests
	lines, err := table.OpenLines(spec)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	var origin, xs, ys, releases []float64
	end, previous := 0, 0.0 // the end marker's line, and the last customer's number
	for line, ok := lines.Next(); ok && (spec.Limit == 0 || len(xs) < spec.Limit); line, ok = lines.Next() {
		fields := strings.Fields(string(line))
		if lines.Number() <= format.above || len(fields) == 0 {
			continue
		}
		if origin != nil && isEndMarker(fields, previous) {
			end = lines.Number()
			continue
		}
		if end > 0 {
			return nil, lines.Errorf("the file goes on after the end marker on line %d; a file holds one instance", end)
		}
		row, err := parseNumbers(lines, fields)
		if err != nil {
			return nil, err
		}
		v := row.values
		switch {
		case len(v) != format.width:
			return nil, lines.Errorf("a customer has %d numbers, but this line has %d", format.width, len(v))
		case v[4] < 0:
			return nil, lines.Errorf("the ready time must be 0 or more, not %v", v[4])
		case origin == nil:
			origin = v[1:3]
		case int(l.types.Names.Add([]byte(fields[0]))) != len(xs):
			return nil, lines.Errorf("customer %s has a second row", fields[0])
		default:
			xs, ys, releases = append(xs, v[1]), append(ys, v[2]), append(releases, v[4])
		}
		previous = v[0]
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if len(xs) == 0 {
		return nil, fmt.Errorf("%s: the file has no customers", spec.Name)
	}
	spec.Notef(vehicleRoutingNote)
	if format.width == liLimWidth {
		spec.Notef("each pickup and each delivery is a request of its own, in any order, and the file's speed is ignored")
	}
	facts := []string{
		fmt.Sprintf("%d customers, and the depot at (%v, %v)", len(xs), origin[0], origin[1]),
		"columns 1, 2, 3 and 5 are type, x, y and release; the others are ignored",
		fmt.Sprintf("the first customer is %s, at (%v, %v), released at %v", l.types.Names.List[0], xs[0], ys[0], releases[0]),
		describeReleases(releases),
	}
	if end > 0 {
		facts = append(facts, fmt.Sprintf("line %d is an end marker", end))
	}
	spec.Describe(format.name, facts...)
	return &data{timed: true, origin: origin, columns: map[string][]float64{"x": xs, "y": ys, "release": releases}}, nil
}

func describeReleases(releases []float64) string {
	return fmt.Sprintf("releases run from %v to %v", slices.Min(releases), slices.Max(releases))
}
