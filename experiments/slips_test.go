package experiments

import (
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/policies/greedy"
)

func TestANoteTellsOfAColumnThatMayBeMeant(t *testing.T) {
	table := func(key, header string) string { return key + "=" + testkit.File(t, "t.csv", header+"\n1,1,2\n") }
	matching, routing := []string{"problem=matching", "policies=greedy"}, []string{"problem=routing", "policies=ignore"}
	for _, c := range []struct {
		want     string
		settings []string
	}{
		{`weight = "wieght"`, append(matching, table("instance.edges", "type,node,wieght"))},
		{`capacity = "Capacities"`, append(matching, table("instance.edges", "type,node,Capacities"))},
		{`time = "when"`, append(matching, table("instance.edges", "type,node,weight"), table("arrivals.file", "type,user,when"))},
		{`penalty = "penalti"`, append(routing, table("instance.requests", "x,y,penalti"))},
		{`release = "pickup_time"`, append(routing, table("instance.requests", "x,y,pickup_time"))},
		{`column "date" are ignored`, append(matching, table("instance.edges", "type,node,date"))},
		{"", append(matching, table("instance.edges", "type,node,wieght"), `instance.columns={weight=""}`)},
		{"", append(routing, table("instance.requests", "x,release,due_time"))},
	} {
		var notes string
		run(t, Options{Note: func(note string) { notes += note }}, c.settings...)
		if !strings.Contains(notes, c.want) || c.want == "" && notes != "" {
			t.Errorf("%q: the notes are %q, want %q", c.settings, notes, c.want)
		}
	}
}

func TestAKeyInTheWrongTableIsPointedToItsOwn(t *testing.T) {
	for _, key := range []string{"n", "weighted", "redraw"} {
		refused(t, `did you mean "instance.family.`+key+`"?`, "problem=matching", "policies=greedy", "instance.family=zipf", "instance."+key+"=1")
	}
}

func TestAMissingFileIsTracedToItsLine(t *testing.T) {
	s, err := Load(testkit.File(t, "bad.toml", "problem = 'matching'\npolicies = ['greedy']\n[instance]\nedges = 'nowhere.csv'"))
	if err == nil {
		_, err = Run(t.Context(), s, Options{})
	}
	if err == nil || !strings.Contains(err.Error(), "nowhere.csv") || !strings.Contains(err.Error(), "bad.toml:4") {
		t.Errorf("got %v", err)
	}
}

func TestAReplaySaysWhenARandomPolicyGetsOneDraw(t *testing.T) {
	dir := t.TempDir()
	run(t, Options{Out: dir}, append(slices.Clone(small), "policies=greedy")...)
	for label, want := range map[string]bool{"ranking": true, "balance": false} {
		r, err := Replay(t.Context(), dir, ReplayOptions{Labels: []string{label}})
		if err != nil || strings.Contains(strings.Join(r.Facts[0], ""), "single draw") != want {
			t.Errorf("%s: got %+v, %v", label, r, err)
		}
	}
}

func TestOwnPoliciesGetErrorsOfTheirOwn(t *testing.T) {
	own := func(policy any) Options {
		return Options{Out: t.TempDir(), Workers: 1, Policies: []Policy{{Name: "mine", New: func() any { return policy }, Deterministic: true}}}
	}
	if _, err := Run(t.Context(), scenario(small...), own(greedy.Matching{})); err == nil || !strings.Contains(err.Error(), "does not implement matching.Policy, but a pointer to it does") {
		t.Errorf("got %v", err)
	}
	o := own(&greedy.Matching{})
	run(t, o, small...)
	if _, err := Replay(t.Context(), o.Out, ReplayOptions{}); err == nil || !strings.Contains(err.Error(), `"mine" is not built in`) {
		t.Errorf("got %v", err)
	}
	if _, err := Replay(t.Context(), o.Out, ReplayOptions{Options: own(&greedy.Matching{})}); err != nil {
		t.Error(err)
	}
}
