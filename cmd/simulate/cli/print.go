package cli

import (
	"encoding/json"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
	"github.com/spf13/cobra"
)

func jsonFlag(cmd *cobra.Command) *bool {
	return cmd.Flags().Bool("json", false, "print one JSON array in place of the table")
}

func printJSON[T any](w io.Writer, rows []T) error {
	e := json.NewEncoder(w)
	e.SetIndent("", "  ")
	e.SetEscapeHTML(false)
	return e.Encode(append([]T{}, rows...))
}

// printable keeps users' text from steering the terminal.
func printable(text string, keepLines bool) string {
	var b strings.Builder
	for _, c := range text {
		if unicode.IsControl(c) && (c != '\n' || !keepLines) {
			b.WriteString(strings.Trim(strconv.QuoteRune(c), "'"))
		} else {
			b.WriteRune(c)
		}
	}
	return b.String()
}

// A column of a printed table.
type column struct {
	title string
	right bool
	cells []string
}

// table lays out the columns, leaving out any that has nothing in it.
func table(columns []column) string {
	columns = slices.DeleteFunc(columns, func(c column) bool { return strings.Join(c.cells, "") == "" })
	if len(columns) == 0 {
		return ""
	}
	lines := make([]string, len(columns[0].cells)+1)
	for _, c := range columns {
		cells, width := append([]string{c.title}, c.cells...), 0
		for i := range cells {
			cells[i] = printable(cells[i], false)
			width = max(width, uniseg.StringWidth(cells[i]))
		}
		for i, cell := range cells {
			if pad := strings.Repeat(" ", width-uniseg.StringWidth(cell)); c.right {
				lines[i] += pad + cell + "  "
			} else {
				lines[i] += cell + pad + "  "
			}
		}
	}
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return b.String()
}
