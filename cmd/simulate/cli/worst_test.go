package cli

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

func TestWorstPrintsTheSummaryRowAsJSON(t *testing.T) {
	t.Chdir(t.TempDir())
	var found, again []map[string]any
	printed := succeeds(t, strings.Fields("worst --problem matching --policy ranking --size 3 --effort 0.05 --json --out w")...)
	if err := json.Unmarshal([]byte(printed), &found); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal([]byte(succeeds(t, "run", "w/worst.toml", "--json")), &again); err != nil {
		t.Fatal(err)
	}
	if len(found) != 1 || found[0]["exact"] != true || found[0]["ratio"] != again[0]["ratio"] {
		t.Errorf("got %v, and then %v", found, again)
	}
	var notes bytes.Buffer
	if simulate(t.Context(), strings.Fields("worst --problem matching --policy ranking --out w"), &notes, &notes) != badUsage {
		t.Errorf("a used folder gives %s", &notes)
	}
}
