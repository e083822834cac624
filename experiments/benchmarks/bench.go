//go:build unix

package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/montanaflynn/stats"
)

type bench struct {
	firstRelease      string // or empty
	shared, python    string
	rounds            int
	scratch, simulate string
}

// failure ends one benchmark, as when a peer is not installed. The others go on.
type failure struct{ error }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func (b *bench) attempt(name string, run func(*bench)) (ok bool) {
	defer func() {
		if cause := recover(); cause != nil {
			f, expected := cause.(failure)
			if !expected {
				panic(cause)
			}
			fmt.Printf("  FAILED: %v\n", f.error)
		}
	}()
	fmt.Println(name)
	run(b)
	return true
}

func setUp(b *bench) {
	var err error
	b.scratch, err = os.MkdirTemp("", "hindsight-benchmarks")
	check(err)
	measure("go", "build", "-o", b.path("simulate"), "./cmd/simulate")
	b.simulate = b.path("simulate")
}

func (b *bench) path(name string) string { return filepath.Join(b.scratch, name) }
func (b *bench) data(name string) string { return filepath.Join(b.shared, "data", name) }

// usage is what a whole process took.
type usage struct {
	cpu, wall, megabytes float64
	output               []byte
}

func measure(program string, args ...string) usage {
	u, finished := measureWithin(time.Hour, program, args...)
	if !finished {
		check(fmt.Errorf("%s took more than an hour", program))
	}
	return u
}

func measureWithin(limit time.Duration, program string, args ...string) (u usage, finished bool) {
	// On Linux a child's peak memory counts its parent's, so start that afresh.
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	output, err := cmd.Output()
	if ctx.Err() != nil {
		return usage{}, false
	} else if err != nil {
		check(fmt.Errorf("%s: %w\n%s", program, err, &stderr))
	}
	state := cmd.ProcessState
	peak := float64(state.SysUsage().(*syscall.Rusage).Maxrss) / 1e6
	if runtime.GOOS != "darwin" { // the others count in kilobytes
		peak *= 1024
	}
	return usage{(state.UserTime() + state.SystemTime()).Seconds(), time.Since(start).Seconds(), peak, output}, true
}

// study measures `simulate run`. The flags split at spaces, and more follows them as it is.
func (b *bench) study(flags string, more ...string) usage {
	check(os.RemoveAll(b.path("out")))
	return measure(b.simulate, append(append([]string{"run", "--json", "--out", b.path("out")}, strings.Fields(flags)...), more...)...)
}

// compare runs the two sides in turn, so that both meet the same noise. It prints, and
// returns, the median of ours over theirs.
func (b *bench) compare(what string, ours, theirs func() float64) float64 {
	var a, z, ratios []float64
	for i := range b.rounds {
		a, z = append(a, ours()), append(z, theirs())
		ratios = append(ratios, a[i]/z[i])
	}
	fmt.Printf("  %-58s %9.3g / %-9.3g = %.3g\n", what, median(a), median(z), median(ratios))
	return median(ratios)
}

func median(values []float64) float64 {
	m, err := stats.Median(values)
	check(err)
	return m
}

// compile builds a C++ peer.
func (b *bench) compile(source string, flags ...string) string {
	program := b.path(strings.TrimSuffix(filepath.Base(source), filepath.Ext(source)))
	measure("g++", append([]string{"-std=c++20", "-O3", "-march=native", "-o", program, source}, flags...)...)
	return program
}

// file writes a scratch file.
func (b *bench) file(name string, write func(*bufio.Writer)) string {
	f, err := os.Create(b.path(name))
	check(err)
	w := bufio.NewWriter(f)
	write(w)
	check(w.Flush())
	check(f.Close())
	return f.Name()
}

// lines writes each row as a line of numbers.
func lines[T int32 | float64](rows [][]T) func(*bufio.Writer) {
	return func(w *bufio.Writer) {
		for _, row := range rows {
			fmt.Fprintln(w, strings.Trim(fmt.Sprint(row), "[]"))
		}
	}
}

// timed is what a peer prints: how long it took, and a figure that shows it did the same job.
type timed struct{ Seconds, Value float64 }

func decode[T any](u usage) (v T) {
	check(json.Unmarshal(u.output, &v))
	return v
}

// agree fails a benchmark whose two sides did not get the same answer.
func agree(what string, theirs, ours, tolerance float64) {
	if !(math.Abs(theirs-ours) <= tolerance*math.Abs(ours)) {
		check(fmt.Errorf("%s is %v, and ours is %v", what, theirs, ours))
	}
}
