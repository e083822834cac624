package table

import (
	"fmt"
	"slices"
	"strconv"
)

// A header must stand within so many lines of the top, comments aside.
const maxTitle = 30

var delimiters = []byte{',', '\t', ';', '|', blanks}

// openText tells the layout of a text file: a table with a header, or a bare one.
func (r *Reader) openText(lines *Lines, schema Schema) error {
	head := lines.Head()
	if !slices.ContainsFunc(head, func(line []byte) bool { return len(trim(line)) > 0 }) {
		return fmt.Errorf("%s: the file is empty", r.spec.Name)
	}
	if isJSON(head) {
		return r.openJSON(lines, head)
	}
	if len(schema.Bare) > 1 && isMatrixMarket(head) {
		return r.openMatrixMarket(lines, head, schema)
	}
	if at, comma := r.findHeader(head, schema); at >= 0 {
		return r.openHeaded(lines, head, at, comma)
	}
	if len(schema.Bare) == 1 && len(r.spec.Columns) == 0 {
		r.Header, r.src = schema.Bare, &delimited{lines: lines, comma: wholeLine}
		r.takeSample(head, wholeLine)
		return nil
	}
	at := slices.IndexFunc(head, isData)
	if at < 0 {
		return fmt.Errorf("%s: the file holds only comments", r.spec.Name)
	}
	comma := likeliestDelimiter(head[at:])
	if len(schema.Bare) > 1 && len(r.spec.Columns) == 0 && isEdgeList(head[at:], comma) {
		r.openEdgeList(lines, head[at:], comma, schema)
		return nil
	}
	return r.openHeaded(lines, head, at, comma) // for the message about missing columns
}

func isData(line []byte) bool { return len(trim(line)) > 0 && !isComment(line) }

// findHeader gives the line and delimiter that show the most wanted columns, or -1.
func (r *Reader) findHeader(head [][]byte, schema Schema) (at int, comma byte) {
	wanted := map[string]bool{}
	for _, name := range schema.names() {
		wanted[Fold(r.spec.theirs(name))] = true
	}
	delete(wanted, "")
	at, best, above := -1, 0, 0
	for i, line := range head {
		for _, d := range delimiters {
			cells, _ := split(nil, line, d)
			score := 0
			for _, cell := range cells {
				if wanted[Fold(string(cell))] {
					score++
				}
			}
			// One word in a comment, a sentence or a list of names is no header.
			weak := d == blanks || isComment(line) || above > 0 && (len(cells) == 1 && len(r.spec.Columns) == 0 || len(schema.Required) > 1)
			if score > best && (score > 1 || !weak) && (d != blanks || !isComment(line)) {
				at, comma, best = i, d, score
			}
		}
		if isData(line) {
			if above++; above > maxTitle {
				break
			}
		}
	}
	return at, comma
}

func (r *Reader) openHeaded(lines *Lines, head [][]byte, at int, comma byte) error {
	if i := slices.IndexFunc(head[:at], isData); i >= 0 {
		r.spec.Notef("the header is on line %d; what stands above it is skipped", at+1)
	}
	for range at {
		lines.Next()
	}
	src := &delimited{lines: lines, comma: comma}
	cells, err := src.next()
	if err != nil {
		return err
	}
	for _, cell := range cells {
		r.Header = append(r.Header, string(cell))
	}
	if len(cells) == 1 {
		src.comma = wholeLine
	}
	src.header, src.comments, r.src = r.Header, comma == blanks, src
	r.takeSample(head[at+1:], src.comma)
	return nil
}

func (r *Reader) takeSample(lines [][]byte, comma byte) {
	r.comma = comma
	for _, line := range lines {
		if cells, open := split(nil, line, comma); !open && !isComment(line) && filled(cells) > 0 {
			r.sample = append(r.sample, cells)
		}
	}
}

// likeliestDelimiter is the one that splits most lines into as many cells as the first.
func likeliestDelimiter(lines [][]byte) byte {
	best, most := byte(','), 0
	for _, d := range []byte{'\t', ';', ',', '|', blanks} {
		first, _ := split(nil, lines[0], d)
		agree := 0
		for _, line := range lines[:min(len(lines), 50)] {
			if cells, _ := split(nil, line, d); filled(cells) > 1 && filled(cells) == filled(first) {
				agree++
			}
		}
		if agree > most {
			best, most = d, agree
		}
	}
	return best
}

func isNumber(cell []byte) bool {
	_, err := strconv.ParseFloat(string(cell), 64)
	return err == nil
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
	if !numeric {
		r.spec.Notef("there is no header that names the columns, so %q is read as an edge", clip(string(head[0]), 60))
	} else if comma == '\t' { // numbers are often parted by a mix of tabs and spaces
		comma = blanks
	}
	r.Header = schema.Bare[:min(len(schema.Bare), filled(first))]
	r.src = &edgeList{delimited{lines: lines, comma: comma, comments: true}, filled(first), numeric}
	r.takeSample(head, comma)
}
