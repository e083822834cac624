package builtin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/sim/online"
)

// Standalone is the New of an adversary that takes no instance from the scenario.
func Standalone[I, P any](read func(*config.Section) func() (online.Game[I, P], error)) func(*online.Params) func(*I) (online.Game[I, P], error) {
	return func(params *online.Params) func(*I) (online.Game[I, P], error) {
		setUp := read((*config.Section)(params))
		return func(given *I) (online.Game[I, P], error) {
			if given != nil {
				return online.Game[I, P]{}, errors.New("it makes up its own instance, so leave out [instance]")
			}
			return setUp()
		}
	}
}

// Recorded numbers the types of generated requests. define is called for the first request of each.
func Recorded(generated []online.Generated, define func(online.Generated) (typ int32, err error)) (s online.Sequence, err error) {
	types := map[string]int32{}
	for _, request := range generated {
		typ, known := types[request.Type]
		if !known {
			typ, err = define(request)
			if err != nil {
				return s, fmt.Errorf("the stored type %q is damaged: %w", request.Type, err)
			}
			types[request.Type] = typ
		}
		s.Times = append(s.Times, request.Time)
		s.Types = append(s.Types, typ)
	}
	return s, nil
}

// RecordedByName is Recorded for an adversary that chooses among the types of a fixed instance.
func RecordedByName(generated []online.Generated, typeNames []string) (online.Sequence, error) {
	return Recorded(generated, func(request online.Generated) (int32, error) {
		if typ := slices.Index(typeNames, request.Type); typ >= 0 {
			return int32(typ), nil
		}
		return 0, errors.New("the adversary has no such type")
	})
}
