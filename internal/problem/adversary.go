package problem

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input/config"
)

// An Adversary makes up each request after seeing the policy's last decision.
type Adversary struct {
	Name, About string
	// New reads its parameters from [arrivals]. The function that it returns makes the
	// instance, out of the scenario's own if there is one, and otherwise nil.
	New func(*config.Section) func(given Instance) (Instance, error)
}

// Standalone is the New of an adversary that takes no instance from the scenario.
func Standalone(read func(*config.Section) func() (Instance, error)) func(*config.Section) func(Instance) (Instance, error) {
	return func(s *config.Section) func(Instance) (Instance, error) {
		build := read(s)
		return func(given Instance) (Instance, error) {
			if given != nil {
				return nil, errors.New("it makes up its own instance, so leave out [instance]")
			}
			return build()
		}
	}
}

// A Recorder is an adversary's instance that can turn what it made up into a fixed instance
// and sequence, for another policy to meet.
type Recorder interface {
	Recorded(made []Made) (Instance, arrivals.Sequence, error)
}

// Recorded numbers the types of made-up requests. define is called for the first request of each.
func Recorded(made []Made, define func(m Made) (kind int32, err error)) (seq arrivals.Sequence, err error) {
	kinds := map[string]int32{}
	for _, m := range made {
		if _, known := kinds[m.Type]; !known {
			if kinds[m.Type], err = define(m); err != nil {
				return seq, fmt.Errorf("the stored type %q is damaged: %w", m.Type, err)
			}
		}
		seq.Times, seq.Types = append(seq.Times, m.Time), append(seq.Types, kinds[m.Type])
	}
	return seq, nil
}

// ByName is the Recorded of an adversary that chooses among the types of a fixed instance.
func ByName(in Instance, made []Made) (Instance, arrivals.Sequence, error) {
	seq, err := Recorded(made, func(m Made) (int32, error) {
		if kind := slices.Index(in.Types().Names.List, m.Type); kind >= 0 {
			return int32(kind), nil
		}
		return 0, errors.New("the adversary has no such type")
	})
	return in, seq, err
}
