//go:build integration && unix

package experiments

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"
)

func runChild(t *testing.T, command string, settings ...string) (*Result, error) {
	t.Helper()
	policy, stop := External(t.Context(), "mine", command, time.Minute)
	defer stop()
	return Run(t.Context(), scenario(settings...), Options{Workers: 1, Policies: []Policy{policy}})
}

func TestExactEnumeratesAChildsChoices(t *testing.T) {
	const command = "python3 examples/random_choice.py"
	result, err := runChild(t, command, exactGraph(t, "012 013 01 0")...)
	if err != nil || result.Rows[0].Expectation.RatioFraction != "49/72" {
		t.Fatalf("got %+v, %v", result, err)
	}
	result, err = runChild(t, command, exactGraph(t, "012 013 01 0", "exact=false")...)
	if err != nil {
		t.Fatal(err)
	}
	if row := result.Rows[0]; math.Abs(*row.Ratio-49.0/72) > *row.RatioHigh-*row.RatioLow || *row.Exact {
		t.Errorf("the sampled ratio is %v, and exact is %v", *row.Ratio, *row.Exact)
	}
}

// childThat runs a line of Python on each message m, which may add to the answer a.
func childThat(t *testing.T, line string) string {
	t.Helper()
	return "python3 " + write(t, t.TempDir(), "child.py", "import json, sys", "for text in sys.stdin:",
		"  m = json.loads(text); a = {'id': m['id']}", "  if 'seed' in m: globals()[m['event']] = m['seed']",
		"  "+line, "  print(json.dumps(a), flush=True)")
}

func TestExactRefusesAChildThatUsesItsSeed(t *testing.T) {
	for _, seed := range []string{"prepare", "reset"} {
		command := childThat(t, "if m['event'] == 'request': a['node'] = m['free']["+seed+" % 2]")
		_, err := runChild(t, command, exactGraph(t, "01")...)
		if _, bad := errors.AsType[*InputError](err); !bad || !strings.Contains(err.Error(), `policy "mine": its decisions change with the seed`) {
			t.Errorf("the seed of %s: got %v", seed, err)
		}
	}
}

func TestExactReportsAChildsBadChoice(t *testing.T) {
	for line, want := range map[string]string{
		"if m['event'] == 'prepare': a['choose'] = [1, 1]":         "a choice belongs to a run",
		"if m['event'] == 'reset': a['choose'] = []":               "the weights must be",
		"if m['event'] == 'reset': a['choose'] = [2, -1]":          "the weights must be",
		"if m['event'] == 'reset': a['choose'] = 3":                "cannot be used",
		"if m['event'] == 'request': a.update(choose=[1], node=0)": `unknown field "node"`,
	} {
		_, err := runChild(t, childThat(t, line), exactGraph(t, "01")...)
		if _, bad := errors.AsType[*InputError](err); err == nil || bad || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a failure with %q", line, err, want)
		}
	}
}
