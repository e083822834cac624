package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

// A page is a file of the manual, as lines.
type page struct {
	path  string
	lines []string
}

// A fenced is a code block of a page. Its text is lines[start:end].
type fenced struct {
	language   string
	file       string // from "file=NAME" after the language
	start, end int
}

// A sample is a command of a console block. The output that the page shows is lines[start:end].
type sample struct {
	command    string
	start, end int
}

// gap stands for any lines of output that a page leaves out.
const gap = "..."

func readPage(t *testing.T, path string) page {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return page{path, strings.Split(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n")}
}

func pages(t *testing.T) (all []page) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(testkit.Root(), "docs", "*.md"))
	for _, path := range append(paths, filepath.Join(testkit.Root(), "README.md")) {
		all = append(all, readPage(t, path))
	}
	return all
}

func (p page) name() string { return filepath.Base(p.path) }

func (p page) text(b fenced) string { return strings.Join(p.lines[b.start:b.end], "\n") + "\n" }

func (p page) blocks() (all []fenced) {
	var open *fenced
	for i, line := range p.lines {
		info, fence := strings.CutPrefix(line, "```")
		switch {
		case fence && open == nil:
			language, file, _ := strings.Cut(info, " file=")
			open = &fenced{language: language, file: file, start: i + 1}
		case fence:
			open.end = i
			all = append(all, *open)
			open = nil
		}
	}
	return all
}

// manualFile gives the text of a file that a page of the manual shows.
func manualFile(t *testing.T, pageName, file string) string {
	t.Helper()
	p := readPage(t, filepath.Join(testkit.Root(), "docs", pageName))
	for _, b := range p.blocks() {
		if b.file == file {
			return p.text(b)
		}
	}
	t.Fatalf("%s does not show %s", pageName, file)
	return ""
}

