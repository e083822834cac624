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

The *guarantee* of a policy is the competitive ratio that is proven for it. If our code or our reading of a [paper](policies.md) were wrong, some instance might break that guarantee. So for each guarantee, ['simulate worst'](worst.md) searches small instances for the worst ratio of the policy, and this page shows the two side by side. A test generates the page, and fails if any search breaks a guarantee.

Take the first row below. On instances of up to 4 requests and 4 nodes, with any weights and capacities, the worst ratio found for 'greedy' is 1/2. That equals its guarantee, so the guarantee is tight. Where the two figures are far apart, the search is only a weak check. A search can refute a guarantee, but never prove one.

This command repeats that row, and prints the instance. For another row, put in its problem, policy, size and flags.

'''sh
simulate worst --problem matching --policy greedy --size 4 --effort 0.03 --vary weight,capacity
'''

- Some guarantees depend on the instance, for example on its capacities. The table has the guarantee for the instance that was found.
- With '--against guarantee', the search looks for the instance that comes closest to its own guarantee. That need not be the one with the worst ratio.
- A figure with ± is estimated by sampling, and has its 95% interval. The others are exact.
- In routing the value is a cost, so a higher ratio is worse.
`, "'", "`")

var guaranteesEnding = strings.ReplaceAll(`
The search covers these cases only in part:

- The best-known guarantees of 'adwords' are for very small bids, and those of 'balance' in 'rewards' for very small probabilities. It would then take hundreds of requests to fill a node. So the tables check only the weaker guarantees for large bids and probabilities.
- The guarantee of 1/2 for 'fixed-prices' assumes exact prices, but the policy estimates its prices from samples, which it draws once for each seed. So on a tight instance, some seeds fall just below 1/2. A line under the summary says so.
- The search does not try distance matrices, road graphs, profiles or adaptive adversaries.

The [claims](claims.md) measure policies on large instances.

## Limits on small instances

The guarantees of the [matching policies that follow a forecast](matching-forecasts.md) are proven only in the limit of many arrivals. With equal weights, or with 'poisson' arrivals, no search has broken one. So in those cases a study shows them on small instances too, with a line that says they are limits.

With unequal weights, a small number of 'iid' arrivals does break them. Suppose that a single request comes, whose two neighbours have the weights 1 and 0.001. 'jaillet-lu-weighted' takes the light one a third of the time, and gets 0.667, below its limit of 0.725. 'brubach' gets 0.698, below its limit of 0.7299. So with unequal weights and 'iid' arrivals, these guarantees are shown only for 100 arrivals or more.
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
	fmt.Fprintf(&page, "\n## From 100 arrivals on\n\nThese guarantees are shown only for 100 arrivals or more. Such instances are slow to search, so these rows use `--effort %v`. `haeupler` is for weighted-matching, and the others are for matching.\n\n%s", longGuaranteeEffort, guaranteesHeader)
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
