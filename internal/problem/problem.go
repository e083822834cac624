// Package problem keeps the fields that programs could read from matching.Problem, its
// siblings and policies.Catalogue, before the contract was public. Its path is part of
// their types, so it must stay. Nothing else uses it.
package problem

import (
	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/sim/online"
)

// A Descriptor describes a problem.
type Descriptor struct {
	Name, About           string
	Minimize              bool
	Main                  string
	Figures, EventColumns []string
	Load                  func(*online.Input) (online.Source[any], error)
	Families              []online.Family
	Adversaries           []online.Adversary[any, any]
	Adapt                 func(policy any) (any, error)
}

// Describe gives a problem's Descriptor.
func Describe[I, P any](typed *online.Problem[I, P]) *Descriptor {
	p := catalogue.NewEntry(typed).Problem
	d := &Descriptor{Name: p.Name, About: p.About, Minimize: p.Minimize, Main: p.MainTable, Load: p.Load, Families: p.Families, Adversaries: p.Adversaries}
	for _, f := range p.Figures {
		d.Figures = append(d.Figures, f.Name)
	}
	for _, c := range p.EventColumns {
		d.EventColumns = append(d.EventColumns, c.Name)
	}
	return d
}

// A Policy is a row of the catalogue.
type Policy struct {
	Name, Problem string
	About, Source string
	Guarantee     string
	Departures    string
	// New reads the parameters of a label. With nil it takes the defaults.
	New func(*config.Section) Choice
}

// A Choice is a policy with its parameters settled.
type Choice struct {
	Make      func() any
	Random    bool
	Fits      func(*catalogue.Conditions) error
	Guarantee func(*catalogue.Conditions) float64
	Remark    func(*catalogue.Conditions) string
}

// Rows gives the policies of some problems.
func Rows(entries []*catalogue.Entry) (rows []Policy) {
	for _, e := range entries {
		for _, p := range e.Policies {
			rows = append(rows, Policy{
				Name: p.Name, Problem: e.Problem.Name, About: p.About, Source: p.Source, Guarantee: p.GuaranteeText, Departures: p.Departures,
				New: func(params *config.Section) Choice { return choose(p, params) },
			})
		}
	}
	return rows
}

func choose(p catalogue.Policy, params *config.Section) Choice {
	if params == nil {
		params = config.Read(nil, "")
	}
	p = catalogue.Settle(p, params)
	return Choice{
		Make:   func() any { return p.New((*online.Params)(params.Fresh())) },
		Random: !p.Deterministic, Fits: p.Fits, Guarantee: p.Guarantee, Remark: p.Remark,
	}
}
