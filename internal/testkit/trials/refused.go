package trials

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
)

// Refused checks that a scenario is bad input, with a message that holds want, and that nothing is written.
// It runs the scenario as a user does, since Load cannot show the kind of error or the folder.
func Refused(t testing.TB, want string, settings ...string) {
	t.Helper()
	s := new(experiments.Scenario)
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		s.Set(key, value)
	}
	out := filepath.Join(t.TempDir(), "out")
	_, err := experiments.Run(t.Context(), s, experiments.Options{Out: out})
	if _, isInput := err.(*experiments.InputError); !isInput || !strings.Contains(err.Error(), want) { //nolint:errorlint // it must be outermost
		t.Errorf("%q: got %v, want an input error with %q", settings, err, want)
	}
	if _, err := os.Stat(out); err == nil {
		t.Errorf("%q: something was written", settings)
	}
}
