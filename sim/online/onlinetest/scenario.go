package onlinetest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/point"
	"github.com/hindsight/hindsight/sim/online"
)

// A scenario can be loaded again and again, so that one check shares nothing with another.
type scenario struct {
	entry *catalogue.Entry
	root  *config.Node
	// candidates are the policies not yet found to be misfits. It is nil if the settings name the policies.
	candidates []string
}

func newScenario(entry *catalogue.Entry, settings []string) (*scenario, error) {
	s := &scenario{entry: &catalogue.Entry{Problem: entry.Problem}}
	for _, setting := range settings {
		key, value, found := strings.Cut(setting, "=")
		if !found {
			return nil, fmt.Errorf("write the setting %q as key=value", setting)
		}
		s.root = s.root.With(config.SplitKey(key), config.ParseValue(value, config.Origin{}))
	}
	if s.root.Get("sweep") != nil {
		return nil, errors.New("a sweep cannot be checked; call Check for each of its points")
	}
	for _, p := range entry.Policies {
		s.entry.Policies = append(s.entry.Policies, markMisfit(p.Name, p))
		if s.root.Get("policies") == nil {
			s.candidates = append(s.candidates, p.Name)
		}
	}
	return s, nil
}

// load drops each candidate that does not fit, but never the last.
func (s *scenario) load() (*point.Point, error) {
	loader := &point.Loader{Entry: s.entry, Env: &input.Env{Note: func(string) {}}}
	defer loader.Env.Close()
	for {
		root := s.root
		if s.candidates != nil {
			list := `["` + strings.Join(s.candidates, `", "`) + `"]`
			root = root.With([]string{"policies"}, config.ParseValue(list, config.Origin{}))
		}
		pt, err := loader.Load(root)
		unfit, found := errors.AsType[misfit](err)
		if !found || len(s.candidates) <= 1 {
			return pt, err
		}
		s.candidates = slices.DeleteFunc(s.candidates, func(name string) bool { return name == unfit.policy })
	}
}

// A misfit is the error of a policy's Fits. Any other error of loading fails the test.
type misfit struct {
	error
	policy string
}

// markMisfit makes the policy's Fits give a misfit.
func markMisfit(name string, p catalogue.Policy) catalogue.Policy {
	marked := p
	if p.Configure != nil {
		marked.Configure = func(params *online.Params) catalogue.Policy { return markMisfit(name, p.Configure(params)) }
	}
	if p.Fits != nil {
		marked.Fits = func(c *catalogue.Conditions) error {
			if err := p.Fits(c); err != nil {
				return misfit{err, name}
			}
			return nil
		}
	}
	return marked
}
