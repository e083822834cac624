// Firstrelease reads the fields that the first release let through its Problem variables and its
// catalogue. Their types are internal, so the record of exported names does not hold them.
package main

import (
	"fmt"

	"github.com/hindsight/hindsight/policies"
	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/allocation"
	"github.com/hindsight/hindsight/sim/assignment"
	"github.com/hindsight/hindsight/sim/failureaware"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/rewards"
	"github.com/hindsight/hindsight/sim/routing"
)

// listOf compiles only if all have one type.
func listOf[T any](items ...T) []T { return items }

// zeroArgument makes an empty value of the internal type that a function takes a pointer to.
func zeroArgument[T, R any](func(*T) R) *T { return new(T) }

func main() {
	for _, p := range listOf(matching.Problem, adwords.Problem, assignment.Problem, rewards.Problem,
		failureaware.Problem, allocation.Problem, routing.Problem) {
		var name, about, table string = p.Name, p.About, p.Main
		var figures, columns []string = p.Figures, p.EventColumns
		var adapt func(any) (any, error) = p.Adapt
		fmt.Println("problem", name, about != "", p.Minimize, table, p.Load != nil, adapt != nil)
		for i, figure := range figures {
			fmt.Println("figure", name, i, figure)
		}
		for i, column := range columns {
			fmt.Println("column", name, i, column)
		}
		for i, family := range p.Families {
			fmt.Println("family", name, i, family.Name, family.About != "")
			for k, param := range family.Params {
				fmt.Println("parameter", name, family.Name, k, param.Name, param.Default)
			}
		}
		for _, adversary := range p.Adversaries {
			fmt.Println("adversary", name, adversary.Name, adversary.About != "", adversary.New != nil)
		}
	}
	for _, row := range policies.Catalogue() {
		var _ = []string{row.About, row.Source, row.Guarantee, row.Departures}
		fmt.Println("policy", row.Problem, row.Name, row.About != "", row.Guarantee != "")
		if !makes(func() bool { return row.New(nil).Make() != nil }) { // it reads parameters, which nil cannot give
			continue
		}
		choice := row.New(nil)
		fmt.Println("choice", row.Problem, row.Name, choice.Random, implements(row.Problem, choice.Make()))

		c := zeroArgument(choice.Guarantee)
		_, _, _ = choice.Fits, choice.Remark, c.Instance
		c.TypeNames, c.Size, c.TrueForecast, c.Arrivals, c.Approximate = []string{"a"}, 1.5, true, 1, true
		_, _, _ = c.Forecast, c.Model.RandomOrder(), c.Model.SameRequests()
	}
}

// makes counts a panic as false.
func makes(try func() bool) bool {
	defer func() { _ = recover() }()
	return try()
}

func implements(problem string, policy any) (ok bool) {
	switch problem {
	case "matching":
		_, ok = policy.(matching.Policy)
	case "adwords", "assignment":
		_, ok = policy.(adwords.Policy)
	case "rewards":
		_, ok = policy.(rewards.Policy)
	case "failure-aware":
		_, ok = policy.(failureaware.Policy)
	case "allocation":
		_, ok = policy.(allocation.Policy)
	case "routing":
		_, ok = policy.(routing.Policy)
	}
	return ok
}
