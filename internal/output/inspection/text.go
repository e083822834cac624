package inspection

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"
)

// The text shows at most so many of each. The JSON has them all.
const (
	maxShownColumns = 12
	maxShownPoints  = 10
	maxShownLetters = 60
)

// Text lays the findings out for a terminal.
func (found *Findings) Text() string {
	var blocks []string
	for _, input := range found.Inputs {
		blocks = append(blocks, inputText(input))
	}
	for i, point := range found.Points[:min(len(found.Points), maxShownPoints)] {
		title := found.Problem
		if len(point.Values) > 0 {
			title += fmt.Sprint(", point ", i)
		}
		blocks = append(blocks, pointText(title, point))
	}
	if len(found.Points) > maxShownPoints {
		blocks = append(blocks, fmt.Sprintf("There are %d points in all; --json shows each.\n", len(found.Points)))
	}
	var notes strings.Builder
	for _, note := range found.Notes {
		fmt.Fprintln(&notes, "note:", text.Printable(note, false))
	}
	if notes.Len() > 0 {
		blocks = append(blocks, notes.String())
	}
	return strings.Join(blocks, "\n")
}

// A block is a title with labelled lines under it.
type block struct{ strings.Builder }

func newBlock(title string) *block {
	b := new(block)
	fmt.Fprintln(b, text.Printable(title, false))
	return b
}

// add writes the label before the first of the lines, if there is any.
func (b *block) add(label string, lines ...string) {
	for _, line := range lines {
		fmt.Fprintf(b, "  %-12s  %s\n", label, text.Printable(line, false))
		label = ""
	}
}

func inputText(input Input) string {
	b := newBlock(input.Key + ": " + input.File)
	b.add("format", cmp.Or(input.Format, "unknown: the file is not used, or loading failed before its end"))
	b.add("facts", input.Facts...)
	var uses, ignored []string
	for _, c := range input.Columns {
		if c.Part == "" {
			uses = append(uses, fmt.Sprintf("%q (%s)", c.Name, c.Type))
		} else {
			uses = append(uses, fmt.Sprintf("%s = %q (%s)", c.Part, c.Name, c.Type))
		}
	}
	if more := len(uses) - maxShownColumns; more > 0 {
		uses = append(uses[:maxShownColumns], fmt.Sprintf("and %d more", more))
	}
	b.add("columns", uses...)
	for _, name := range input.Ignored {
		ignored = append(ignored, strconv.Quote(name))
	}
	if len(input.Columns) > 0 {
		b.add("ignored", cmp.Or(strings.Join(ignored, ", "), "none"))
		b.add("rows", fmt.Sprintf("%d read, %d kept, %d skipped", input.RowsRead, input.RowsKept, input.RowsSkipped))
	}
	if len(input.Span) > 0 {
		b.add("times", strings.Join(input.Span, " to "))
	}
	b.add("first rows", firstRows(input)...)
	return b.String()
}

// firstRows lays out the rows under the parts that their columns play.
func firstRows(input Input) []string {
	var columns []text.Column
	for i, c := range input.Columns[:min(len(input.Columns), maxShownColumns)] {
		shown := text.Column{Title: cmp.Or(c.Part, c.Name), Right: c.Type != "text"}
		for _, row := range input.FirstRows {
			shown.Cells = append(shown.Cells, cellText(row[i]))
		}
		columns = append(columns, shown)
	}
	return strings.FieldsFunc(text.Table(columns), func(c rune) bool { return c == '\n' })
}

// cellText quotes a cell that would otherwise hide something: that it is empty, or has a space at an end, or an invisible letter.
func cellText(cell string) string {
	if letters := []rune(cell); len(letters) > maxShownLetters {
		cell = string(letters[:maxShownLetters]) + "..."
	}
	invisible := strings.ContainsFunc(cell, func(c rune) bool { return !strconv.IsPrint(c) })
	if cell == "" || cell != strings.TrimSpace(cell) || invisible {
		return strconv.Quote(cell)
	}
	return cell
}

func pointText(title string, point Point) string {
	b := newBlock(title)
	var values []string
	for _, key := range slices.Sorted(maps.Keys(point.Values)) {
		values = append(values, fmt.Sprintf("%s = %s", key, point.Values[key]))
	}
	b.add("where", values...)
	b.add("facts", point.Facts...)
	b.add("process", point.Process)
	switch {
	case point.Arrivals == 0:
		b.add("arrivals", "as many as the adversary makes")
	case point.Process == "poisson" || point.Process == "heterogeneous":
		b.add("arrivals", fmt.Sprintf("%.10g on average", point.Arrivals))
	default:
		b.add("arrivals", fmt.Sprintf("%.10g", point.Arrivals))
	}
	b.add("horizon", fmt.Sprintf("%.15g", point.Horizon))
	if point.Replications > 0 {
		b.add("replications", strconv.Itoa(point.Replications))
	}
	b.add("policies", cmp.Or(strings.Join(point.Policies, ", "), "none; a run needs --policy"))
	return b.String()
}
