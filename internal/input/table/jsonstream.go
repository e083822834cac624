package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// isJSONStream reports whether the text starts a JSON array, or objects that span lines.
func isJSONStream(head []byte) bool {
	text := bytes.TrimSpace(head)
	first, _, _ := bytes.Cut(text, []byte("\n"))
	if string(trim(first)) == "{" {
		return bytes.Contains(text, []byte(`":`))
	}
	if !bytes.HasPrefix(text, []byte("[")) {
		return false
	}
	inner := bytes.TrimSpace(text[1:])
	err := json.NewDecoder(bytes.NewReader(text)).Decode(new(json.RawMessage))
	return bytes.HasPrefix(inner, []byte("{")) || errors.Is(err, io.ErrUnexpectedEOF) || json.Valid(text)
}

// A jsonStream hands out the elements of an array, or objects that follow one another.
type jsonStream struct {
	decoder *json.Decoder
	inArray bool
	count   int
}

func newJSONStream(text io.Reader, inArray bool) *jsonStream {
	s := &jsonStream{decoder: json.NewDecoder(text), inArray: inArray}
	if inArray {
		_, _ = s.decoder.Token() // the bracket, which has been seen
	}
	return s
}

// next gives nil at the end.
func (s *jsonStream) next() ([]byte, error) {
	if !s.decoder.More() {
		return nil, s.end()
	}
	s.count++
	var value json.RawMessage
	if err := s.decoder.Decode(&value); err != nil {
		return nil, err
	}
	return toUTF8(value), nil
}

// end checks that the array is closed, and that nothing follows.
func (s *jsonStream) end() error {
	if s.inArray {
		s.inArray = false
		if _, err := s.decoder.Token(); err != nil {
			return errors.New("the array is never closed")
		}
	}
	if _, err := s.decoder.Token(); !errors.Is(err, io.EOF) {
		return errors.Join(errors.New("more follows the end of the table"), err)
	}
	return nil
}

func (r *Reader) openJSONStream(lines *Lines) error {
	inArray := bytes.TrimSpace(lines.head)[0] == '['
	var first [][]byte
	ahead := newJSONStream(bytes.NewReader(lines.head), inArray)
	for value, _ := ahead.next(); value != nil; value, _ = ahead.next() {
		first = append(first, value)
	}
	if len(first) == 0 && !inArray && len(lines.head) > headSize/2 {
		return fmt.Errorf("%s: %w", r.spec.Name, errOneObject)
	}
	stream := newJSONStream(lines.text, inArray)
	j := &jsonRows{lines: lines}
	j.where = func() string { return fmt.Sprintf("%s: element %d", r.spec.Name, max(1, stream.count)) }
	j.value = func() ([]byte, error) {
		value, err := stream.next()
		if err != nil {
			err = fmt.Errorf("%s: the JSON is damaged or cut short: %w", j.where(), err)
		}
		return value, err
	}
	r.format = "JSON"
	if len(first) == 0 || first[0][0] == '{' {
		return r.openObjects(j, first)
	}
	return r.openArrays(j, first)
}

// openArrays opens rows that are arrays, or single values. The first may be a header.
func (r *Reader) openArrays(j *jsonRows, first [][]byte) error {
	r.src, j.arrays = j, true
	for _, value := range first {
		r.sample = append(r.sample, arrayCells(value))
	}
	top := r.sample[0]
	wanted := func(cell []byte) bool {
		return len(cell) > 0 && slices.ContainsFunc(r.schema.names(), func(name string) bool { return Fold(r.spec.theirs(name)) == Fold(string(cell)) })
	}
	switch {
	case !r.spec.NoHeader && slices.ContainsFunc(top, wanted):
		for _, cell := range top {
			r.Header = append(r.Header, string(cell))
		}
		r.sample = r.sample[1:]
		if _, err := j.next(); err != nil {
			return err
		}
		return r.checkNumberedHeader()
	case len(r.schema.Bare) > 0 && !r.spec.namesColumns():
		r.Header = r.schema.Bare[:min(len(r.schema.Bare), len(top))]
		if len(top) > len(r.Header) || len(top) > 1 && startsNoNumber(top[0]) {
			r.spec.Notef("there is no header that names the columns, so %.60s is read as %q", first[0], r.Header)
		}
	case !r.spec.NoHeader && !r.grid:
		return fmt.Errorf("%s: the JSON array names no columns; %s", r.spec.Name, positionAdvice)
	default:
		r.Header = positions(len(top))
	}
	return nil
}

func arrayCells(value []byte) [][]byte {
	var elements []json.RawMessage
	if json.Unmarshal(value, &elements) != nil {
		return [][]byte{jsonCell(value)}
	}
	cells := make([][]byte, len(elements))
	for i, element := range elements {
		cells[i] = jsonCell(element)
	}
	return cells
}
