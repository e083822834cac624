package catalogue

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/sim/online"
)

var registry struct {
	sync.RWMutex
	entries []*Entry // none of which is changed once it is here
}

// Register adds a problem. If that very problem is there already, it adds the policies to it.
func Register(e *Entry) error {
	registry.Lock()
	defer registry.Unlock()
	at := slices.IndexFunc(registry.entries, func(old *Entry) bool { return old.Problem.Name == e.Problem.Name })
	if at >= 0 {
		old := registry.entries[at]
		if old.typed != e.typed {
			return fmt.Errorf("problem %q: another problem has that name", e.Problem.Name)
		}
		e = &Entry{Problem: old.Problem, Policies: slices.Concat(old.Policies, e.Policies), typed: old.typed}
	}
	if err := e.Validate(); err != nil {
		return err
	}
	if at >= 0 {
		registry.entries[at] = e
	} else {
		registry.entries = append(registry.entries, e)
	}
	return nil
}

// All lists the problems in the order of their registration.
func All() []*Entry {
	registry.RLock()
	defer registry.RUnlock()
	return slices.Clone(registry.entries)
}

// Find gives the problem that a scenario names.
func Find(name string) (*Entry, error) {
	var names []string
	for _, e := range All() {
		if e.Problem.Name == name {
			return e, nil
		}
		names = append(names, e.Problem.Name)
	}
	if name == "" {
		return nil, fmt.Errorf("none is given; choose one with --problem, out of %s", strings.Join(names, ", "))
	}
	return nil, config.Unknown("problem", name, names)
}

// Has reports whether a label names one of a problem's registered policies.
func Has(problem, label string) bool {
	e, err := Find(problem)
	return err == nil && slices.ContainsFunc(e.Policies, func(p Policy) bool { return p.Name == NameOf(label) })
}

// NameOf gives the policy's name in a label such as name:key=value.
func NameOf(label string) string {
	name, _, _ := strings.Cut(label, ":")
	return name
}

// Settle has a policy read its parameters, and gives it as they make it. The caller closes the section.
func Settle(p Policy, params *config.Section) Policy {
	if p.Configure != nil {
		return p.Configure((*online.Params)(params))
	}
	p.New((*online.Params)(params))
	return p
}

// ParamsOf lists the parameters that a policy takes, with their defaults.
func ParamsOf(p Policy) []config.Param {
	empty := config.Read(nil, "")
	// One policy's panic must not take the whole list with it. A run of that policy reports it.
	_ = fault.Guard(func() error {
		Settle(p, empty)
		return nil
	})
	return empty.Params()
}
