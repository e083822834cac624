package cli

import (
	"bytes"
	"strings"
	"testing"
)

func TestClaimsOfAUsersScenario(t *testing.T) {
	example := manualFile(t, "claims.md", "triangle.toml")
	scenario, _, _ := strings.Cut(example, "[[claims]]")
	t.Chdir(t.TempDir())
	const claim = "[[claims]]\npolicy = 'greedy'\n"
	for _, c := range []struct {
		file   string
		status int
		want   string
	}{
		{example, done, "pass  value of ranking minus that of greedy >= 2\n      study s.toml"},
		{scenario + claim + "at_least = 0.6", failed, "FAIL  ratio of greedy >= 0.6"},
		{scenario + "benchmark = 'none'\n" + claim + "equals = 10", done, "pass  value of greedy = 10"},
		{scenario + "benchmark = 'none'\n" + claim + "measure = 'ratio'\nequals = 1", badUsage, "has no ratio"},
		{scenario + claim + "equals = [0.5, 0.6]", badUsage, "2 numbers for 1 points"},
		{scenario + "claims = 3", badUsage, "must be a table"},
		{scenario, badUsage, "s.toml has no [[claims]]"},
	} {
		writeFile(t, "s.toml", c.file)
		var out bytes.Buffer
		status := simulate(t.Context(), []string{"reproduce", "s.toml"}, &out, &out)
		if status != c.status || !strings.Contains(out.String(), c.want) {
			t.Errorf("want status %d and %q, got %d and\n%s", c.status, c.want, status, &out)
		}
		succeeds(t, "check", "s.toml")
	}
}
