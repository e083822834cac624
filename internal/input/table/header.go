package table

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
)

const positionAdvice = "if the file has no header, say header = false, and the numbers in `columns` count its columns from 1"

// ruleLine matches the dashes that database clients print under a header.
var ruleLine = regexp.MustCompile(`^[-+|,; \t]*---[-+|,; \t]*$`)

// positions names so many columns "1", "2" and so on.
func positions(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}

// namesColumns reports whether `columns` does more than ignore some.
func (s *Spec) namesColumns() bool {
	for _, theirs := range s.Columns {
		if theirs != "" {
			return true
		}
	}
	return false
}

// lastPosition is the largest number in `columns`, or 0.
func (s *Spec) lastPosition() int {
	last := 0
	for _, theirs := range s.Columns {
		if n, err := strconv.Atoi(theirs); err == nil {
			last = max(last, n)
		}
	}
	return last
}

// openPositional opens a table without a header, which starts at a line of the head.
func (r *Reader) openPositional(lines *Lines, head [][]byte, at int) {
	body := head[at:]
	if !r.grid {
		body = r.separateBare(lines, body, false)
	}
	comma := likeliestDelimiter(body)
	r.src = &delimited{lines: lines, comma: comma, comments: r.grid || comma == blanks || slices.ContainsFunc(head[:at], isComment)}
	r.format = "CSV without a header" + lines.partedBy(comma)
	r.takeSample(body, comma)
	if r.grid {
		r.Header, r.format = positions(filled(r.Sample(0))), "a matrix"+lines.partedBy(comma)
		return
	}
	width, uneven := 0, false
	for _, row := range r.sample {
		width = max(width, filled(row))
		uneven = uneven || len(row) != len(r.sample[0])
	}
	if uneven {
		r.spec.Notef("the rows differ in their number of cells; a cell that holds the delimiter needs quotes")
	}
	r.Header = positions(width)
}

// checkNumberedHeader guards against a row of data that was taken for the header, because
// it holds a number that `columns` meant as a position.
func (r *Reader) checkNumberedHeader() error {
	last := r.spec.lastPosition()
	if last == 0 || last > len(r.Header) {
		return nil
	}
	named := slices.DeleteFunc(slices.Clone(r.Header), func(name string) bool { return name == "" })
	counted := positions(len(named))
	switch {
	case len(named) == 0 || named[0] == "0" && slices.Equal(named[1:], counted[:len(named)-1]): // as pandas numbers them
	case slices.Equal(named, counted), slices.ContainsFunc(named, func(name string) bool { return !isNumber([]byte(name)) }):
		r.spec.Notef("%s is taken for the header; %s", clip(fmt.Sprintf("%q", r.Header), 100), positionAdvice)
	default:
		return r.Errorf(nil, "this row holds the names that `columns` gives, but looks like data; %s", positionAdvice)
	}
	return nil
}

func startsQuoted(line []byte) bool { return bytes.HasPrefix(line, []byte(`"`)) }

// findRowNames reports whether each row starts with a name that has no cell in the header, as R's
// write.table leaves it: in quotes, or else counting from 1. It also gives the delimiter.
func findRowNames(header []byte, body [][]byte, comma byte, width int) (byte, bool) {
	body = dataLines(body, 100)
	candidates := []byte{comma}
	if comma == wholeLine && startsQuoted(header) {
		candidates = delimiters
	}
	for _, d := range candidates {
		seen, wider := map[string]bool{}, false
		for i, line := range body {
			cells, _ := split(nil, line, d)
			if len(cells) != width+1 {
				break
			}
			if startsQuoted(header) && startsQuoted(line) || d != ',' && string(cells[0]) == strconv.Itoa(i+1) {
				seen[string(cells[0])] = true
			}
			wider = wider || filled(cells) > width
		}
		if wider && len(seen) == len(body) {
			return d, true
		}
	}
	return comma, false
}

// dataLines gives the first lines that are neither blank nor comments, up to a limit.
func dataLines(lines [][]byte, limit int) [][]byte {
	var data [][]byte
	for _, line := range lines {
		if len(data) == limit {
			break
		}
		if isData(line) {
			data = append(data, line)
		}
	}
	return data
}
