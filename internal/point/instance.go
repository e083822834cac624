package point

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/internal/system/memory"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/online"
)

// A loadedInstance is what [instance] gives.
type loadedInstance struct {
	source online.Source[any]
	first  any // the instance of replication 0
	traits online.Traits
	types  *input.Types
	// openTypes says that the problem has read no types, so that a log may name any.
	openTypes bool
	need      memory.Need
	// key tells this instance from those of other points.
	key []any
}

// loadInstance loads [instance], unless a neighbouring point has. The seed matters only to an instance that is drawn.
func (l *Loader) loadInstance(node *config.Node, seed uint64) (*loadedInstance, error) {
	anySeed, thisSeed := []any{node}, []any{node, seed}
	for _, key := range [][]any{anySeed, thisSeed} {
		if known, found := recall[*loadedInstance](l.cache, key); found {
			return known, nil
		}
	}
	makeRoom[*loadedInstance](l.cache)
	stream := sim.NewStream(seed, 0, "instance")
	fresh := *stream
	in, err := l.readInstance(config.Read(node, "instance"), rand.New(stream))
	if err != nil {
		return nil, err
	}
	in.key = anySeed
	if *stream != fresh {
		in.key = thisSeed
	}
	l.keep(in.key, in)
	return in, nil
}

func (l *Loader) readInstance(section *config.Section, r *rand.Rand) (*loadedInstance, error) {
	p := l.Entry.Problem
	scope := input.NewScope(section, l.Env, p.MainTable)
	l.Env.InstanceNeed = memory.Need{}
	l.Env.Timestamps = false
	source, err := p.Load((*online.Input)(scope))
	// A wrong value goes first, since Load went on with the default in its place.
	if err := cmp.Or(section.WrongValue(), err); err != nil {
		return nil, err
	}
	if source.Draw == nil {
		return nil, fault.InProblem{Problem: p.Name, Err: errors.New("its Load gave no source; wrap an instance in online.Fixed")}
	}
	in := &loadedInstance{source: source, need: l.Env.InstanceNeed}
	if source.Redraw { // each worker has an instance of its own
		in.need.PerWorker += in.need.Shared
	}
	if err := memory.Available().Check(in.need); err != nil {
		return nil, err
	}
	in.first, err = source.Draw(r)
	if err != nil {
		return nil, err
	}
	if p.Traits != nil {
		in.traits = p.Traits(in.first)
	}
	if err := in.findTypes(scope, p.Name); err != nil {
		return nil, err
	}
	in.traits.Seconds = in.traits.Seconds || l.Env.Timestamps
	return in, section.Close()
}

// findTypes takes the types from the traits, or else from Load. Failing both, it reads them itself.
func (in *loadedInstance) findTypes(scope *input.Scope, problem string) (err error) {
	if in.traits.Types != nil {
		in.types, err = declaredTypes(in.traits.Types)
		if err != nil {
			return fault.InProblem{Problem: problem, Err: err}
		}
		return nil
	}
	if scope.Types() == nil {
		in.openTypes = true
		_, err = scope.ReadTypes(nil, nil)
	}
	in.types = scope.Types()
	return err
}

func declaredTypes(t *online.Types) (*input.Types, error) {
	n := len(t.Names)
	if n == 0 {
		return nil, errors.New("its Traits have Types without Names")
	}
	for _, length := range []int{len(t.Count), len(t.Rate), len(t.Group), len(t.Release)} {
		if length != 0 && length != n {
			return nil, fmt.Errorf("its Traits have %d type names, but a column of %d", n, length)
		}
	}
	for _, amounts := range [][]float64{t.Count, t.Rate} {
		i := slices.IndexFunc(amounts, func(v float64) bool { return !usable(v) || v < 0 })
		if i >= 0 {
			return nil, fmt.Errorf("its Traits give the type %q a count or rate of %v, which must be finite and at least 0", t.Names[i], amounts[i])
		}
	}
	types := &input.Types{
		Names: input.Listed(t.Names), Count: t.Count, Rate: t.Rate, Group: t.Group, Release: t.Release, Times: t.Times, Periods: t.Periods,
	}
	if types.Count == nil {
		types.Count = slices.Repeat([]float64{1}, n)
	}
	return types, nil
}
