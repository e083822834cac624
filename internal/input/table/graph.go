package table

import (
	"fmt"
	"slices"
)

// MaxNames is the most types or nodes in an instance.
const MaxNames = 50_000_000

// edgeList reads lines of the form "type node [value ...]".
type edgeList struct {
	delimited
	width   int // of the first line
	numeric bool
	uneven  bool // lines of other widths need no note, or have had one
}

func (e *edgeList) next() ([][]byte, error) {
	cells, err := e.delimited.next()
	switch n := filled(cells); {
	case cells == nil:
	case n < 2:
		err = fmt.Errorf("%s: an edge needs a type and a node, but the line holds only %q", e.place(), clip(string(cells[0]), 60))
	case n != e.width && !e.numeric:
		err = fmt.Errorf("%s: the line has %d cells but the first has %d; names with spaces need quotes, and an adjacency list needs a colon after each type", e.place(), n, e.width)
	case e.numeric && (startsNoNumber(cells[0]) || startsNoNumber(cells[1])):
		err = fmt.Errorf("%s: %q and %q are not both numbers, as the first edge's ends are; a file that mixes numbers and names needs the header \"type node\"", e.place(), clip(string(cells[0]), 60), clip(string(cells[1]), 60))
	case n != e.width && !e.uneven && allIntegers(cells[:n]):
		e.uneven = true
		e.lines.spec.Notef("line %d has %d cells but the first has %d; each line is read as one edge, so if this is an adjacency list, put a colon after each type", e.start, n, e.width)
	}
	if err != nil && cells != nil {
		err = badRow{err}
	}
	return cells, err
}

func startsNoNumber(cell []byte) bool { return !isInteger(cell) && !isNumber(cell) }

// openBareGraph opens an edge list or an adjacency list that starts at a line of the head,
// and reports whether the file is one.
func (r *Reader) openBareGraph(lines *Lines, head [][]byte, at int, schema Schema) (bool, error) {
	body := r.separateBare(lines, head[at:], true)
	sized, err := r.hasSizeLine(body)
	if err != nil {
		return false, err
	}
	if sized {
		lines.skip(at + 1)
		body = dataLines(body[1:], len(body))
	}
	if r.openAdjacency(lines, body, schema) {
		return true, nil
	}
	comma := likeliestDelimiter(body)
	first, _ := split(nil, body[0], comma)
	if isEdgeList(body, comma) || r.spec.NoHeader && filled(first) > 1 {
		r.openEdgeList(lines, body, comma, schema)
		return true, nil
	}
	return false, nil
}

// isEdgeList reports whether the first line is an edge, and not a header that we
// fail to know. Names are taken for an edge only when blanks part them, and no
// column turns to numbers further down.
func isEdgeList(lines [][]byte, comma byte) bool {
	first, _ := split(nil, lines[0], comma)
	if filled(first) < 2 {
		return false
	}
	if isNumber(first[0]) && isNumber(first[1]) {
		return true
	}
	if i := slices.IndexFunc(lines[1:], isData); i >= 0 {
		second, _ := split(nil, lines[1+i], comma)
		for j := range min(len(first), len(second)) {
			if isNumber(second[j]) && !isNumber(first[j]) {
				return false
			}
		}
	}
	return comma == blanks || isNumber(first[0]) || isNumber(first[1])
}

func (r *Reader) openEdgeList(lines *Lines, head [][]byte, comma byte, schema Schema) {
	first, _ := split(nil, head[0], comma)
	numeric := isNumber(first[0]) && isNumber(first[1])
	if !numeric && !r.spec.NoHeader {
		r.spec.Notef("there is no header that names the columns, so %q is read as an edge from %.40q to %.40q", clip(string(head[0]), 60), first[0], first[1])
	} else if numeric && comma == '\t' { // numbers are often parted by a mix of tabs and spaces
		comma = blanks
	}
	r.Header = schema.Bare[:min(len(schema.Bare), filled(first))]
	r.src = &edgeList{delimited: delimited{lines: lines, comma: comma, comments: true}, width: filled(first), numeric: numeric && !r.spec.NoHeader}
	r.lines, r.format = lines, "an edge list"+lines.partedBy(comma)
	r.takeSample(head, comma)
}
