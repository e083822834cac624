package experiments

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/policies"
)

// A Policy is one of your own.
type Policy struct {
	Name string
	// New returns a new value of the problem's Policy interface, such as matching.Policy.
	// Each worker calls it for one of its own.
	New func() any
	// Deterministic says that it draws no random numbers, so that one replication may be enough.
	Deterministic bool
}

func (p Policy) row(d *problem.Descriptor) problem.Policy {
	choice := problem.Choice{Random: !p.Deterministic, Make: func() any {
		policy := p.New()
		if universal, ok := policy.(problem.Universal); ok {
			return universal.For(d.Name)
		}
		return policy
	}}
	return problem.Policy{Name: p.Name, New: func(*config.Section) problem.Choice { return choice }}
}

// A policy is a label, with what it names.
type policy struct {
	label string
	problem.Choice
}

// choose looks up labels of the form name:key=value:key=value.
func (p *plan) choose(labels []*config.Node) ([]policy, error) {
	rows := slices.DeleteFunc(policies.Catalogue(), func(row problem.Policy) bool { return row.Problem != p.problem.Name })
	for _, own := range p.own {
		if slices.ContainsFunc(rows, func(row problem.Policy) bool { return row.Name == own.Name }) || own.Name == "" || strings.ContainsAny(own.Name, ":,") {
			return nil, fmt.Errorf("your own policy cannot be named %q: the name must be new, and hold no colon or comma", own.Name)
		}
		rows = append(rows, own.row(p.problem))
	}
	var names []string
	for _, row := range rows {
		names = append(names, row.Name)
	}
	if len(labels) == 0 {
		return nil, fmt.Errorf("none is given; choose with --policy, out of %s", strings.Join(names, ", "))
	}
	var chosen []policy
	for _, node := range labels {
		label := node.String()
		if slices.ContainsFunc(chosen, func(c policy) bool { return c.label == label }) {
			return nil, fmt.Errorf("%q is listed twice", label)
		}
		parts := strings.Split(label, ":")
		row := slices.Index(names, parts[0])
		if row < 0 {
			return nil, config.Unknown(p.problem.Name+" policy", parts[0], names)
		}
		var params *config.Node
		for _, part := range parts[1:] {
			key, value, ok := strings.Cut(part, "=")
			if !ok || params.Get(key) != nil {
				return nil, fmt.Errorf("in %q: write each parameter once, as name:key=value", label)
			}
			params = params.With([]string{key}, config.ParseValue(value, config.Origin{}))
		}
		s := config.Read(params, "")
		chosen = append(chosen, policy{label, rows[row].New(s)})
		if err := s.Close(); err != nil {
			return nil, fmt.Errorf("in %q: %w", label, err)
		}
	}
	return chosen, nil
}
