package export

import (
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/output/text"
)

func TestLaTeXEscapes(t *testing.T) {
	for plain, want := range map[string]string{
		`\input{a_b}%`:       `\textbackslash{}input\{a\_b\}\%`,
		"[1] * 2":            "{[}1{]} {*} 2",
		"first-come --x -1":  "first-come -{}-x $-$1",
		"a\nb":               `a\textbackslash{}nb`,
		"Erdős, e\u0301, ε東": `Erd\H{o}s, \'{e}, $\varepsilon${[}U+6771{]}`,
	} {
		if got := escapeLaTeX(plain); got != want {
			t.Errorf("%q: got %s, want %s", plain, got, want)
		}
	}
}

func TestMarkdownKeepsTextInItsCell(t *testing.T) {
	var b strings.Builder
	check(t, WriteMarkdown(&b, []text.Column{{Title: "a|b", Cells: []string{"<b>*x*</b>\n[y](z) \\| `&lt;`"}}}))
	lines := strings.Split(b.String(), "\n")
	want := "| \\<b\\>\\*x\\*\\</b\\>\\\\n\\[y\\](z) \\\\\\| \\`\\&lt;\\` |"
	if len(lines) != 4 || !strings.HasPrefix(lines[0], `| a\|b `) || lines[2] != want {
		t.Errorf("got\n%swant the row\n%s", &b, want)
	}
}

func TestALongTableKeepsEveryRowOnce(t *testing.T) {
	column := text.Column{Title: "n"}
	for i := range 100 {
		column.Cells = append(column.Cells, strings.Repeat("x", i%10)+string(rune('a'+i/10)))
	}
	var b strings.Builder
	check(t, WriteLaTeX(&b, Table{Columns: []text.Column{column}, Groups: []Group{{Rows: 20}, {Rows: 20}, {Rows: 60}}}))
	rest := b.String()
	for _, cell := range column.Cells {
		var found bool
		_, rest, found = strings.Cut(rest, "\n"+cell+` \\`)
		if !found {
			t.Fatalf("%s is missing or out of order in\n%s", cell, &b)
		}
	}
	if floats, rows := strings.Count(b.String(), `\begin{table}`), strings.Count(b.String(), `\\`); floats != 4 || rows != 100+floats {
		t.Errorf("%d floats have %d rows", floats, rows)
	}
}
