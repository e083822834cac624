package table

import (
	"fmt"
	"slices"
	"strconv"
)

// OpenGrid opens a table whose columns go by position. Its first row, whatever that holds,
// is the first that Next gives.
func OpenGrid(spec *Spec) (*Reader, error) {
	lines, err := OpenLines(spec)
	if err != nil {
		return nil, err
	}
	head := lines.Head()
	at := slices.IndexFunc(head, isData)
	if at < 0 {
		lines.Close()
		return nil, fmt.Errorf("%s: the file is empty", spec.Name)
	}
	comma := likeliestDelimiter(head[at:])
	r := &Reader{spec: spec, src: &delimited{lines: lines, comma: comma, comments: true}}
	r.takeSample(head[at:], comma)
	for i := range filled(r.Sample(0)) {
		r.Header = append(r.Header, strconv.Itoa(i+1))
	}
	return r, nil
}

// Sample gives one of the first rows ahead of time, or nil.
func (r *Reader) Sample(row int) [][]byte {
	if row >= len(r.sample) {
		return nil
	}
	return r.sample[row]
}

// Width is the number of cells in the row, not counting empty ones at its end.
func (r *Reader) Width() int { return filled(r.cells) }
