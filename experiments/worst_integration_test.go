//go:build integration && unix

package experiments

import (
	"math"
	"testing"
	"time"

	"github.com/hindsight/hindsight/internal/testkit"
)

// Three of these beat the triangle, so a search must find more than the obvious.
func TestWorstFindsTheWorstLargerGraphs(t *testing.T) {
	for _, g := range []worstGraph{
		{"ranking", "adversarial", 5, 0, 137.0 / 200}, {"random", "adversarial", 5, 0, 323.0 / 480},
		{"ranking", "permutation", 4, 0, 103.0 / 128}, {"ranking", "permutation", 5, 0, 5729.0 / 7200},
		{"best-online", "iid", 4, 0, 12.0 / 13}, // the ring of 3, which is worse than the worst graph of exactly 4
	} {
		if got := g.search(t, 1, "1"); !testkit.Close(got, g.ratio) {
			t.Errorf("%+v: got %v", g, got)
		}
	}
}

func TestWorstComesCloseToMoreTightRatios(t *testing.T) {
	comesCloseTo(t, 2.5, "routing", "ignore")
	comesCloseTo(t, 2, "routing", "plan-at-home")
	comesCloseTo(t, 2, "routing", "smart-start")
}

// Such a child answers alike in every run on one instance, so only a second preparation shows its randomness.
func TestWorstSamplesAChildThatUsesTheSeedOfItsPreparation(t *testing.T) {
	command := childThat(t, "if m['event'] == 'request' and m['free']: a['node'] = m['free'][prepare % len(m['free'])]")
	policy, stop := External(t.Context(), "mine", command, time.Minute)
	defer stop()
	found := worstOf(t, WorstOptions{Size: 2, Policies: []Policy{policy}}, "problem=matching")
	if *found.Rows[0].Exact {
		t.Errorf("it calls %+v exact", found.Rows[0].Summary)
	}
}

func TestWorstCaseOfAnExternalPolicy(t *testing.T) {
	policy, stop := External(t.Context(), "mine", "python3 testdata/flawed.py", time.Minute)
	defer stop()
	o := WorstOptions{Size: 4, Effort: 0.1, Policies: []Policy{policy}}
	if found := worstOf(t, o, "problem=matching"); found.Rows[0].Value != 0 || found.Instance() != "request  reaches the nodes\n0        0  1  2\n" {
		t.Errorf("the flaw is not found in\n%s", found.Instance())
	}
	o.Size = 2
	row := worstOf(t, o, "problem=matching", "policies=mine:random=true").Rows[0]
	if row.RatioHigh == nil || math.Abs(*row.Ratio-0.75) > 2*(*row.RatioHigh-*row.Ratio) {
		t.Errorf("a random child gives %+v", row.Summary)
	}
}
