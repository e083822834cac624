package export

import (
	"io"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/hindsight/hindsight/internal/output/text"
)

// WriteMarkdown writes a table as GitHub and Pandoc read it. A column without a title joins the one before it.
func WriteMarkdown(w io.Writer, columns []text.Column) error {
	lines := make([]string, len(columns[0].Cells)+2)
	for _, c := range joinMarks(columns) {
		cells, width := slices.Concat([]string{c.Title, ""}, c.Cells), 3
		for i := range cells {
			cells[i] = escapeMarkdown(cells[i])
			width = max(width, uniseg.StringWidth(cells[i]))
		}
		cells[1] = ":" + strings.Repeat("-", width-1)
		if c.Right {
			cells[1] = strings.Repeat("-", width-1) + ":"
		}
		for i, cell := range cells {
			pad := strings.Repeat(" ", width-uniseg.StringWidth(cell))
			if c.Right {
				lines[i] += "| " + pad + cell + " "
			} else {
				lines[i] += "| " + cell + pad + " "
			}
		}
	}
	_, err := io.WriteString(w, strings.Join(lines, "|\n")+"|\n")
	return err
}

// joinMarks puts the cells of each column without a title after those of the column before it.
func joinMarks(columns []text.Column) (joined []text.Column) {
	for _, c := range columns {
		if c.Title != "" {
			c.Cells = slices.Clone(c.Cells)
			joined = append(joined, c)
			continue
		}
		last := &joined[len(joined)-1]
		last.Right = false // so that the numbers line up, and not the marks
		for i, mark := range c.Cells {
			last.Cells[i] = strings.TrimSuffix(last.Cells[i]+" "+mark, " ")
		}
	}
	return joined
}

// escapeMarkdown keeps text from becoming emphasis, code, a link, HTML, mathematics or the end of a cell.
func escapeMarkdown(plain string) string {
	var b strings.Builder
	for _, c := range text.Printable(plain, false) {
		if strings.ContainsRune("\\`*_[]<>|&~$^@", c) {
			b.WriteByte('\\')
		}
		b.WriteRune(c)
	}
	return b.String()
}
