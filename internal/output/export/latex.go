package export

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/text"
)

// The page to fit is that of the article class at 10pt, which is smaller than most journals'.
const (
	pageWidth   = 345.0 // points
	pageLines   = 36    // rows and lines of notes, leaving room for the caption
	lineLetters = 70    // in a line of notes
	cellDigits  = 30    // a wider cell is wrapped
	columnGap   = 6.0   // points
)

// WriteLaTeX writes a table float that needs only the booktabs package. A table
// that is too long for a page goes on in further floats.
func WriteLaTeX(w io.Writer, t Table) error {
	var b strings.Builder
	b.WriteString("% Needs \\usepackage{booktabs}.\n")
	first := 0
	for i, groups := range pages(t.Groups) {
		caption := t.Caption
		if i > 0 {
			caption = "The previous table, continued."
		}
		first = writeFloat(&b, caption, t.Columns, first, groups)
	}
	_, err := io.WriteString(w, b.String())
	return err
}

// pages deals the groups out to floats. It splits only a group that is too long for any.
func pages(groups []Group) (dealt [][]Group) {
	free := 0
	for _, g := range groups {
		for g.Rows > 0 {
			part := Group{Rows: min(g.Rows, pageLines), Note: g.Note}
			if len(dealt) == 0 || linesOf(part, dealt[len(dealt)-1]) > free {
				dealt, free = append(dealt, nil), pageLines+2
			}
			page := &dealt[len(dealt)-1]
			free -= linesOf(part, *page)
			*page = append(*page, part)
			g.Rows -= part.Rows
		}
	}
	return dealt
}

// linesOf gives the lines that a group adds to a float.
func linesOf(g Group, before []Group) int {
	lines := g.Rows
	if g.Rows > 1 {
		lines++ // the gap before it
	}
	if hasNewNote(g, before) {
		lines += (len(g.Note) + lineLetters - 1) / lineLetters
	}
	return lines
}

func hasNewNote(g Group, before []Group) bool {
	return g.Note != "" && !slices.ContainsFunc(before, func(earlier Group) bool { return earlier.Note == g.Note })
}

// writeFloat writes the groups, which start at the given row, and gives the row after them.
func writeFloat(b *strings.Builder, caption string, columns []text.Column, row int, groups []Group) int {
	fmt.Fprintf(b, "\\begin{table}[tbp]\n\\centering\n\\caption{%s}\n\\smallskip\n", escapeLaTeX(caption))
	fmt.Fprintf(b, "%s\n\\setlength{\\tabcolsep}{%gpt}\n", fontSize(columns), columnGap/2)
	fmt.Fprintf(b, "\\begin{tabular}{@{}%s@{}}\n\\toprule\n", alignments(columns))
	writeRow(b, columns, func(c text.Column) string { return c.Title })
	b.WriteString("\\midrule\n")
	for i, g := range groups {
		if i > 0 && g.Rows > 1 {
			b.WriteString("\\addlinespace\n")
		}
		for range g.Rows {
			writeRow(b, columns, func(c text.Column) string { return c.Cells[row] })
			row++
		}
	}
	b.WriteString("\\bottomrule\n\\end{tabular}\n")
	if slices.ContainsFunc(groups, func(g Group) bool { return g.Note != "" }) {
		b.WriteString("\\par\\smallskip\\raggedright\n")
		for i, g := range groups {
			if hasNewNote(g, groups[:i]) {
				fmt.Fprintf(b, "%s\\par\n", breakableLaTeX(g.Note))
			}
		}
	}
	b.WriteString("\\end{table}\n")
	return row
}

func writeRow(b *strings.Builder, columns []text.Column, cell func(text.Column) string) {
	var cells []string
	for _, c := range columns {
		plain := cell(c)
		if widthInDigits(plain) > cellDigits {
			cells = append(cells, fmt.Sprintf(`\parbox[t]{%dem}{\raggedright\hangindent=1em %s\strut}`, cellDigits/2, breakableLaTeX(plain)))
		} else {
			cells = append(cells, escapeLaTeX(plain))
		}
	}
	b.WriteString(strings.Join(cells, " & ") + " \\\\\n")
}

func alignments(columns []text.Column) string {
	var spec strings.Builder
	for _, c := range columns {
		switch {
		case c.Title == "":
			spec.WriteString(`@{\,}l`)
		case c.Right:
			spec.WriteString("r")
		default:
			spec.WriteString("l")
		}
	}
	return spec.String()
}

// fontSize is the largest at which the columns are likely to fit the page, or else the smallest that can be read.
func fontSize(columns []text.Column) string {
	digits, gaps := 0.0, -columnGap
	for _, c := range columns {
		widest := widthInDigits(c.Title)
		for _, cell := range c.Cells {
			widest = max(widest, widthInDigits(cell))
		}
		digits += min(widest, cellDigits)
		gaps += columnGap
	}
	// These are the widths of a digit in Computer Modern, in points.
	switch {
	case 4.63*digits+gaps <= pageWidth:
		return `\small`
	case 4.25*digits+gaps <= pageWidth:
		return `\footnotesize`
	}
	return `\scriptsize`
}

// widthInDigits estimates how wide a text is set.
func widthInDigits(plain string) (width float64) {
	for _, c := range plain {
		switch {
		case strings.ContainsRune(" .,:;-[]()fijlrst", c):
			width += 0.7
		case c >= '0' && c <= '9' || c == '–':
			width++
		case c >= 'a' && c <= 'z' && c != 'm' && c != 'w':
			width += 1.05
		case strings.Contains(latexCharacter(c), "U+"):
			width += 9
		default:
			width += 1.6
		}
	}
	return width
}