func (p page) samples(b fenced) (all []sample) {
	if b.language != "console" {
		return nil
	}
	for i := b.start; i < b.end; i++ {
		command, found := strings.CutPrefix(p.lines[i], "$ ")
		if !found {
			continue
		}
		if len(all) > 0 {
			all[len(all)-1].end = i
		}
		for strings.HasSuffix(command, `\`) {
			i++
			command = strings.TrimSuffix(command, `\`) + p.lines[i]
		}
		all = append(all, sample{command, i + 1, b.end})
	}
	return all
}

// needsShell says whether the page shows the output of a command that needs more than Go.
func (p page) needsShell() bool {
	for _, b := range p.blocks() {
		for _, s := range p.samples(b) {
			if _, ok := goAlone(s.command); !ok {
				return true
			}
		}
	}
	return false
}

// write puts a block that names a file into a folder.
func (p page) write(t *testing.T, b fenced, dir string) {
	t.Helper()
	if b.file == "" {
		return
	}
	path := filepath.Join(dir, b.file)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	writeFile(t, path, p.text(b))
}

// play runs the page's blocks in order, in the current folder. It returns the page with the true output, and a
// complaint for each sample that was wrong. If shell is nil, play skips the commands that need more than Go, and
// those that read the folders that these would have written.
func (p page) play(t *testing.T, shell func(script string) string) (mended, complaints []string) {
	t.Helper()
	var unwritten []string
	run := func(command string) (out string, ran bool) {
		args, alone := goAlone(command)
		alone = alone && !slices.ContainsFunc(args, func(arg string) bool { return slices.Contains(unwritten, arg) })
		if alone {
			return succeeds(t, args...), true
		}
		if shell != nil {
			return shell(command), true
		}
		if folder := regexp.MustCompile(`--out (\S+)`).FindStringSubmatch(command); folder != nil {
			unwritten = append(unwritten, folder[1], folder[1]+"/worst.toml")
		}
		return "", false
	}
	copied := 0
	for _, b := range p.blocks() {
		p.write(t, b, ".")
		if b.language == "sh" && shell != nil {
			shell(p.text(b))
		} else if b.language == "sh" {
			for line := range strings.Lines(strings.ReplaceAll(p.text(b), "\\\n", "")) {
				run(line)
			}
		}
		for _, s := range p.samples(b) {
			out, ran := run(s.command)
			shown, printed := trimmed(p.lines[s.start:s.end]), trimmed(strings.Split(out, "\n"))
			if ran && !shows(shown, printed) {
				complaints = append(complaints, fmt.Sprintf("%s:%d: %s\nprints\n%s", p.name(), s.start, s.command, out))
				mended = slices.Concat(mended, p.lines[copied:s.start], refresh(shown, printed))
				copied = s.start + len(shown)
			}
		}
	}
	return append(mended, p.lines[copied:]...), complaints
}

// check fails if the page shows wrong output, or with -update rewrites that output.
func (p page) check(t *testing.T, shell func(script string) string) {
	t.Helper()
	mended, complaints := p.play(t, shell)
	if len(complaints) == 0 {
		return
	}
	if *update && !t.Failed() {
		writeFile(t, p.path, strings.Join(mended, "\n"))
		return
	}
	t.Errorf("%s\nIf that is right, run this test with -update.", strings.Join(complaints, "\n"))
}

// trimmed drops what a reader cannot see: spaces at the end of a line, and blank lines at the end.
func trimmed(lines []string) (out []string) {
	for _, line := range lines {
		out = append(out, strings.TrimRight(line, " \r"))
	}
	for len(out) > 0 && out[len(out)-1] == "" {
		out = out[:len(out)-1]
	}
	return out
}

// shows says whether the lines shown are those printed, apart from the gaps.
func shows(shown, printed []string) bool {
	if len(shown) == 0 {
		return len(printed) == 0
	}
	if shown[0] == gap {
		return shows(shown[1:], printed) || len(printed) > 0 && shows(shown, printed[1:])
	}
	return len(printed) > 0 && shown[0] == printed[0] && shows(shown[1:], printed[1:])
}

// refresh keeps the gaps of the lines shown, and puts the most alike printed lines in the place of each stretch.
func refresh(shown, printed []string) []string {
	at := slices.Index(shown, gap)
	if at < 0 {
		return printed
	}
	at = min(at, len(printed))
	head, rest := printed[:at], printed[at:]
	shown = shown[slices.Index(shown, gap)+1:]
	length := slices.Index(shown, gap)
	if length < 0 {
		return slices.Concat(head, []string{gap}, rest[max(0, len(rest)-len(shown)):])
	}
	best, most := 0, 0
	for start := 0; start+length <= len(rest); start++ {
		if common := commonWords(shown[:length], rest[start:start+length]); common > most {
			best, most = start, common
		}
	}
	return slices.Concat(head, []string{gap}, refresh(shown, rest[best:]))
}

func commonWords(shown, printed []string) (n int) {
	for i, line := range shown {
		for word := range strings.FieldsSeq(line) {
			if slices.Contains(strings.Fields(printed[i]), word) {
				n++
			}
		}
	}
	return n
}

func TestManualCommandsRun(t *testing.T) {
	if testing.Short() {
		t.Skip()
	}
	for _, p := range pages(t) {
		t.Run(p.name(), func(t *testing.T) {
			t.Chdir(t.TempDir())
			p.check(t, nil)
		})
	}
}

func TestWrongSampleOutputIsCaughtAndMended(t *testing.T) {
	play := func(lines []string) (mended, complaints []string) {
		t.Chdir(t.TempDir())
		return page{"page.md", lines}.play(t, nil)
	}
	blank := []string{
		"```csv file=in/edges.csv", "type,node", "a,x", "a,y", "b,x", "```",
		"```console", `$ simulate run --problem matching --policy greedy \`, "    --set 'instance.edges=in/edges.csv'", "```",
	}
	right, complaints := play(blank)
	if len(complaints) != 1 || !strings.Contains(strings.Join(right, "\n"), "0.5000") {
		t.Fatalf("missing output gives %q, and is mended to %q", complaints, right)
	}
	if _, complaints = play(right); len(complaints) != 0 {
		t.Errorf("true output gives %q", complaints)
	}
	wrong := strings.Split(strings.Replace(strings.Join(right, "\n"), "0.5000", "0.5001", 1), "\n")
	if mended, complaints := play(wrong); len(complaints) != 1 || !slices.Equal(mended, right) {
		t.Errorf("a wrong digit gives %q, and is mended to %q", complaints, mended)
	}
}

func TestGapsInSampleOutput(t *testing.T) {
	printed := []string{"a 1", "b 2", "c 3", "d 4"}
	for shown, want := range map[string]string{
		"a 1|...":             "a 1|...",
		"...|c 3|...":         "...|c 3|...",
		"a 1|b 2":             "a 1|b 2|c 3|d 4",
		"b 2|...":             "a 1|...",
		"...|c 3":             "...|d 4",
		"a 0|...|c 0|...|d 0": "a 1|...|c 3|...|d 4",
		"...|c 3|...|b 2|...": "...|c 3|...|d 4|...",
	} {
		lines := strings.Split(shown, "|")
		if got := shows(lines, printed); got != (shown == want) {
			t.Errorf("%s: it passes: %v", shown, got)
		}
		if got := strings.Join(refresh(lines, printed), "|"); got != want {
			t.Errorf("%s is mended to %s, want %s", shown, got, want)
		}
	}
}
