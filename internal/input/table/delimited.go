package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"unicode"
	"unicode/utf8"
)

// Two delimiters stand for rules, not bytes.
const (
	blanks    byte = ' ' // runs of spaces and tabs
	wholeLine byte = 0   // the line is one cell
)

// delimited reads CSV and its kin. It is ours because encoding/csv allocates for
// each row, and cannot split at runs of blanks.
type delimited struct {
	lines    *Lines
	comma    byte
	header   []string // nil if the file has none
	comments bool     // skip lines that start with # or %
	cells    [][]byte
	joined   []byte
	start    int // the line on which the row starts
}

func (d *delimited) place() string { return fmt.Sprintf("%s:%d", d.lines.spec.Name, max(d.start, 1)) }
func (d *delimited) close()        { d.lines.Close() }

func (d *delimited) next() ([][]byte, error) {
	for {
		line, ok := d.lines.Next()
		if !ok {
			return nil, d.lines.Err()
		}
		if d.comments && isComment(line) {
			continue
		}
		d.start = d.lines.number
		var open bool
		d.cells, open = split(d.cells[:0], line, d.comma)
		if open {
			if err := d.joinLines(line); err != nil {
				return nil, fmt.Errorf("%s: %w", d.place(), err)
			}
		}
		switch width := filled(d.cells); {
		case width == 0:
		case d.header == nil:
			return d.cells, nil
		case width > len(d.header):
			return nil, badRow{fmt.Errorf("%s: the row has %d cells but the header has %d; put quotes around a cell that holds the delimiter", d.place(), width, len(d.header))}
		case len(d.cells) > 1 && slices.EqualFunc(d.cells, d.header, func(c []byte, h string) bool { return string(c) == h }):
			d.lines.spec.Notef("rows that repeat the header are skipped")
		default:
			return d.cells, nil
		}
	}
}

// joinLines reads on until the quoted cell that line leaves open is closed.
func (d *delimited) joinLines(line []byte) error {
	d.joined = append(d.joined[:0], line...)
	for range 1000 {
		more, ok := d.lines.Next()
		if !ok || len(d.joined) > MaxLine {
			break
		}
		d.joined = append(append(d.joined, '\n'), more...)
		if bytes.IndexByte(more, '"') >= 0 {
			var open bool
			d.cells, open = split(d.cells[:0], d.joined, d.comma)
			if !open {
				return nil
			}
		}
	}
	return errors.New("a quote opens on this line and is never closed")
}

// filled is the number of cells, not counting empty ones at the end.
func filled(cells [][]byte) int {
	n := len(cells)
	for n > 0 && len(cells[n-1]) == 0 {
		n--
	}
	return n
}

func isComment(line []byte) bool {
	line = trim(line)
	return len(line) > 0 && (line[0] == '#' || line[0] == '%')
}

func trim(cell []byte) []byte {
	if n := len(cell); n == 0 || cell[0] > ' ' && cell[0] < utf8.RuneSelf && cell[n-1] > ' ' && cell[n-1] < utf8.RuneSelf {
		return cell
	}
	return bytes.TrimFunc(cell, func(c rune) bool { return unicode.IsSpace(c) || c == '\u200b' || c == '\ufeff' })
}

// split appends the line's cells, trimmed and unquoted, and reports whether it ends inside quotes.
func split(cells [][]byte, line []byte, comma byte) (_ [][]byte, open bool) {
	if comma == wholeLine {
		line = trim(line)
		if text, rest, closed := unquote(line); closed && len(rest) == 0 {
			line = trim(text)
		}
		return append(cells, line), false
	}
	for {
		for len(line) > 0 && (line[0] == ' ' || line[0] == '\t' && comma != '\t') {
			line = line[1:]
		}
		var quoted []byte
		if len(line) > 0 && line[0] == '"' {
			var closed bool
			quoted, line, closed = unquote(line)
			if !closed {
				return cells, true
			}
		}
		end := bytes.IndexByte(line, comma)
		if comma == blanks {
			end = bytes.IndexAny(line, " \t")
		}
		if end < 0 {
			end = len(line)
		}
		cell := line[:end]
		if quoted != nil {
			cell = append(slices.Clip(quoted), cell...)
		}
		cells = append(cells, trim(cell))
		if end == len(line) {
			return cells, false
		}
		line = line[end+1:]
	}
}

// unquote reads the quoted text with which line starts, where "" stands for ".
func unquote(line []byte) (text, rest []byte, closed bool) {
	if len(line) == 0 || line[0] != '"' {
		return nil, line, false
	}
	for i := 1; i < len(line); i++ {
		if line[i] != '"' {
			continue
		}
		if i+1 < len(line) && line[i+1] == '"' {
			i++
			continue
		}
		text = line[1:i]
		if bytes.IndexByte(text, '"') >= 0 {
			text = bytes.ReplaceAll(text, []byte(`""`), []byte(`"`))
		}
		return text, line[i+1:], true
	}
	return nil, line, false
}
