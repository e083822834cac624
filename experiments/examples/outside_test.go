//go:build integration

package examples_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

// A program is built in a module of its own, which cannot import our internal packages. It runs in that folder.
type program struct{ dir, path string }

func buildOutside(t *testing.T, source string) program {
	t.Helper()
	const module = "github.com/hindsight/hindsight"
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(source)); err != nil {
		t.Fatal(err)
	}
	goTool := program{dir, "go"}
	goTool.write(t, "go.sum", read(t, testkit.Root(), "go.sum"))
	goTool.run(t, "mod", "init", "mine")
	goTool.run(t, "mod", "edit", "-require="+module+"@v0.0.0", "-replace="+module+"="+testkit.Root())
	goTool.run(t, "build", "-mod=mod", "-o", "mine.exe", ".")
	return program{dir, filepath.Join(dir, "mine.exe")}
}

// try gives the standard output and the standard error.
func (p program) try(args ...string) (out, notes string, err error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(p.path, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = p.dir, &stdout, &stderr
	err = cmd.Run()
	return stdout.String(), stderr.String(), err
}

func (p program) run(t *testing.T, args ...string) string {
	t.Helper()
	out, notes, err := p.try(args...)
	if err != nil {
		t.Fatalf("%q: %v\n%s%s", args, err, out, notes)
	}
	return out
}

func (p program) write(t *testing.T, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(p.dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// printed.txt is what the program prints when it is built against the first release. Lines may only be added.
func TestFieldsOfTheFirstReleaseStay(t *testing.T) {
	got := strings.Split(buildOutside(t, "testdata/firstrelease").run(t), "\n")
	for line := range strings.SplitSeq(read(t, "testdata/firstrelease/printed.txt"), "\n") {
		if !slices.Contains(got, line) {
			t.Errorf("it does not print %q", line)
		}
	}
}
