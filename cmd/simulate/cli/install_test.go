//go:build integration && unix

package cli

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
)

// clone gives a git clone of the files as they are, with no reference data beside it.
func clone(t *testing.T) string {
	t.Helper()
	origin, dir := t.TempDir(), filepath.Join(t.TempDir(), "hindsight")
	for _, args := range [][]string{{"init"}, {"add", "--all"}, {"-c", "user.name=test", "-c", "user.email=", "commit", "--no-gpg-sign", "--message=test"}} {
		mustRun(t, "git", append([]string{"-C", testkit.Root(), "--git-dir=" + origin, "--work-tree=."}, args...)...)
	}
	mustRun(t, "git", "clone", "file://"+origin, dir)
	return dir
}

// shell runs a script in a folder, and stops at its first failure.
func shell(t *testing.T, dir, script string) string {
	t.Helper()
	return mustRun(t, "bash", "-eo", "pipefail", "-c", "cd \"$0\"\n"+script, dir)
}

// The manual's other lines are run by TestManualCommandsRun, TestManualSamplesInAShell and TestManualSubmits,
// and its go test by .ci/run.
func TestInstallAndManualInAShell(t *testing.T) {
	dir, bin := clone(t), t.TempDir()
	t.Setenv("GOBIN", bin)
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	shell(t, dir, "go install ./cmd/simulate")
	if out := shell(t, t.TempDir(), "simulate run triangle"); !strings.Contains(out, "ranking") {
		t.Errorf("from another folder, it prints %s", out)
	}
	for _, p := range pages(t) {
		if p.needsShell() {
			continue
		}
		var script strings.Builder
		for _, b := range p.blocks() {
			p.write(t, b, dir)
			if b.language != "sh" {
				continue
			}
			for line := range strings.Lines(strings.ReplaceAll(p.text(b), "\\\n", "")) {
				if _, elsewhere := goAlone(line); !elsewhere && !strings.HasPrefix(line, "go test ") && !strings.HasPrefix(line, "simulate submit ") {
					script.WriteString(line)
				}
			}
		}
		shell(t, dir, script.String())
	}
}

// A page that shows the output of Python, or of another program, is played whole, with the examples in reach.
func TestManualSamplesInAShell(t *testing.T) {
	bin := t.TempDir()
	t.Setenv("HINDSIGHT_SIMULATE", built(t, bin))
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("PYTHONPATH", filepath.Join(testkit.Root(), "python"))
	t.Setenv("HINDSIGHT", testkit.Root()) // the clone that a reader builds a module against
	examples := os.DirFS(filepath.Join(testkit.Root(), "experiments", "examples"))
	for _, p := range pages(t) {
		if !p.needsShell() {
			continue
		}
		t.Run(p.name(), func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "experiments", "examples"), examples); err != nil {
				t.Fatal(err)
			}
			t.Chdir(dir)
			p.check(t, func(script string) string { return shell(t, dir, script) })
		})
	}
}

func TestReleaseArchive(t *testing.T) {
	dir, out := clone(t), t.TempDir()
	shell(t, dir, "git tag --force v0.99.0; .ci/release '"+out+"' "+runtime.GOOS+"/"+runtime.GOARCH)
	got := shell(t, out, `sha256sum --quiet --check hindsight-v0.99.0.sha256
		tar -xzf hindsight-v0.99.0-*.tar.gz --strip-components=1
		PATH="$PWD:$PATH"
		simulate --version
		simulate run triangle --out first >/dev/null
		grep -o '"program": ".*"' first/study.json
		ls docs/policies.md licenses/go.txt
		ls hindsight_sim-0.99.0-py3-none-*.whl >/dev/null
		find licenses -empty
		. /usr/share/bash-completion/bash_completion
		. completions/simulate.bash
		set +e
		COMP_WORDS=(simulate run --problem rou) COMP_CWORD=3 COMP_LINE='simulate run --problem rou' COMP_POINT=26
		__start_simulate 2>/dev/null
		echo "${COMPREPLY[@]}"`)
	if want := "simulate version v0.99.0\n\"program\": \"v0.99.0\"\ndocs/policies.md\nlicenses/go.txt\nrouting\n"; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
