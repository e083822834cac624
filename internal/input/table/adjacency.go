package table

import (
	"bytes"
	"slices"
)

// adjacency reads lines of the form "type node node ...", and hands out an edge at a time.
type adjacency struct {
	delimited
	edge  [2][]byte
	nodes [][]byte // of the current line, and not yet handed out
}

func (a *adjacency) next() ([][]byte, error) {
	for len(a.nodes) == 0 {
		cells, err := a.delimited.next()
		if cells == nil {
			return nil, err
		}
		a.edge[0] = bytes.TrimSuffix(cells[0], []byte(":"))
		a.nodes = slices.DeleteFunc(cells[1:], func(cell []byte) bool { return len(cell) == 0 })
	}
	a.edge[1], a.nodes = a.nodes[0], a.nodes[1:]
	return a.edge[:], nil
}

// openAdjacency opens an adjacency list, and reports whether the file is one.
func (r *Reader) openAdjacency(lines *Lines, body [][]byte, schema Schema) bool {
	top := dataLines(body, 1000)
	marked := !slices.ContainsFunc(top, func(line []byte) bool { return !bytes.HasSuffix(bytes.Fields(line)[0], []byte(":")) })
	if !marked && !isAdjacency(top) {
		return false
	}
	if !marked {
		r.spec.Notef("the lines differ in length, so each is read as a type and all its nodes; if each is one edge, say header = false and give `columns`")
	}
	r.format = "an adjacency list"
	lines.separator = mixedNumbers
	r.Header, r.lines = schema.Bare[:2], nil
	r.src = &adjacency{delimited: delimited{lines: lines, comma: blanks, comments: true}}
	return true
}

// isAdjacency reports whether the lines hold whole numbers, and differ in length by more than an
// edge list's do when some values are left out, or a few lines are cut short.
func isAdjacency(lines [][]byte) bool {
	widths, types := map[int]int{}, map[string]bool{}
	least, most, commonest := MaxLine, 0, 0
	for _, line := range lines {
		cells := bytes.Fields(mixedNumbers.rewrite(line))
		if len(cells) == 0 || !allIntegers(cells) || bytes.Contains(line, []byte(",")) && bytes.Contains(line, []byte(";")) {
			return false
		}
		n := len(cells)
		widths[n]++
		types[string(cells[0])] = true
		least, most, commonest = min(least, n), max(most, n), max(commonest, widths[n])
	}
	if 10*commonest > 9*len(lines) {
		return false
	}
	oneLineEach := 10*len(types) > 9*len(lines)
	return len(widths) > 4 || oneLineEach && (len(widths) > 2 || least > 1 && most > least+1)
}

func allIntegers(cells [][]byte) bool {
	return !slices.ContainsFunc(cells, func(cell []byte) bool { return !isInteger(cell) })
}
