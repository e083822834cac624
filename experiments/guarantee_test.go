package experiments

import (
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/catalogue"
)

const quickGuaranteeEffort = 0.004

// search reads the flags as the command does.
func (g guaranteeSearch) search(t *testing.T, effort float64) *WorstCase {
	t.Helper()
	o := WorstOptions{Size: g.size, Effort: effort}
	settings := []string{"problem=" + g.problem, "policies=" + g.policy}
	for pair := range slices.Chunk(strings.Fields(g.flags), 2) {
		switch flag, value := pair[0], pair[1]; flag {
		case "--vary":
			o.Vary = strings.Split(value, ",")
		case "--space":
			o.Space = value
		case "--against":
			o.Against = value
		case "--arrivals":
			settings = append(settings, "arrivals.process="+value)
		case "--set":
			settings = append(settings, value)
		default:
			t.Fatalf("unknown flag %s", flag)
		}
	}
	return worstOf(t, o, settings...)
}

// check fails if the search breaks the guarantee, or ends on an instance that shows none.
func (g guaranteeSearch) check(t *testing.T, effort float64) Row {
	t.Helper()
	found := g.search(t, effort)
	if found.Rows[0].Guarantee == nil {
		t.Fatalf("%+v: no guarantee is shown on\n%s", g, found.Instance())
	}
	if found.BreaksGuarantee {
		t.Errorf("%+v: %s\n%s", g, strings.Join(found.Explanation(), "\n"), found.Instance())
	}
	return found.Rows[0]
}

// name is the problem and the policy, without its parameters.
func (g guaranteeSearch) name() string { return g.problem + " " + catalogue.NameOf(g.policy) }

func TestNoQuickSearchBreaksAGuarantee(t *testing.T) {
	searched := map[string]bool{}
	for _, g := range guaranteeSearches {
		if !searched[g.name()] {
			searched[g.name()] = true
			t.Run(g.name(), func(t *testing.T) { g.check(t, quickGuaranteeEffort) })
		}
	}
}

func TestEveryGuaranteeIsSearchedOrExcused(t *testing.T) {
	listed := map[string]bool{}
	for _, g := range slices.Concat(guaranteeSearches, longSearches) {
		listed[g.name()] = true
	}
	for _, u := range unsearchables {
		for _, problem := range u.problems {
			for _, policy := range u.policies {
				listed[problem+" "+policy] = true
			}
		}
	}
	items, err := List("policies")
	succeed(t, err)
	for _, item := range items {
		name := item.Problem + " " + item.Name
		hasRatio := !strings.HasPrefix(item.Guarantee, "none") && !strings.HasPrefix(item.Guarantee, "no ratio")
		if hasRatio && item.Problem != kiosk.Name && !listed[name] {
			t.Errorf("%s has a guarantee, so add it to guaranteeSearches, or else to unsearchables", name)
		}
		delete(listed, name)
	}
	for name := range listed {
		t.Errorf("%s is not in the catalogue", name)
	}
}

// overstate has the catalogue show a false guarantee for a policy, until the test ends.
func overstate(t *testing.T, problem, policy string, ratio float64) {
	t.Helper()
	entry, err := catalogue.Find(problem)
	succeed(t, err)
	row := &entry.Policies[slices.IndexFunc(entry.Policies, func(p catalogue.Policy) bool { return p.Name == policy })]
	proven := row.Guarantee
	row.Guarantee = func(*catalogue.Conditions) float64 { return ratio }
	t.Cleanup(func() { row.Guarantee = proven })
}

func TestQuickSearchBreaksAFalseGuarantee(t *testing.T) {
	for name, ratio := range map[string]float64{
		"matching greedy": 0.51, "matching ranking": 0.73, "rewards greedy": 0.51, "failure-aware random": 0.77,
		"routing ignore": 2.3, "routing wogi": 1.99, "weighted-matching exponential": 0.52,
	} {
		t.Run(name, func(t *testing.T) {
			g := guaranteeSearches[slices.IndexFunc(guaranteeSearches, func(g guaranteeSearch) bool { return g.name() == name })]
			overstate(t, g.problem, g.policy, ratio)
			if found := g.search(t, quickGuaranteeEffort); !found.BreaksGuarantee {
				t.Errorf("%v survives, with %v on\n%s", ratio, *found.Rows[0].Ratio, found.Instance())
			}
		})
	}
}

// The LP may lie above the optimum, but a guarantee that is shown beside it must hold against it.
func TestSearchHoldsAGuaranteeAgainstTheLP(t *testing.T) {
	// A node with two requests of probability 1/2 earns 3/4, and in the LP 1.
	overstate(t, "failure-aware", "greedy", 0.8)
	found := guaranteeSearch{"failure-aware", "greedy", 2, "--set instance.probability=0.5" + lp}.search(t, quickGuaranteeEffort)
	if meaning := strings.Join(found.Explanation(), " "); !found.BreaksGuarantee || strings.Contains(meaning, "competitive") {
		t.Errorf("it says %q of\n%s", meaning, found.Instance())
	}
}
