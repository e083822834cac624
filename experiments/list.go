package experiments

import (
	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/demand"
	"github.com/hindsight/hindsight/internal/problem"
	"github.com/hindsight/hindsight/policies"
)

// An Item is something that a scenario can name.
type Item struct {
	// Kind is problem, policy, process, adversary, family or study.
	Kind string `json:"kind"`
	Name string `json:"name"`
	// Problem is empty for what suits every problem.
	Problem    string      `json:"problem,omitempty"`
	About      string      `json:"about"`
	Parameters []Parameter `json:"parameters"`
	// These three are for policies.
	Source     string `json:"source,omitempty"`
	Guarantee  string `json:"guarantee,omitempty"`
	Departures string `json:"departures,omitempty"`
}

// A Parameter is a key that an item takes. Its Default is nil if it has no fixed one.
type Parameter struct {
	Name    string `json:"name"`
	Default any    `json:"default"`
}

var topics = []string{"problems", "policies", "arrivals", "families", "studies"}

// List gives the items of a topic: problems, policies, arrivals, families or studies.
// The topic "" gives them all.
func List(topic string) ([]Item, error) {
	var items []Item
	add := func(kind, problemName string, e problem.Entry) *Item {
		item := Item{Kind: kind, Name: e.Name, Problem: problemName, About: e.About, Parameters: []Parameter{}}
		for _, p := range e.Params {
			item.Parameters = append(item.Parameters, Parameter(p))
		}
		items = append(items, item)
		return &items[len(items)-1]
	}
	switch topic {
	case "":
		for _, topic := range topics {
			more, err := List(topic)
			if err != nil {
				return nil, err
			}
			items = append(items, more...)
		}
	case "problems":
		for _, p := range problems {
			add("problem", "", problem.Entry{Name: p.Name, About: p.About})
		}
	case "policies":
		for _, row := range policies.Catalogue() {
			s := config.Read(nil, "")
			row.New(s)
			item := add("policy", row.Problem, problem.Entry{Name: row.Name, About: row.About, Params: s.Params()})
			item.Source, item.Guarantee, item.Departures = row.Source, row.Guarantee, row.Departures
		}
	case "arrivals":
		for _, e := range demand.Processes {
			add("process", "", e)
		}
		for _, p := range problems {
			for _, a := range p.Adversaries {
				s := config.Read(nil, "")
				a.New(s)
				add("adversary", p.Name, problem.Entry{Name: a.Name, About: a.About, Params: s.Params()})
			}
		}
	case "families":
		for _, p := range problems {
			for _, e := range p.Families {
				add("family", p.Name, e)
			}
		}
	case "studies":
		for _, name := range studyNames() {
			s, _, err := builtIn(name)
			if err != nil {
				return nil, err
			}
			add("study", s.root.Get("problem").String(), problem.Entry{Name: name, About: s.root.Get("about").String()})
		}
	default:
		return nil, badInput(config.Unknown("topic", topic, topics))
	}
	return items, nil
}
