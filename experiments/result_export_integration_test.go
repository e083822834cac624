//go:build integration

package experiments

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/metrics"
)

// typeset compiles tables in a plain article, and gives the text of its pages. Nothing may run over the page's edges.
func typeset(t *testing.T, preamble, tables string) string {
	t.Helper()
	dir := t.TempDir()
	write(t, dir, "paper.tex", `\documentclass{article}\usepackage{booktabs}`+preamble, `\begin{document}`, tables, `\end{document}`)
	call := func(words ...string) string {
		cmd := exec.CommandContext(t.Context(), words[0], words[1:]...)
		cmd.Dir = dir
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%s: %v\n%s\n%s", words[0], err, output, tables)
		}
		return string(output)
	}
	log := call("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex")
	if strings.Contains(log, "Overfull") || strings.Contains(log, "too large") {
		t.Errorf("the table does not fit:\n%s\n%s", log, tables)
	}
	return call("pdftotext", "-layout", "paper.pdf", "-")
}

func TestLaTeXOfStudiesFitsAPage(t *testing.T) {
	for name, setting := range map[string][2]string{
		"which-matching": {"replications", "5"}, "which-adwords": {"replications", "5"}, "which-routing": {"benchmark", "none"},
		"assignment-bids": {"replications", "30"}, "fleet": {"replications", "20"}, "known-distribution": {"replications", "2"}, "line-adversary": {"seed", "1"}, "secretary": {"replications", "100"},
	} {
		t.Run(name, func(t *testing.T) {
			s, _, err := builtIn(name)
			if err != nil {
				t.Fatal(err)
			}
			s.Set(setting[0], setting[1])
			r, err := Run(t.Context(), s, Options{})
			if err != nil {
				t.Fatal(err)
			}
			pages := typeset(t, "", exported(t, r, "latex"))
			for _, row := range r.Rows {
				if value := text.Amount(row.Value); !strings.Contains(pages, value) {
					t.Errorf("%s is not in\n%s", value, pages)
				}
			}
		})
	}
}

func TestLaTeXSetsUsersTextAsText(t *testing.T) {
	// These come out of the PDF as they went in.
	legible := []string{"[1cm]", "*star", "(lr)", `\end{table}`, "50% & #1 $x", "<a|b>", `"q"`, "a--b", "x=" + strings.Repeat("w", 9)}
	others := []string{"a_b^c~d", "!`?`''", "Žižek–Ødegård ±ε ≤ €£", "東京 ą þ 🙂 \u0301", "a\n\nb\x00\xff", strings.Repeat("long_name:k=1", 8)}
	r := &Result{Problem: `a}_\b`}
	for _, label := range append(legible, others...) {
		r.Rows = append(r.Rows, Row{Summary: metrics.Summary{Policy: label, Replications: 1, BenchmarkKind: metrics.Optimum, Ratio: new(-0.5)}})
	}
	table := exported(t, r, "latex")
	for i := range r.Rows {
		r.Rows[i].Swept = []Field{{"a#b", strings.Join(others, "")}}
	}
	pages := typeset(t, "", table+exported(t, r, "latex"))
	for _, label := range legible {
		if strings.Count(pages, label) != 2 {
			t.Errorf("%s is not twice in\n%s", label, pages)
		}
	}
	typeset(t, `\usepackage[T1]{fontenc}`, table)
}
