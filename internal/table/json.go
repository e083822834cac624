package table

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
)

func isJSON(head [][]byte) bool {
	line := trim(head[slices.IndexFunc(head, func(line []byte) bool { return len(trim(line)) > 0 })])
	return bytes.HasPrefix(line, []byte("{")) && bytes.Contains(line, []byte(`":`)) || json.Valid(line) && line[0] == '{'
}

// jsonLines reads an object on each line. Its columns are the keys of the first lines.
type jsonLines struct {
	delimited
	wanted map[string]bool
	object map[string]json.RawMessage
}

func (r *Reader) openJSON(lines *Lines, head [][]byte) error {
	j, keys := &jsonLines{delimited: delimited{lines: lines, start: 1}, wanted: map[string]bool{}}, map[string]json.RawMessage{}
	for _, line := range head {
		_ = json.Unmarshal(line, &keys) // a bad line is reported when its turn comes
	}
	r.Header, r.src = slices.Sorted(maps.Keys(keys)), j
	j.header = r.Header
	for _, name := range r.schema.names() {
		j.wanted[Fold(r.spec.theirs(name))] = true
	}
	for _, line := range head {
		if cells, err := j.parse(line); err == nil {
			r.sample = append(r.sample, slices.Clone(cells))
		}
	}
	if len(keys) == 0 {
		_, err := j.next()
		return cmp.Or(err, r.Errorf(nil, "the objects have no keys"))
	}
	return nil
}

func (j *jsonLines) parse(line []byte) ([][]byte, error) {
	clear(j.object)
	if err := json.Unmarshal(line, &j.object); err != nil {
		return nil, badRow{fmt.Errorf("%s: the line is not one JSON object: %w", j.place(), err)}
	}
	j.cells = append(j.cells[:0], make([][]byte, len(j.header))...)
	for key, value := range j.object {
		at, known := slices.BinarySearch(j.header, key)
		var text string
		switch {
		case !known && j.wanted[Fold(key)]:
			return nil, fmt.Errorf("%s: the key %q is not in the first lines; give it there too, if only as null", j.place(), key)
		case !known || string(value) == "null":
		case value[0] == '"' && json.Unmarshal(value, &text) == nil:
			j.cells[at] = trim([]byte(text))
		default:
			j.cells[at] = value
		}
	}
	return j.cells, nil
}

func (j *jsonLines) next() ([][]byte, error) {
	for line, ok := j.lines.Next(); ok; line, ok = j.lines.Next() {
		if j.start = j.lines.number; len(trim(line)) > 0 {
			if cells, err := j.parse(line); err != nil || len(j.object) > 0 && !allNull(j.object) {
				return cells, err
			}
		}
	}
	return nil, j.lines.Err()
}

func allNull(object map[string]json.RawMessage) bool {
	for _, value := range object {
		if string(value) != "null" {
			return false
		}
	}
	return true
}
