// Package policies is the catalogue of the built-in policies: for each its name, problem,
// parameters, source and guarantee. The policies themselves are in the subpackages, one
// for each idea.
package policies

import (
	"math"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/problem"
)

// builtIn is the one list of the built-in problems.
var builtIn = []*catalogue.Entry{
	matchingEntry, adwordsEntry, assignmentEntry, rewardsEntry, failureAwareEntry, allocationEntry, routingEntry, dispatchEntry, weightedEntry,
}

func init() {
	for _, entry := range builtIn {
		if err := catalogue.Register(entry); err != nil {
			panic(err)
		}
	}
}

// Catalogue lists the built-in policies. The rows' type is internal; experiments.List gives the same in public terms.
func Catalogue() []problem.Policy { return problem.Rows(builtIn) }

const oneMinusOneOverE = 1 - 1/math.E

// when gives the ratio if the condition holds, and otherwise no guarantee.
func when(holds bool, ratio float64) float64 {
	if holds {
		return ratio
	}
	return 0
}
