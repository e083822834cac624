package table

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
)

// A separator parts cells in a way that one delimiter cannot. Each line is rewritten with a
// plain delimiter, so that the usual files pay nothing for it.
type separator struct {
	marks []string
	plain string
	name  string
}

var (
	mixedMarks   = &separator{[]string{",", ";", "|"}, "\t", "mixed separators"}
	mixedNumbers = &separator{[]string{",", ";", "|"}, " ", "mixed separators"}
)

func doubled(mark string) *separator {
	return &separator{[]string{mark + mark}, "\t", fmt.Sprintf("%q", mark+mark)}
}

func (s *separator) rewrite(line []byte) []byte {
	for _, mark := range s.marks {
		line = bytes.ReplaceAll(line, []byte(mark), []byte(s.plain))
	}
	return line
}

func (s *separator) rewriteAll(lines [][]byte) [][]byte {
	rewritten := make([][]byte, len(lines))
	for i, line := range lines {
		rewritten[i] = s.rewrite(line)
	}
	return rewritten
}

// partedBy describes the delimiter, as the end of a format's name.
func (l *Lines) partedBy(comma byte) string {
	if l.separator != nil {
		return ", parted by " + l.separator.name
	}
	if comma == wholeLine {
		return ", with one column"
	}
	return ", parted by " + map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", '|': "bars", blanks: "spaces"}[comma]
}

// separateHeaded looks for a separator that shows a header where plain delimiters do not. It gives the head, rewritten.
func (r *Reader) separateHeaded(lines *Lines, head [][]byte, schema Schema) [][]byte {
	top := head[:min(len(head), 2*maxTitle)]
	_, _, plain := r.findHeader(top, schema)
	if plain >= max(1, len(schema.Required)) {
		return head
	}
	for _, s := range []*separator{doubled(":"), mixedMarks} {
		if _, _, shown := r.findHeader(s.rewriteAll(top), schema); shown > plain {
			lines.separator = s
			return s.rewriteAll(head)
		}
	}
	return head
}

// separateBare looks for a doubled or mixed separator in a file without a header. It gives the
// lines, rewritten. Only among edges can ",," not be an empty cell.
func (r *Reader) separateBare(lines *Lines, body [][]byte, edges bool) [][]byte {
	top := dataLines(body, 50)
	marks := []string{":", "|"}
	if edges {
		marks = append(marks, ",", ";", "\t")
	}
	for _, mark := range marks {
		if isDoubled(top, mark) {
			lines.separator = doubled(mark)
			return lines.separator.rewriteAll(body)
		}
	}
	if !isMixed(top) {
		return body
	}
	lines.separator = mixedNumbers
	r.spec.Notef("the numbers are parted by more than one separator, so %.60q is read as %.20q; a name that holds one needs quotes",
		top[0], bytes.Fields(mixedNumbers.rewrite(top[0][:min(len(top[0]), 60)])))
	return mixedNumbers.rewriteAll(body)
}

// isDoubled reports whether the mark, written twice, parts the cells of every line.
func isDoubled(lines [][]byte, mark string) bool {
	comma := likeliestDelimiter(lines)
	for _, line := range lines {
		cells := strings.Split(string(line), mark+mark)
		if len(cells) < 2 || mark != ":" && strings.Contains(strings.Join(cells, ""), mark) {
			return false
		}
		// In "std::map std::pair", or "a,x||y", the marks belong to the names.
		if plain, _ := split(nil, line, comma); len(plain) > 1 && comma != mark[0] && !isInteger([]byte(cells[0])) &&
			(mark != ":" || len(cells) < 3 || strings.ContainsRune(cells[0]+cells[1], rune(comma))) {
			return false
		}
	}
	return true
}

// isMixed reports whether the lines are all numbers if every separator parts them, but not if one does.
func isMixed(lines [][]byte) bool {
	comma, mixed := likeliestDelimiter(lines), false
	for _, line := range lines {
		fields := bytes.Fields(mixedNumbers.rewrite(line))
		if len(fields) < 2 || slices.ContainsFunc(fields, startsNoNumber) {
			return false
		}
		cells, _ := split(nil, line, comma)
		switch {
		case len(cells) == 1:
			mixed = mixed || bytes.ContainsAny(line, ",;|") || comma != '\t'
		case len(cells[0]) == 0 || len(cells[1]) == 0:
			return false
		case isNumber(cells[0]) != isNumber(cells[1]) && !slices.ContainsFunc(cells[:2], isGrouped):
			mixed = true
		}
	}
	return mixed
}

// isGrouped reports whether the cell is a whole number with thousands separators.
func isGrouped(cell []byte) bool {
	digits, ok := ungroup(string(cell))
	return ok && len(digits) < len(cell) && bytes.Contains(cell, []byte(","))
}
