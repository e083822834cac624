package experiments

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the files that the tests compare with; seeded-inputs.txt only gains lines")

var policiesPreface = strings.ReplaceAll(`# Policies

This page lists every built-in policy, by problem. It is generated from the catalogue inside the program, which 'simulate list policies' prints too. The page of each problem says which policy to try first.

Name a policy with '--policy', and add any parameters after colons:

'''sh
simulate run --problem matching --set instance.family=zipf --arrivals iid --policy ranking,swor:samples=1000:fallback=true
'''

Each entry gives the rule of the policy, and then:

- **Source**: where the policy comes from.
- **Guarantee**: its proven competitive ratio, with the conditions of the proof. A study shows the guarantee only if those conditions hold. [Guarantees](guarantees.md) sets each one beside the worst ratio that a search finds.
- **Parameters**: their names, with their defaults.
- **Departures**: where our version differs from the source, or settles what the source leaves open.

Several policies share these parameters:

| Parameter | Meaning |
|---|---|
| 'fallback=true' | A request that the policy would drop goes to the heaviest free neighbour |
| 'plan=natural' | The policy follows [the natural LP](matching-forecasts.md#the-natural-lp), in place of sampled optima |
| 'rebalance=true' | For each ride that is lost, a [parked vehicle moves](dispatch.md#policies) toward its pickup |
| 'samples' | How many sequences the policy draws from the forecast, and solves, to make its plan |
| 'short' | What a [bidder does who has less left than the bid](budgets.md#a-bidder-who-is-short) |
| 'epsilon' | The share ε of the customers from whom the policy [first learns its prices](allocation-policies.md#choosing-ε) |

Numbers of sections, algorithms and theorems refer to these works:

| Cited as | Work |
|---|---|
| Lu 2013 | Xin Lu, *Online Optimization Problems*, doctoral thesis, MIT |
| Jaillet and Lu 2014 | Patrick Jaillet and Xin Lu, *Online Stochastic Matching: New Algorithms with Better Bounds* |
| Vazirani 2021 | Vijay Vazirani, *Randomized Online Algorithms for Adwords*, an early version of arXiv 2107.10777 |
| Chen et al. | Chen, Tang, Wang, Xiao and Yang, *A Competitive Analysis of Online Failure-Aware Assignment* |
| Huang et al. | Huang, Jiang, Shen, Song, Wu and Zhang, slides on *Online Matching with Stochastic Rewards: Advanced Analyses Using Configuration Linear Programs* |
`, "'", "`")

// problemIntros open each problem's section with its page, and the words that its entries use.
var problemIntros = map[string]string{
	"matching": "See [Matching](matching.md), and for the policies from `jaillet-lu` on, [Matching with a forecast](matching-forecasts.md). " +
		"A *free* neighbour is one with capacity left. A type's *rate* is its expected number of requests.",
	"adwords":           "See [AdWords and assignment](budgets.md).",
	"assignment":        "See [AdWords and assignment](budgets.md#assignment).",
	"rewards":           "See [Uncertain outcomes](uncertain.md#rewards), which defines the benchmarks OPT and S-OPT. A *free* neighbour is one that has not yet succeeded.",
	"failure-aware":     "See [Uncertain outcomes](uncertain.md#failure-aware).",
	"allocation":        "See [Resource allocation](allocation.md) and [Allocation policies](allocation-policies.md). n is the number of customers.",
	"routing":           "See [Routing](routing.md). The *black box* is the solver that finds the optimum of the requests so far. It is exact [up to a size](routing-benchmark.md#how-the-policies-plan).",
	"dispatch":          "See [Dispatch](dispatch.md). A ride's *release* is the moment at which it is requested.",
	"weighted-matching": "See [Weighted matching](weighted.md). With *disposal*, a full node may drop a request to take a better one.",
}

func TestManualListsEveryPolicy(t *testing.T) {
	items, err := List("policies")
	if err != nil {
		t.Fatal(err)
	}
	items = slices.DeleteFunc(items, func(item Item) bool { return item.Problem == kiosk.Name }) // another test's own
	var page strings.Builder
	page.WriteString(policiesPreface)
	last := ""
	for _, item := range items {
		if item.Problem != last {
			fmt.Fprintf(&page, "\n## %s\n", item.Problem)
			if intro := problemIntros[item.Problem]; intro != "" {
				fmt.Fprintf(&page, "\n%s\n", intro)
			}
			last = item.Problem
		}
		if item.About == "" || item.Source == "" || item.Guarantee == "" {
			t.Errorf("%s %s is not described in full", item.Problem, item.Name)
		}
		var parameters []string
		for _, p := range item.Parameters {
			if p.Default != nil {
				p.Name += fmt.Sprint("=", p.Default)
			}
			parameters = append(parameters, "`"+p.Name+"`")
		}
		fmt.Fprintf(&page, "\n**`%s`**: %s.\n\n", item.Name, item.About)
		for _, line := range [][2]string{{"Source", item.Source}, {"Guarantee", item.Guarantee}, {"Parameters", strings.Join(parameters, ", ")}} {
			if line[1] != "" {
				fmt.Fprintf(&page, "- %s: %s.\n", line[0], line[1])
			}
		}
		page.WriteString(departureList(item.Departures))
	}
	golden(t, "../docs/policies.md", page.String())
}

// departureList gives each of several departures a line of its own.
func departureList(departures string) string {
	switch parts := strings.Split(departures, "; "); {
	case departures == "":
		return ""
	case len(parts) == 1:
		return "- Departures: " + departures + ".\n"
	default:
		return "- Departures:\n  - " + strings.Join(parts, ";\n  - ") + ".\n"
	}
}

func golden(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if want, _ := os.ReadFile(path); strings.ReplaceAll(string(want), "\r\n", "\n") != got {
		t.Errorf("%s is out of date; if the change is meant, run this test with -update", path)
	}
}
