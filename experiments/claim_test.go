package experiments

import (
	"os"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input/config"
)

func judgeKeys(r *Result, keys string) (Verdict, error) {
	node := config.ParseValue(`{text="t", source="s", `+keys+`}`, config.Origin{})
	return judge(config.Read(node, ""), r)
}

// On the triangle of two, greedy and balance get 1/2 and Ranking 3/4. On that of one, all get 1.
func smallTriangles(t *testing.T, replications string) *Result {
	return run(t, Options{}, "problem=matching", "policies=ranking,random,greedy,balance", "replications="+replications,
		"instance.family=upper-triangular", "sweep.instance.family.n=[1, 2]")
}

func TestAClaimFailsIfItsRivalPasses(t *testing.T) {
	r := smallTriangles(t, "2000")
	for _, c := range []struct {
		keys            string
		pass, rivalPass bool
		rival           string
	}{
		{`policy="ranking", rival="greedy", at_least=0.7`, true, false, "greedy"},
		{`policy="ranking", rival="greedy", at_least=0.7, point=0`, false, true, "greedy"},
		{`policy="ranking", rival="greedy", at_least=0.5`, false, true, "greedy"},
		{`policy="ranking", rival="greedy", at_least=0.7, allowance=0.2`, false, true, "greedy"},
		{`policy="ranking", rival="greedy", at_least=0.9`, false, false, "greedy"},
		{`policy="ranking", rival=["greedy", "balance"], at_least=0.7`, true, false, "greedy"},
		{`policy="ranking", rival=["greedy", "random"], at_least=0.7`, false, true, "random"},
		// Greedy meets its own guarantee of 1/2, but is held to that of each policy.
		{`policy="ranking", rival="greedy", at_least="guarantee"`, true, false, "greedy"},
		{`policy=["ranking", "random"], rival="greedy", at_least="guarantee"`, false, true, "greedy"},
		{`policy="ranking", rival="balance", minus_policy="greedy", point=1, at_least=0.2`, true, false, "balance"},
		{`policy="ranking", rival="random", minus_policy="greedy", point=1, at_least=0.2`, false, true, "random"},
		{`policy="greedy", rival="ranking", minus_point=1, point=0, at_least=0.4`, true, false, "ranking"},
	} {
		v, err := judgeKeys(r, c.keys)
		if err != nil || v.Pass != c.pass || v.RivalPass != c.rivalPass || v.Rival != c.rival {
			t.Errorf("%s: %+v, %v", c.keys, v, err)
		}
	}
}

func TestAGainMustStandOutFromTheNoise(t *testing.T) {
	for replications, want := range map[string]bool{"20": false, "2000": true} {
		v, err := judgeKeys(smallTriangles(t, replications), `policy="ranking", rival="greedy", minus_policy="greedy", point=1, at_least=0.1`)
		if err != nil || v.Pass != want || v.RivalPass == want || *v.RivalMeasured != 0 {
			t.Errorf("%s replications: %+v, %v", replications, v, err)
		}
	}
}

func TestABadClaimIsRefused(t *testing.T) {
	r := smallTriangles(t, "2")
	for keys, want := range map[string]string{
		`rival="nobody"`:                    `no policy "nobody"`,
		`rival="greedy", weak="why"`:        "is not weak",
		`rival="greedy", about="benchmark"`: "only a claim about a policy",
		`weak="why", about="every-policy"`:  "only a claim about a policy",
		`at_most=0.9`:                       "only one of",
		`per=0`:                             "is 0 or unknown",
		`about="everything"`:                "everything",
	} {
		if _, err := judgeKeys(r, `policy="ranking", at_least=0.5, `+keys); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", keys, err, want)
		}
	}
}

func TestEveryClaimAboutAPolicyHasARivalOrIsWeak(t *testing.T) {
	manual, err := os.ReadFile("../docs/claims.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range studyNames() {
		_, nodes, err := builtIn(name)
		if err != nil {
			t.Fatal(err)
		}
		hasWeak := false
		for _, node := range nodes {
			c, err := readClaim(config.Read(node, "claims"))
			if err != nil {
				t.Fatal(err)
			}
			if c.Claim == "" || c.Source == "" {
				t.Errorf("%s: a built-in claim needs text and source", name)
			}
			if c.About == "policy" && c.rivals == nil && c.Weak == "" {
				t.Errorf("%s: %q needs one of rival, weak and about; see docs/claims.md", name, c.Claim)
			}
			hasWeak = hasWeak || c.Weak != ""
		}
		if listed := strings.Contains(string(manual), "| `"+name+"` |"); listed != hasWeak {
			t.Errorf("%s: it has a weak claim: %v, but docs/claims.md lists it: %v", name, hasWeak, listed)
		}
	}
}
