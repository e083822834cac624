// Package twin serves the tests that hold a catalogue policy against a plain statement of its rule.
package twin

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/problem"
)

// Policy makes what the catalogue has for a problem under a label, so that its row is tested with it.
func Policy[P any](t *testing.T, catalogue []problem.Policy, of, label string) P {
	t.Helper()
	parts := strings.Split(label, ":")
	var parameters *config.Node
	for _, part := range parts[1:] {
		key, value, _ := strings.Cut(part, "=")
		parameters = parameters.With([]string{key}, config.ParseValue(value, config.Origin{}))
	}
	i := slices.IndexFunc(catalogue, func(row problem.Policy) bool { return row.Problem == of && row.Name == parts[0] })
	if i < 0 {
		t.Fatalf("%s has no policy %s", of, label)
	}
	return catalogue[i].New(config.Read(parameters, "")).Make().(P)
}

// Odds are in proportion to the chances that a rule gives each answer. Without any, it rejects.
type Odds map[int]float64

const reject = -1

// An Audit compares a policy's answers with its rule's odds. Each answer is judged in the state
// that the policy itself reached, so the differences sum to a martingale, whose variance is known.
type Audit struct {
	cells      map[[2]int]*cell // by the request's type and the answer
	answers    int
	impossible int
}

type cell struct{ excess, variance float64 }

// Record adds one answer.
func (a *Audit) Record(typ, answer int, odds Odds) {
	total := 0.0
	for _, w := range odds {
		total += w
	}
	if total == 0 {
		odds, total = Odds{reject: 1}, 1
	}
	if a.cells == nil {
		a.cells = map[[2]int]*cell{}
	}
	a.answers++
	if !(odds[answer] > 0) {
		a.impossible++
	}
	for other, w := range odds {
		key, p := [2]int{typ, other}, w/total
		if a.cells[key] == nil {
			a.cells[key] = &cell{}
		}
		c := a.cells[key]
		c.excess, c.variance = c.excess-p, c.variance+p*(1-p)
		if other == answer {
			c.excess++
		}
	}
}

// Check allows 5 standard deviations, since the tests have some hundreds of cells among them.
// The 1 is for an answer so rare that its count is far from normal.
func (a *Audit) Check(t *testing.T) {
	t.Helper()
	if a.answers == 0 || a.impossible > 0 {
		t.Fatalf("the rule never gives %d of the %d answers", a.impossible, a.answers)
	}
	for key, c := range a.cells {
		if sd := math.Sqrt(c.variance + 1); !(math.Abs(c.excess) <= 5*sd) {
			t.Errorf("type %d gets the answer %d too often by %.0f ± %.0f", key[0], key[1], c.excess, sd)
		}
	}
}

// Least is the rule that takes the node of least cost, the first among equals.
func Least(nodes []int, cost func(node int) float64) Odds {
	if len(nodes) == 0 {
		return nil
	}
	return Odds{slices.MinFunc(nodes, func(a, b int) int { return cmp.Compare(cost(a), cost(b)) }): 1}
}
