package cli

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/experiments"
)

func TestReproduceShowsRivalsAndWeakClaims(t *testing.T) {
	text := succeeds(t, "reproduce", "balance-capacity", "half-line-adversary")
	for _, want := range []string{
		"rival greedy fails, as it must: measured 0.512, claimed = 0.5904",
		"weak: the adversary drives",
		"may pass too:\n  half-line-adversary: EMRIN is driven to 2.5\n\n4 of 4 claims hold.",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}

	var verdicts []map[string]any
	if err := json.Unmarshal([]byte(succeeds(t, "reproduce", "balance-capacity", "--json")), &verdicts); err != nil {
		t.Fatal(err)
	}
	if v := verdicts[0]; v["rival"] != "greedy" || v["rival_measured"] != 0.512 || v["rival_pass"] != false {
		t.Errorf("got %v", v)
	}
	if v := verdicts[1]; v["about"] != "every-policy" || v["rival_measured"] != nil {
		t.Errorf("got %v", v)
	}
}

func TestAPassingRivalIsNamedAsTheCause(t *testing.T) {
	text := verdictText(experiments.Verdict{
		Rivals: "a, b", Rival: "b", RivalPass: true, RivalMeasured: new(0.7), RivalExpected: new(0.6), RivalStdErr: new(0.0),
	})
	for _, want := range []string{"FAIL", "rival b passes too, but must fail: measured 0.7", "of the rivals a, b"} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in:\n%s", want, text)
		}
	}
}
