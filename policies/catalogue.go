// Package policies is the catalogue of the built-in policies: for each its name, problem,
// parameters, source and guarantee. The policies themselves are in the subpackages, one
// for each idea.
package policies

import (
	"math"
	"slices"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/problem"
)

// Catalogue gives every row to package experiments, whose List shows it. The rows' type is internal.
func Catalogue() []problem.Policy {
	return slices.Concat(
		of("matching", matchingRows), of("matching", guidedRows),
		of("adwords", adwordsRows), of("adwords", learningRows(forBudgets)[:3]),
		of("assignment", assignmentRows), of("assignment", learningRows(forBudgets)[:3]),
		of("rewards", rewardsRows),
		of("failure-aware", failureAwareRows),
		of("allocation", learningRows(forResources)), of("allocation", allocationRows),
		of("routing", routingRows),
	)
}

func of(name string, rows []problem.Policy) []problem.Policy {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Problem = name
	}
	return rows
}

type conditions = problem.Conditions

// plain is the New of a policy without parameters.
func plain(c problem.Choice) func(*config.Section) problem.Choice {
	return func(*config.Section) problem.Choice { return c }
}

const oneMinusOneOverE = 1 - 1/math.E

// when gives the ratio if the condition holds, and otherwise no guarantee.
func when(holds bool, ratio float64) float64 {
	if holds {
		return ratio
	}
	return 0
}
