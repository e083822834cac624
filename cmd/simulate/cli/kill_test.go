//go:build integration && unix

package cli

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
)

func built(t *testing.T, dir string) string {
	t.Helper()
	program := filepath.Join(dir, "simulate")
	mustRun(t, "go", "build", "-o", program, "..")
	return program
}

func mustRun(t *testing.T, name string, args ...string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command(name, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s%s", name, args, err, out, &stderr)
	}
	return string(out)
}

// rows counts those of a table's visible files, each of which must be whole.
func rows(t *testing.T, dir, table string) (n int64) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(dir, table, "part-*"))
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		f, err := parquet.OpenFile(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			t.Fatal(path, err)
		}
		n += f.NumRows()
	}
	return n
}

// Each run is killed just as its part grows, between the checkpoint's renames if the timing allows.
func TestKillsWhileAPartGrows(t *testing.T) {
	program := built(t, t.TempDir())
	for table, flags := range map[string][]string{
		"events":    {"--problem=matching", "--set=instance.family.name=zipf", "--set=instance.family.n=5", "--arrivals=iid", "--set=arrivals.count=20"},
		"sequences": {"--problem=matching", "--set=arrivals.adversary=retire-least-loaded"},
	} {
		// The gate slows the policy without changing it, so that a small study spans checkpoints.
		script, _ := filepath.Abs("../../../experiments/examples/greedy.py")
		slow := `while IFS= read -r line; do sleep 0.005; printf '%s\n' "$line"; done | `
		study := func(out, gate string) []string {
			return slices.Concat([]string{"run", "--trace=all", "--workers=1", "--replications=600", "--json", "--resume", "--out", out,
				"--external", "mine=" + gate + "python3 " + shellWords(script)}, flags)
		}
		whole, broken := t.TempDir(), t.TempDir()
		const kills = 2
		for kill := 1; kill <= kills; kill++ {
			killAtSecondCheckpoint(t, exec.Command(program, study(broken, slow)...), filepath.Join(broken, table), kill)
			t.Log(rows(t, broken, "runs"), "runs and", rows(t, broken, table), table)
		}
		if got, want := mustRun(t, program, study(broken, "")...), mustRun(t, program, study(whole, "")...); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		for _, table := range []string{"runs", "events", table} {
			if got, want := allRows(t, broken, table), allRows(t, whole, table); !slices.Equal(got, want) || len(want) == 0 {
				t.Errorf("the %d rows of %s are not the %d of an unbroken run", len(got), table, len(want))
			}
			if files, _ := os.ReadDir(filepath.Join(broken, table)); len(files) != kills+1 {
				t.Errorf("%s has %d files after %d runs", table, len(files), kills+1)
			}
		}
	}
}

// killAtSecondCheckpoint runs a command until the table's nth file has been replaced by a longer one.
func killAtSecondCheckpoint(t *testing.T, cmd *exec.Cmd, table string, nth int) {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	defer func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}()
	var firstSize int64
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Microsecond) {
		paths, _ := filepath.Glob(filepath.Join(table, "part-*"))
		if len(paths) > nth {
			t.Fatal("a checkpoint started a new file: ", paths)
		}
		if len(paths) < nth {
			continue
		}
		info, err := os.Stat(paths[nth-1])
		if err != nil {
			t.Fatal(err)
		}
		if firstSize == 0 {
			firstSize = info.Size()
		} else if info.Size() > firstSize {
			return
		}
	}
	t.Fatal("the part never grew")
}

func allRows(t *testing.T, dir, table string) (rows []string) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(dir, table, "part-*"))
	for _, path := range paths {
		part, err := parquet.ReadFile[any](path)
		if err != nil {
			t.Fatal(path, err)
		}
		for _, row := range part {
			rows = append(rows, fmt.Sprint(row))
		}
	}
	return rows
}

func TestKillsAndFailingWritesLoseNothing(t *testing.T) {
	dir := t.TempDir()
	program, whole, broken := built(t, dir), filepath.Join(dir, "whole"), filepath.Join(dir, "broken")
	study := []string{"run", "--problem=matching", "--set=instance.family.name=zipf", "--set=instance.family.n=100", "--arrivals=iid", "--policy=ranking", "--trace=all", "--workers=1", "--json", "--resume", "--out"}
	with := func(out, replications string) []string {
		return append(slices.Clone(study), out, "--replications="+replications)
	}

	// A limit on the size of files makes writes fail, as a full disk does.
	out, err := exec.Command("sh", append([]string{"-c", `ulimit -f 200; exec "$@"`, "sh", program}, with(broken, "40000")...)...).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "cannot write the results") {
		t.Fatalf("got %v: %s", err, out)
	}
	random := rand.New(rand.NewPCG(1, 1))
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGKILL, syscall.SIGTERM, syscall.SIGKILL} {
		cmd := exec.Command(program, with(broken, "40000")...)
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(time.Duration(1500+random.IntN(1500)) * time.Millisecond)
		_ = cmd.Process.Signal(signal)
		_ = cmd.Wait()
		t.Log(rows(t, broken, "runs"), "runs and", rows(t, broken, "events"), "events after", signal)
	}
	if got, want := mustRun(t, program, with(broken, "40000")...), mustRun(t, program, with(whole, "40000")...); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, table := range []string{"runs", "events"} {
		if got, want := rows(t, broken, table), rows(t, whole, table); got != want || want == 0 {
			t.Errorf("%s has %d rows, not %d", table, got, want)
		}
	}
}
