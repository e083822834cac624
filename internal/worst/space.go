package worst

import (
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/sim/online"
)

// spaces gives the problem's spaces that the options allow, with only the ranges that vary.
func (o *Options) spaces() (spaces []online.SearchSpace, err error) {
	p := o.Entry.Problem
	if len(p.SearchSpaces) == 0 {
		return nil, fmt.Errorf("the problem %s does not say how its instances vary; give it SearchSpaces", p.Name)
	}
	var names []string
	for _, space := range p.SearchSpaces {
		names = append(names, space.Name)
		if o.Space != "" && o.Space != space.Name {
			continue
		}
		if err := o.checkVary(space); err != nil {
			return nil, err
		}
		if o.AgainstGuarantee && o.keepsLP() {
			space.WhyBoundCounts = "The benchmark is the LP, which no policy need reach. So the ratio against the optimum may be better."
		}
		space.Keys = o.varying(space.Keys)
		for _, table := range []*online.SearchTable{&space.Requests, &space.Nodes, &space.Edges} {
			if table != &space.Edges || table.Key != "" { // edges that stand among the requests need their one column
				table.Columns = o.varying(table.Columns)
			}
		}
		spaces = append(spaces, space)
	}
	switch {
	case spaces != nil:
		return spaces, nil
	case len(names) == 1 && names[0] == "":
		return nil, fmt.Errorf("--space: %s has no spaces to choose from", p.Name)
	}
	return nil, fmt.Errorf("--space: %w", config.Unknown("space", o.Space, names))
}

// keepsLP reports whether the scenario asks for the LP as its benchmark. A guarantee that is shown beside the LP must hold against it.
func (o *Options) keepsLP() bool { return o.Scenario.Get("benchmark").String() == "lp" }

func rangesOf(s online.SearchSpace) []online.Range {
	return slices.Concat(s.Edges.Columns, s.Requests.Columns, s.Nodes.Columns, s.Keys)
}

func (o *Options) checkVary(space online.SearchSpace) error {
	names := header(rangesOf(space))
	for _, name := range o.Vary {
		if !slices.Contains(names, name) {
			return fmt.Errorf("--vary: %w", config.Unknown("number", name, names))
		}
		if o.Scenario.Get("instance", name) != nil {
			return fmt.Errorf("--vary: %s cannot vary, since instance.%s fixes it", name, name)
		}
	}
	return nil
}

func (o *Options) varying(ranges []online.Range) []online.Range {
	return slices.DeleteFunc(slices.Clone(ranges), func(r online.Range) bool {
		return r.Optional && !slices.Contains(o.Vary, r.Name) || o.Scenario.Get("instance", r.Name) != nil
	})
}
