package cli

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestReport(t *testing.T) {
	t.Chdir(t.TempDir())
	expect := func(status int, text string, args ...string) {
		t.Helper()
		var out bytes.Buffer
		if got := simulate(t.Context(), args, &out, &out); got != status || !strings.Contains(out.String(), text) {
			t.Fatalf("%q: exit status %d, want %d and %q:\n%s", args, got, status, text, &out)
		}
	}
	expect(done, "", "run", "triangle", "--replications", "5", "--out", "my study")
	expect(done, "report.html", "report", "my study", "--plots", "svg", "--csv", "s.csv")
	for path, want := range map[string]string{
		"my study/report.html":               "simulate report &#39;my study&#39; --plots svg --csv s.csv</pre>",
		"my study/report-plots/ratios-0.svg": "higher is better",
		"s.csv":                              "point,policy,replications,value,benchmark,benchmark_kind,ratio,",
	} {
		if got, err := os.ReadFile(path); err != nil || !bytes.Contains(got, []byte(want)) {
			t.Errorf("%s lacks %q (%v)", path, want, err)
		}
	}
	expect(done, "", "report", "my study", "--out", "new/page.html")
	if page, _ := os.ReadFile("new/page.html"); !bytes.Contains(page, []byte("<td>ranking</td>")) {
		t.Error("--out has no table")
	}

	expect(badUsage, "not a result folder", "report", "nowhere")
	expect(badUsage, `not "png"`, "report", "my study", "--plots", "png")
	expect(badUsage, "ordinary file", "report", "my study", "--out", "new")
	expect(badUsage, "own files", "report", "my study", "--csv", "my study/study.json")
	expect(badUsage, "own files", "report", "my study", "--out", "my study/hindsight/page.html")
	expect(badUsage, "same file", "report", "my study", "--out", "a", "--csv", "./a")
	parts, _ := filepath.Glob("my study/events/*.parquet")
	if err := os.WriteFile(parts[0], []byte("rubbish"), 0o666); err != nil {
		t.Fatal(err)
	}
	expect(badUsage, "is damaged", "report", "my study")
	if err := errors.Join(os.RemoveAll("my study/runs"), os.Remove(parts[0])); err != nil {
		t.Fatal(err)
	}
	expect(badUsage, "no finished run", "report", "my study")
}
