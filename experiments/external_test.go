//go:build integration && unix

package experiments

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hindsight/hindsight/internal/testkit"
)

func runExternal(ctx context.Context, command string, timeout time.Duration, out string, settings ...string) error {
	policy, stop := External(ctx, "mine", command, timeout)
	defer stop()
	_, err := Run(ctx, scenario(settings...), Options{Out: out, Workers: 2, Policies: []Policy{policy}})
	return err
}

func TestExternalPoliciesEqualTheirTwins(t *testing.T) {
	dir := t.TempDir()
	for name, settings := range everyProblem(t, dir) {
		script, twin := "testdata/twin.py", "greedy"
		switch name {
		case "matching":
			script = "examples/greedy.py"
		case "adwords":
			twin = "greedy:short=skip"
		case "allocation":
			twin = "first-come"
		case "dispatch":
			script, twin = "examples/nearest.py", "nearest"
		case "routing":
			script, twin = "examples/ignore.py", "ignore"
			settings = append(settings, "arrivals.count=4", "instance.requests="+write(t, dir, "must.csv", "x,y,penalty", "1,0,inf", "0,2,inf", "-1,-1,inf", "2,2.5,inf"))
		}
		out, starts := filepath.Join(dir, name), filepath.Join(dir, name+".starts")
		if err := runExternal(t.Context(), "echo >> '"+starts+"'; python3 "+script, time.Minute, out, append(settings, "policies="+twin)...); err != nil {
			t.Fatal(name, ": ", err)
		}
		runs := readTable[runRow](t, out, "runs")
		for i := 0; i < len(runs); i += 2 {
			if runs[i+1].Policy != "mine" || !testkit.Close(runs[i].Value, runs[i+1].Value) {
				t.Fatalf("%s: %+v differs from %+v", name, runs[i+1], runs[i])
			}
		}
		if lines, _ := os.ReadFile(starts); len(lines) > 2 {
			t.Errorf("%s: two workers started %d children", name, len(lines))
		}
		if _, err := Replay(t.Context(), out, ReplayOptions{}); err == nil || !strings.Contains(err.Error(), `"mine"`) {
			t.Errorf("%s: a replay that is given no command gives %v", name, err)
		}
	}
}

func TestFaultyChildrenAreNamedAndEnded(t *testing.T) {
	const polite = `read a; echo '{"id":1}'; read a; echo '{"id":2}'; read a; `
	for _, c := range []struct{ command, want string }{
		{"exit 3", "exit status 3"},
		{"sleep 600", "no answer"},
		{"echo hello; sleep 600", `"hello"`},
		{polite + `echo '{"id":2}'`, `"id": 3`},
		{polite + `echo '{"id":3,"nod":0}'`, `unknown field "nod"`},
		{polite + `echo '{"id":3,"node":99999}'; sleep 600`, "illegal"},
	} {
		pidFile := filepath.Join(t.TempDir(), "pid")
		err := runExternal(t.Context(), "sleep 600 >/dev/null 2>&1 & echo $! > '"+pidFile+"'; echo last $((1+1)) words >&2; "+c.command,
			2*time.Second, "", "problem=matching", "instance.family=upper-triangular", "replications=1")
		if err == nil {
			t.Fatalf("%s: no error", c.command)
		}
		cause, _, _ := strings.Cut(err.Error(), "\n")
		if !strings.Contains(cause, c.want) || !strings.Contains(cause, `"mine"`) || !strings.Contains(err.Error(), "last 2 words") {
			t.Errorf("%s: got %v, want %s", c.command, err, c.want)
		}
		awaitEnd(t, pidFile)
	}
}

func awaitEnd(t *testing.T, pidFile string) {
	t.Helper()
	pid, err := os.ReadFile(pidFile)
	if err != nil {
		t.Fatal(err)
	}
	for range 200 {
		state, err := exec.Command("ps", "-o", "stat=", "-p", strings.TrimSpace(string(pid))).Output()
		if errors.Is(err, exec.ErrNotFound) {
			t.Fatal(err)
		} else if len(state) == 0 || state[0] == 'Z' {
			return
		}
		time.Sleep(50 * time.Millisecond)
	}
	t.Errorf("process %s is left behind", pid)
}

func TestCancellingEndsAHungChild(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(300*time.Millisecond, cancel)
	if err := runExternal(ctx, "sleep 600", time.Hour, "", "problem=matching", "instance.family=upper-triangular"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
