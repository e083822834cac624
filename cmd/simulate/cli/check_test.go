package cli

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestCheckTakesEveryFlagOfRun(t *testing.T) {
	check := checkCommand().Flags()
	runCommand().Flags().VisitAll(func(f *pflag.Flag) {
		if twin := check.Lookup(f.Name); twin == nil || twin.Value.Type() != f.Value.Type() {
			t.Errorf("check lacks --%s", f.Name)
		}
	})
}

func TestCheckWritesNothingAndStartsNothing(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData", "TMPDIR", "TMP"} {
		t.Setenv(variable, dir)
	}
	succeeds(t, "list")
	succeeds(t, "check", "wogi")
	got := succeeds(t, "check", "triangle", "--out", "out", "--resume", "--trace", "all", "--external", "mine=no-such-program")
	if !strings.Contains(got, "mine") {
		t.Errorf("the external policy is not in\n%s", got)
	}
	if left, err := os.ReadDir(dir); len(left) > 0 || err != nil {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestCheckShowsWhatCameBeforeAnError(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "bids.csv", "type,node,bid,budget,\x1b[2J\n\x1b[31mred,n,0.5,3,\nb,n,much,3,\n")
	var out, errs bytes.Buffer
	status := simulate(t.Context(), strings.Fields("check --problem adwords --instance bids.csv"), &out, &errs)
	if status != badUsage || !strings.Contains(errs.String(), `bids.csv:3: column "bid"`) {
		t.Errorf("status %d: %s", status, &errs)
	}
	for _, want := range []string{`bid = "bid" (number)`, `"\x1b[31mred"`, `ignored       "\x1b[2J"`, `unreadable: "much"`, "an error stopped"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%s is not in\n%s", want, &out)
		}
	}
	if strings.Contains(out.String(), "\x1b") {
		t.Error("a user's text steers the terminal")
	}
}
