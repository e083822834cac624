//go:build integration

package experiments

import (
	"fmt"
	"strings"
	"testing"
)

const (
	fullGuaranteeEffort = 0.03
	longGuaranteeEffort = 0.002
	guaranteesHeader    = "| Policy | Size | Conditions, as flags | Guarantee | Worst found |\n|---|---|---|---|---|\n"
)

var guaranteesPreface = strings.ReplaceAll(`# Guarantees

This page sets each [guarantee](policies.md) beside the worst ratio that ['simulate worst'](worst.md) finds on small instances. A test makes the page, and fails if a search breaks a guarantee. A search can refute a guarantee, but proves none. Where the two figures are equal, the guarantee is tight. Where they are far apart, the search is a weak check.

To repeat a row and see its instance, add its flags to a command such as this:

'''sh
simulate worst --problem matching --policy greedy --size 4 --effort 0.03 --vary weight,capacity
'''

The guarantee is the one that is shown on the instance that was found. With '--against guarantee', that instance is the closest to its guarantee, and need not have the worst ratio. A figure with ± is sampled, and has its 95% interval. The others are exact. In routing the value is a cost, so a higher ratio is worse.
`, "'", "`")

var guaranteesEnding = strings.ReplaceAll(`
These are searched only in part:

- The ratios of 'adwords' for vanishing bids, and those of 'balance' in 'rewards' for vanishing probabilities, need hundreds of requests to fill a node. The tables have the ratios for large bids and probabilities.
- 'fixed-prices' draws its samples once for a seed, and its 1/2 leaves out their error. So for some seeds it falls just below 1/2 on an instance that is tight, and a remark says so.
- The search makes no distance matrices, road graphs, profiles or adaptive adversaries.

The [claims](claims.md) measure policies on large instances.

## Limits on small instances

The guarantees of the matching policies that follow a forecast are limits, for many arrivals. With equal weights, or with 'poisson' arrivals, no search has broken one, so they are shown on small instances too, with a remark.

With weights, few 'iid' arrivals do break them. Let one request reach two nodes, of weights 1 and 0.001. 'jaillet-lu-weighted' takes the light one a third of the time, and gets 0.667 where its limit is 0.725. 'brubach' gets 0.698, where its limit is 0.7299. So with weights and 'iid' arrivals, their guarantees are shown from 100 arrivals on.
`, "'", "`")

func TestGuaranteesPageHasTheWorstRatiosFound(t *testing.T) {
	var page strings.Builder
	page.WriteString(guaranteesPreface)
	for i, g := range guaranteeSearches {
		if i == 0 || g.problem != guaranteeSearches[i-1].problem {
			fmt.Fprintf(&page, "\n## %s\n\n%s", g.problem, guaranteesHeader)
		}
		page.WriteString(g.tableRow(t, fullGuaranteeEffort))
	}
	fmt.Fprintf(&page, "\n## From 100 arrivals on\n\nThese have `--effort %v`. `haeupler` is for weighted-matching, and the others for matching.\n\n%s", longGuaranteeEffort, guaranteesHeader)
	for _, g := range longSearches {
		page.WriteString(g.tableRow(t, longGuaranteeEffort))
	}
	page.WriteString("\n## What cannot be searched\n\n| Problem | Policy | Why not |\n|---|---|---|\n")
	for _, u := range unsearchables {
		fmt.Fprintf(&page, "| %s | %s | %s |\n", strings.Join(u.problems, ", "), asCode(strings.Join(u.policies, "`, `")), u.why)
	}
	page.WriteString(guaranteesEnding)
	if !t.Failed() {
		golden(t, "../docs/guarantees.md", page.String())
	}
}

func (g guaranteeSearch) tableRow(t *testing.T, effort float64) (line string) {
	t.Helper()
	t.Run(g.name(), func(t *testing.T) {
		row := g.check(t, effort)
		line = fmt.Sprintf("| `%s` | %d | %s | %.4f | %s |\n", g.policy, g.size, asCode(strings.TrimSpace(g.flags)), *row.Guarantee, shownRatio(row))
	})
	return line
}

func asCode(text string) string {
	if text == "" {
		return ""
	}
	return "`" + text + "`"
}

func shownRatio(row Row) string {
	if row.RatioHigh == nil || *row.RatioHigh == *row.RatioLow {
		return fmt.Sprintf("%.4f", *row.Ratio)
	}
	return fmt.Sprintf("%.4f ±%.4f", *row.Ratio, (*row.RatioHigh-*row.RatioLow)/2)
}
