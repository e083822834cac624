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

Write a policy as 'name', or as 'name:key=value:key=value'. The results show a guarantee only where its conditions hold. This page is made from the catalogue. [Guarantees](guarantees.md) sets each beside the worst ratio that a search finds.

Several policies take these parameters:

| Parameter | Meaning |
|---|---|
| 'fallback=true' | A request that the policy would drop goes to the heaviest free neighbour |
| 'rebalance=true' | For each ride that is lost, a [parked vehicle moves](dispatch.md#policies) toward its pickup |
| 'samples' | The number of sampled optima whose edge frequencies guide it |
| 'short' | What a [bidder who is short](budgets.md#a-bidder-who-is-short) does |

Numbers of sections, algorithms and theorems refer to these works:

| Cited as | Work |
|---|---|
| Lu 2013 | Xin Lu, *Online Optimization Problems*, doctoral thesis, MIT |
| Jaillet and Lu 2014 | Patrick Jaillet and Xin Lu, *Online Stochastic Matching: New Algorithms with Better Bounds* |
| Vazirani 2021 | Vijay Vazirani, *Randomized Online Algorithms for Adwords*, an early version of arXiv 2107.10777 |
| Chen et al. | Chen, Tang, Wang, Xiao and Yang, *A Competitive Analysis of Online Failure-Aware Assignment* |
| Huang et al. | Huang, Jiang, Shen, Song, Wu and Zhang, slides on *Online Matching with Stochastic Rewards: Advanced Analyses Using Configuration Linear Programs* |
`, "'", "`")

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
		for _, line := range [][2]string{{"Source", item.Source}, {"Guarantee", item.Guarantee}, {"Parameters", strings.Join(parameters, ", ")}, {"Departures", item.Departures}} {
			if line[1] != "" {
				fmt.Fprintf(&page, "- %s: %s.\n", line[0], line[1])
			}
		}
	}
	golden(t, "../docs/policies.md", page.String())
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
