package cli

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"simulate": Main, "skis": Main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", Cmds: map[string]func(*testscript.TestScript, bool, []string){
		// replace FILE OLD NEW changes a file's text.
		"replace": func(ts *testscript.TestScript, _ bool, args []string) {
			changed := strings.ReplaceAll(ts.ReadFile(args[0]), args[1], args[2])
			ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(changed), 0o600))
		},
		// status N ARGS... runs simulate, and checks its exit status.
		"status": func(ts *testscript.TestScript, _ bool, args []string) {
			got := 0
			if exit, ok := errors.AsType[*exec.ExitError](ts.Exec("simulate", args[1:]...)); ok {
				got = exit.ExitCode()
			}
			if strconv.Itoa(got) != args[0] {
				ts.Fatalf("exit status %d, want %s", got, args[0])
			}
		},
	}})
}

func TestInterruption(t *testing.T) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	var out bytes.Buffer
	if got := simulate(ctx, []string{"run", "triangle", "--out", t.TempDir()}, &out, &out); got != interrupted {
		t.Errorf("exit status %d: %s", got, &out)
	}
}
