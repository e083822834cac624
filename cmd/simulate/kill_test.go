//go:build integration && unix

package main

import (
	"bytes"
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
	mustRun(t, "go", "build", "-o", program, ".")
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
