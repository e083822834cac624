//go:build unix

package cli

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

// hangGuard is far longer than any stop should take.
const hangGuard = time.Minute

// A process is the program, running in a folder of its own.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr output
}

// An output may be read while the process writes to it.
type output struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

// launch starts a shell script, whose last command should be `exec simulate`.
func launch(t *testing.T, script string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), hangGuard)
	t.Cleanup(cancel)
	p := &process{Cmd: exec.CommandContext(ctx, "sh", "-c", script), t: t}
	p.Dir, p.Stdout, p.Stderr, p.WaitDelay = t.TempDir(), &p.stdout, &p.stderr, time.Second
	p.Env = append(os.Environ(), "TMPDIR="+p.Dir)
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *process) until(what string, holds func() bool) {
	p.t.Helper()
	for start := time.Now(); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Since(start) > hangGuard {
			p.t.Fatalf("waited in vain for %s: %s", what, &p.stderr)
		}
	}
}

func (p *process) has(pattern string) bool {
	found, _ := filepath.Glob(filepath.Join(p.Dir, pattern))
	return len(found) > 0
}

func (p *process) awaitFile(pattern string) {
	p.t.Helper()
	p.until(pattern, func() bool { return p.has(pattern) })
}

func (p *process) send(signal syscall.Signal) { _ = p.Process.Signal(signal) } // it may have ended

func (p *process) exits(status int) {
	p.t.Helper()
	_ = p.Wait() // the status tells
	if p.ProcessState.ExitCode() != status {
		p.t.Fatalf("%v, want exit status %d: %s", p.ProcessState, status, &p.stderr)
	}
}

const runZipf = "exec simulate run --workers 1 --out out --problem matching --arrivals iid --set instance.family.name=zipf "

func TestSignalDuringPlanning(t *testing.T) {
	t.Parallel()
	p := launch(t, runZipf+`--replications 3 --set 'sweep.policies=["greedy","swor:samples=1e9"]'`)
	p.awaitFile("out/runs/*")
	p.send(syscall.SIGINT)
	p.exits(interrupted)
	if !strings.Contains(p.stdout.String(), "greedy") || !p.has("out/summary.parquet") {
		t.Errorf("the finished point is lost: %s%s", &p.stdout, &p.stderr)
	}
	if !strings.Contains(p.stderr.String(), "a second Ctrl-C") {
		t.Errorf("no word of a second signal: %s", &p.stderr)
	}
}

func TestSignalWhileInputIsAwaited(t *testing.T) {
	t.Parallel()
	for name, command := range map[string]string{
		"table":    "run --problem matching --policy greedy --instance pipe --out out",
		"scenario": "run pipe --out out", // this is read before any study begins
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			p := launch(t, "mkfifo pipe; exec simulate "+command)
			p.until("a reader of the pipe", func() bool {
				pipe, err := os.OpenFile(filepath.Join(p.Dir, "pipe"), os.O_WRONLY|syscall.O_NONBLOCK, 0)
				if err == nil {
					t.Cleanup(func() { pipe.Close() })
				}
				return err == nil
			})
			p.send(syscall.SIGTERM)
			p.exits(interrupted)
			if p.has("out") {
				t.Error("a folder was made")
			}
		})
	}
}

func TestSignalEndsAnExternalPolicy(t *testing.T) {
	t.Parallel()
	p := launch(t, runZipf+`--external 'deaf=trap "" INT TERM; echo $$ > draft; mv draft pid; exec sleep 600'`)
	p.awaitFile("pid")
	p.send(syscall.SIGTERM)
	p.exits(interrupted)
	text, _ := os.ReadFile(filepath.Join(p.Dir, "pid"))
	pid, err := strconv.Atoi(strings.TrimSpace(string(text)))
	if err != nil {
		t.Fatal(err)
	}
	p.until("the policy's end", func() bool { return syscall.Kill(pid, 0) != nil })
}

func TestRepeatedSignalLosesNothing(t *testing.T) {
	t.Parallel()
	p := launch(t, runZipf+"--policy greedy --replications 1000000000")
	p.awaitFile("out/runs/*")
	for range 20 {
		p.send(syscall.SIGTERM)
		time.Sleep(100 * time.Microsecond)
	}
	p.exits(interrupted)
	if !strings.Contains(p.stdout.String(), "greedy") || !p.has("out/summary.parquet") {
		t.Errorf("the summary is lost: %s%s", &p.stdout, &p.stderr)
	}
}

func TestLaterSignalEndsTheProgram(t *testing.T) {
	t.Parallel()
	// The table is far more than a pipe holds, and nothing reads it. So the program cannot end by itself.
	values := strings.Repeat("1,", 1500) + "2"
	p := launch(t, "mkfifo pipe; "+runZipf+"--set instance.family.n=2 --trace none --policy greedy --replications 1 --json --set 'sweep.seed=["+values+"]' 1<>pipe")
	p.awaitFile("out/summary.parquet")
	p.send(syscall.SIGINT)
	p.until("the message", func() bool { return strings.Contains(p.stderr.String(), "stopping") })
	time.Sleep(stopLimit + repeatWindow)
	if strings.Contains(p.stderr.String(), "interrupted") {
		t.Fatal("the program gave up its results unasked")
	}
	p.send(syscall.SIGINT)
	p.exits(interrupted)
}
