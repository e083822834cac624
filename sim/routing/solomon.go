package routing

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/table"
)

func isSolomonHeader(line []byte) bool {
	line = bytes.ToUpper(line)
	return bytes.Contains(line, []byte("XCOORD.")) && bytes.Contains(line, []byte("READY")) && !bytes.ContainsAny(line, ",;")
}

func isSolomon(head [][]byte) bool { return slices.ContainsFunc(head, isSolomonHeader) }

// readSolomon reads a file of Solomon's (1987). The first row is the origin, and the ready time is the release.
func (l *loader) readSolomon() (*data, error) {
	lines, err := table.OpenLines(l.requests)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	d, started := &data{timed: true, columns: map[string][]float64{}}, false
	for line, ok := lines.Next(); ok && (l.requests.Limit == 0 || len(d.columns["x"]) < l.requests.Limit); line, ok = lines.Next() {
		fields := strings.Fields(string(line))
		if !started || len(fields) == 0 {
			started = started || isSolomonHeader(line)
			continue
		}
		row, err := parseNumbers(lines, fields)
		switch v := row.values; {
		case err != nil:
			return nil, err
		case len(v) != 7:
			return nil, lines.Errorf("a customer has 7 numbers, but this line has %d", len(v))
		case v[4] < 0:
			return nil, lines.Errorf("the ready time must be 0 or more, not %v", v[4])
		case d.origin == nil:
			d.origin = v[1:3]
		case int(l.types.Names.Add([]byte(fields[0]))) != len(d.columns["x"]):
			return nil, lines.Errorf("customer %s has a second row", fields[0])
		default:
			d.columns["x"], d.columns["y"] = append(d.columns["x"], v[1]), append(d.columns["y"], v[2])
			d.columns["release"] = append(d.columns["release"], v[4])
		}
	}
	if lines.Err() == nil && len(d.columns) == 0 {
		return nil, fmt.Errorf("%s: the file has no customers", l.requests.Name)
	}
	l.requests.Notef("demands, due dates, service times and the number of vehicles play no part in this problem")
	return d, lines.Err()
}
