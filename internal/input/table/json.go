package table

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
)

func isJSON(head [][]byte) bool {
	line := firstLine(head)
	return bytes.HasPrefix(line, []byte("{")) && bytes.Contains(line, []byte(`":`)) || json.Valid(line) && line[0] == '{'
}

// jsonRows turns JSON values into rows. Its columns are the keys of the first objects.
type jsonRows struct {
	// value gives the next value of the file, or nil at the end.
	value  func() ([]byte, error)
	where  func() string
	lines  *Lines
	arrays bool           // the rows are arrays or single values, and not objects
	index  map[string]int // of each key's column
	wanted map[string]bool
	object map[string]json.RawMessage
	cells  [][]byte
}

func (j *jsonRows) place() string { return j.where() }
func (j *jsonRows) close()        { j.lines.Close() }

// openJSON opens a file with an object on each line.
func (r *Reader) openJSON(lines *Lines, head [][]byte) error {
	j := &jsonRows{lines: lines}
	j.where = func() string { return fmt.Sprintf("%s:%d", r.spec.Name, max(1, lines.number)) }
	j.value = func() ([]byte, error) {
		for line, ok := lines.Next(); ok; line, ok = lines.Next() {
			if len(trim(line)) > 0 {
				return line, nil
			}
		}
		return nil, lines.Err()
	}
	r.format = "JSON Lines"
	return r.openObjects(j, dataLines(head, len(head)))
}

// openObjects takes the columns from the first objects.
func (r *Reader) openObjects(j *jsonRows, first [][]byte) error {
	r.src, j.index, j.wanted = j, map[string]int{}, map[string]bool{}
	keys := map[string]json.RawMessage{}
	for _, value := range first {
		known := len(keys)
		_ = json.Unmarshal(value, &keys) // a bad value is reported when its turn comes
		if len(keys) > known {
			r.addKeys(j, value)
		}
	}
	if !r.grid { // a matrix alone goes by the order of the keys
		slices.Sort(r.Header)
		for at, key := range r.Header {
			j.index[key] = at
		}
	}
	for _, name := range r.schema.names() {
		j.wanted[Fold(r.spec.theirs(name))] = true
	}
	for _, value := range first {
		if cells, err := j.parse(value); err == nil {
			r.sample = append(r.sample, slices.Clone(cells))
		}
	}
	if len(keys) == 0 {
		_, err := j.next()
		return cmp.Or(err, r.Errorf(nil, "the objects have no keys"))
	}
	if len(first) == 1 && len(r.sample) == 1 && !slices.ContainsFunc(r.sample[0], isScalar) {
		return fmt.Errorf("%s: %w", r.spec.Name, errOneObject)
	}
	return nil
}

var errOneObject = errors.New(`the JSON is one object that holds the whole table; write an object for each row, as pandas does with orient="records"`)

func isScalar(cell []byte) bool { return len(cell) == 0 || cell[0] != '{' && cell[0] != '[' }

// addKeys adds an object's new keys to the header, in the order in which they are written.
func (r *Reader) addKeys(j *jsonRows, object []byte) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	_, _ = decoder.Token() // the brace: the object is known to be valid
	for decoder.More() {
		token, _ := decoder.Token()
		key, _ := token.(string)
		if decoder.Decode(new(json.RawMessage)) != nil {
			return
		}
		if _, known := j.index[key]; !known {
			j.index[key] = len(r.Header)
			r.Header = append(r.Header, key)
		}
	}
}

func (j *jsonRows) parse(value []byte) ([][]byte, error) {
	if j.arrays {
		return arrayCells(value), nil
	}
	clear(j.object)
	if err := json.Unmarshal(value, &j.object); err != nil {
		return nil, badRow{fmt.Errorf("%s: the line is not one JSON object: %w", j.place(), err)}
	}
	j.cells = append(j.cells[:0], make([][]byte, len(j.index))...)
	for key, value := range j.object {
		if at, known := j.index[key]; known {
			j.cells[at] = jsonCell(value)
		} else if j.wanted[Fold(key)] {
			return nil, fmt.Errorf("%s: the key %q is not in the first lines; give it there too, if only as null", j.place(), key)
		}
	}
	return j.cells, nil
}

func jsonCell(value []byte) []byte {
	var text string
	switch {
	case string(value) == "null":
		return nil
	case value[0] == '"' && json.Unmarshal(value, &text) == nil:
		return trim([]byte(text))
	}
	return value
}

func (j *jsonRows) next() ([][]byte, error) {
	for {
		value, err := j.value()
		if value == nil {
			return nil, err
		}
		cells, err := j.parse(value)
		if err != nil || filled(cells) > 0 || !allNull(j.object) {
			return cells, err
		}
	}
}

func allNull(object map[string]json.RawMessage) bool {
	for _, value := range object {
		if string(value) != "null" {
			return false
		}
	}
	return true
}
