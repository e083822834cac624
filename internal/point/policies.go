package point

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/system/child"
	"github.com/hindsight/hindsight/sim/online"
)

// A Policy is a label, with the policy that it names as its parameters make it.
type Policy struct {
	Label string
	catalogue.Policy

	params  *config.Node
	remark  string
	samples int
}

// IsExternal reports whether a child process makes the decisions.
func (p *Policy) IsExternal() bool {
	_, external := p.make().(*child.Session)
	return external
}

// Samples is the policy's parameter of that name, or 0 if it takes none. It tells how dear a preparation is.
func (p *Policy) Samples() int { return p.samples }

func samplesOf(read *config.Section) int {
	for _, param := range read.Params() {
		if byDefault, isWhole := param.Default.(int); isWhole && param.Name == "samples" {
			return read.Fresh().Int(param.Name, byDefault, 0, math.MaxInt)
		}
	}
	return 0
}

// make gives a new value of the problem's policy type, or a *child.Session.
func (p *Policy) make() any { return p.New((*online.Params)(config.Read(p.params, ""))) }

// External is the policy that a program runs. It takes any parameters, and passes them on.
func External(name string, program *child.Program) catalogue.Policy {
	return catalogue.Policy{Name: name, New: func(params *online.Params) any {
		return program.NewSession((*config.Section)(params).TakeAll())
	}}
}

// choosePolicies looks up the scenario's labels. Each also gets those keys of [policy] that it takes.
func (l *Loader) choosePolicies(top *config.Section) ([]Policy, error) {
	available, err := l.available()
	if err != nil {
		return nil, top.Errorf("policies", "%w", err)
	}
	labels := top.List("policies")
	if len(labels) == 0 {
		return nil, top.Errorf("policies", "none is given; choose with --policy, out of %s", strings.Join(namesOf(available), ", "))
	}
	common := &commonParams{section: config.Read(top.Node("policy"), "policy")}
	var chosen []Policy
	for _, node := range labels {
		label := node.String()
		if slices.ContainsFunc(chosen, func(p Policy) bool { return p.Label == label }) {
			return nil, top.Errorf("policies", "%q is listed twice", label)
		}
		policy, err := l.choose(label, available, common)
		if err != nil {
			return nil, top.Errorf("policies", "%w", err)
		}
		chosen = append(chosen, policy)
	}
	if l.SpareParams {
		return chosen, nil
	}
	return chosen, common.checkAllTaken()
}

func (l *Loader) available() ([]catalogue.Policy, error) {
	all := slices.Clone(l.Entry.Policies)
	for _, own := range l.Own {
		if slices.Contains(namesOf(all), own.Name) || own.Name == "" || strings.ContainsAny(own.Name, ":,") {
			return nil, fmt.Errorf("your own policy cannot be named %q: the name must be new, and hold no colon or comma", own.Name)
		}
		all = append(all, own)
	}
	return all, nil
}

func namesOf(policies []catalogue.Policy) (names []string) {
	for _, p := range policies {
		names = append(names, p.Name)
	}
	return names
}

// choose looks up a label of the form name:key=value:key=value.
func (l *Loader) choose(label string, available []catalogue.Policy, common *commonParams) (Policy, error) {
	parts := strings.Split(label, ":")
	at := slices.Index(namesOf(available), parts[0])
	if at < 0 {
		return Policy{}, config.Unknown(l.Entry.Problem.Name+" policy", parts[0], namesOf(available))
	}
	var params *config.Node
	for _, part := range parts[1:] {
		key, value, found := strings.Cut(part, "=")
		if !found || params.Get(key) != nil {
			return Policy{}, fmt.Errorf("in %q: write each parameter once, as name:key=value", label)
		}
		params = params.With([]string{key}, config.ParseValue(value, config.Origin{}))
	}
	params = common.addTo(params, available[at])
	section := config.Read(params, "")
	settled := catalogue.Settle(available[at], section)
	if err := section.Close(); err != nil {
		return Policy{}, fmt.Errorf("in %q: %w", label, err)
	}
	if settled.New == nil {
		return Policy{}, fmt.Errorf("the Configure of %q gave a policy that has no New", label)
	}
	return Policy{Label: label, Policy: settled, params: params, samples: samplesOf(section)}, nil
}

// commonParams are the keys of [policy], which a sweep sets as "policy.KEY".
type commonParams struct {
	section *config.Section
	taken   []string // by some policy whose label does not give them
	known   []string // all that the policies take
}

// addTo adds the keys that a policy takes. A parameter in its label stays, so that no label lies.
func (c *commonParams) addTo(params *config.Node, p catalogue.Policy) *config.Node {
	offered := params
	for _, key := range c.section.Keys() {
		if params.Get(key) == nil {
			offered = offered.With([]string{key}, c.section.Node(key))
		}
	}
	if offered == params {
		return params
	}
	trial := config.Read(offered, "")
	catalogue.Settle(p, trial)
	for _, asked := range trial.Params() {
		c.known = append(c.known, asked.Name)
		if c.section.Has(asked.Name) && params.Get(asked.Name) == nil {
			params = params.With([]string{asked.Name}, c.section.Node(asked.Name))
			c.taken = append(c.taken, asked.Name)
		}
	}
	return params
}

func (c *commonParams) checkAllTaken() error {
	for _, key := range c.section.Keys() {
		if slices.Contains(c.taken, key) {
			continue
		}
		hint := ""
		if known := slices.Compact(slices.Sorted(slices.Values(c.known))); len(known) > 0 {
			hint = "; they take " + strings.Join(known, ", ")
		}
		return c.section.Errorf(key, "no policy of the study takes this parameter, unless its label gives it already%s", hint)
	}
	return nil
}
