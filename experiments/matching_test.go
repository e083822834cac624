package experiments

import (
	"slices"
	"testing"
)

func TestAdversaryStoresEachPolicysSequence(t *testing.T) {
	dir := t.TempDir()
	r := run(t, Options{Out: dir}, "problem=matching", "policies=greedy,ranking", "replications=30", "arrivals.adversary=retire-least-loaded")
	type made struct {
		Policy     string `parquet:"policy"`
		Definition string `parquet:"definition,optional"`
	}
	rows := readTable[made](t, dir, "sequences")
	second := made{"ranking", `{"nodes":["1"]}`}
	if len(rows) != 120 || !slices.Contains(rows, second) || slices.Contains(rows, made{"greedy", second.Definition}) {
		t.Errorf("%v", rows)
	}
	if r.Rows[1].Guarantee != nil || *r.Rows[1].Ratio != 0.5 || *r.Rows[0].Guarantee != 0.5 {
		t.Errorf("%s", asJSON(t, r.Rows))
	}
}
