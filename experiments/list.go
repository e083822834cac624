package experiments

import (
	"slices"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/demand"
	"github.com/hindsight/hindsight/sim/online"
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
	add := func(kind, problemName string, e input.Entry) *Item {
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
		for _, e := range catalogue.All() {
			add("problem", "", input.Entry{Name: e.Problem.Name, About: e.Problem.About})
		}
	case "policies":
		for _, e := range catalogue.All() {
			for _, p := range e.Policies {
				item := add("policy", e.Problem.Name, input.Entry{Name: p.Name, About: p.About, Params: catalogue.ParamsOf(p)})
				item.Source, item.Guarantee, item.Departures = p.Source, p.GuaranteeText, p.Departures
			}
		}
	case "arrivals":
		for _, process := range demand.Processes {
			add("process", "", process)
		}
		for _, e := range catalogue.All() {
			for _, a := range e.Problem.Adversaries {
				empty := config.Read(nil, "")
				a.New((*online.Params)(empty))
				add("adversary", e.Problem.Name, input.Entry{Name: a.Name, About: a.About, Params: empty.Params()})
			}
		}
	case "families":
		for _, e := range catalogue.All() {
			for _, f := range e.Problem.Families {
				item := add("family", e.Problem.Name, input.Entry{Name: f.Name, About: f.About})
				for _, p := range f.Params {
					item.Parameters = append(item.Parameters, Parameter(p))
				}
			}
		}
	case "studies":
		for _, name := range studyNames() {
			s, _, err := builtIn(name)
			if err != nil {
				return nil, err
			}
			add("study", s.root.Get("problem").String(), input.Entry{Name: name, About: s.root.Get("about").String()})
		}
	default:
		return nil, badInput(config.Unknown("topic", topic, topics))
	}
	return items, nil
}

// ListFor is like List, but gives only the items that suit one problem.
func ListFor(topic, problem string) ([]Item, error) {
	items, err := List(topic)
	if err != nil {
		return nil, err
	}
	if _, err := catalogue.Find(problem); err != nil {
		return nil, badInput(err)
	}
	return slices.DeleteFunc(items, func(item Item) bool {
		return item.Problem != "" && item.Problem != problem || item.Kind == "problem" && item.Name != problem
	}), nil
}
