package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A header must stand within so many lines of the top, comments aside.
const maxTitle = 30

var delimiters = []byte{',', '\t', ';', '|', blanks}

// openText tells the layout of a text file, and opens it as that.
func (r *Reader) openText(lines *Lines, schema Schema) error {
	head := lines.Head()
	var err error
	switch {
	case firstLine(head) == nil:
		return fmt.Errorf("%s: the file is empty", r.spec.Name)
	case isJSONStream(lines.head):
		err = r.openJSONStream(lines)
	case isJSON(head):
		err = r.openJSON(lines, head)
	case (len(schema.Bare) > 1 || r.grid) && isMatrixMarket(head):
		err = r.openMatrixMarket(lines, head, schema)
	default:
		r.lines = lines
		err = r.openDelimited(lines, head, schema)
	}
	if r.spec.workbook {
		r.format = "xlsx"
	}
	r.format = strings.Join(append([]string{r.format}, lines.wrappings...), ", ")
	return err
}

// openDelimited opens a table with a header, or a bare one.
func (r *Reader) openDelimited(lines *Lines, head [][]byte, schema Schema) error {
	if !r.spec.NoHeader && !r.grid {
		head = r.separateHeaded(lines, head, schema)
		if at, comma, _ := r.findHeader(head, schema); at >= 0 {
			return r.openHeaded(lines, head, at, comma)
		}
	}
	mapped := len(r.spec.Columns) > 0
	if r.spec.NoHeader {
		mapped = r.spec.namesColumns()
	}
	if len(schema.Bare) == 1 && !mapped {
		r.Header, r.src, r.format = schema.Bare, &delimited{lines: lines, comma: wholeLine}, "a list, one on each line"
		r.takeSample(head, wholeLine)
		return nil
	}
	at := slices.IndexFunc(head, isData)
	switch {
	case at < 0:
		return fmt.Errorf("%s: the file holds only comments", r.spec.Name)
	case r.grid, r.spec.NoHeader && (mapped || len(schema.Bare) == 0):
		r.openPositional(lines, head, at)
		return nil
	case len(schema.Bare) > 1 && !mapped:
		if opened, err := r.openBareGraph(lines, head, at, schema); opened || err != nil {
			return err
		}
	case r.spec.lastPosition() > 0:
		return fmt.Errorf("%s: no header has the names that `columns` gives; %s", r.spec.Name, positionAdvice)
	}
	return r.openHeaded(lines, head, at, likeliestDelimiter(head[at:])) // for the message about missing columns
}

// firstLine is the first that is not blank, or nil.
func firstLine(head [][]byte) []byte {
	for _, line := range head {
		if len(trim(line)) > 0 {
			return trim(line)
		}
	}
	return nil
}

func isData(line []byte) bool { return len(trim(line)) > 0 && !isComment(line) }

// findHeader gives the line and delimiter that show the most wanted columns, or -1, and how many they show.
func (r *Reader) findHeader(head [][]byte, schema Schema) (at int, comma byte, best int) {
	wanted := map[string]bool{}
	for _, name := range schema.names() {
		wanted[Fold(r.spec.theirs(name))] = true
	}
	delete(wanted, "")
	at, above := -1, 0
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
			sentence := d == blanks && (!startsQuoted(line) || len(cells) <= 1)
			belowData := above > 0 && (len(cells) == 1 && len(r.spec.Columns) == 0 || len(schema.Required) > 1)
			weak := sentence || isComment(line) || belowData
			if score > best && (score > 1 || !weak) && (d != blanks || !isComment(line)) {
				at, comma, best = i, d, score
			}
		}
		if isData(line) {
			above++
		}
		if above > maxTitle {
			break
		}
	}
	return at, comma, best
}

func (r *Reader) openHeaded(lines *Lines, head [][]byte, at int, comma byte) error {
	if i := slices.IndexFunc(head[:at], isData); i >= 0 {
		r.spec.Notef("the header is on line %d; what stands above it is skipped", at+1)
	}
	lines.skip(at)
	src := &delimited{lines: lines, comma: comma}
	cells, err := src.next()
	if err != nil {
		return err
	}
	for _, cell := range cells {
		r.Header = append(r.Header, string(cell))
	}
	body := head[at+1:]
	if len(cells) > 1 && len(body) > 0 && ruleLine.Match(body[0]) {
		lines.skip(1)
		body = body[1:]
	}
	if len(cells) == 1 {
		src.comma = wholeLine
	}
	parted, rowNames := findRowNames(head[at], body, src.comma, len(cells))
	if rowNames {
		r.Header, src.comma = slices.Insert(r.Header, 0, ""), parted
	}
	src.header, src.comments, r.src = r.Header, comma == blanks, src
	r.format = "CSV" + lines.partedBy(src.comma)
	if rowNames {
		r.format += ", with row names"
	}
	if rowNames && !startsQuoted(head[at]) {
		r.spec.Notef("each row has one cell more than the header, so the first is taken for R's row number; if it is data, name every column")
	}
	r.takeSample(body, src.comma)
	return r.checkNumberedHeader()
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
