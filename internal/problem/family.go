package problem

import (
	"math/rand/v2"

	"github.com/hindsight/hindsight/internal/config"
)

// A Family generates the data of instances, in a problem's own form T.
type Family[T any] struct {
	Name, About string
	// New reads the parameters, and returns the generator.
	New func(*config.Section) func(*rand.Rand) T
}

// Entries lists families for a Descriptor.
func Entries[T any](families []Family[T]) []Entry {
	entries := make([]Entry, len(families))
	for i, f := range families {
		s := config.Read(nil, "")
		f.New(s)
		entries[i] = Entry{f.Name, f.About, s.Params()}
	}
	return entries
}

// ReadFamily reads [instance.family]. The generator is nil if there is none, or if it
// is wrong, which closing the section then reports.
func ReadFamily[T any](instance *config.Section, main string, families []Family[T]) (generate func(*rand.Rand) T, redraw bool) {
	s := instance.Shorthand("family")
	if !instance.Has("family") {
		return nil, false
	}
	if instance.Has(main) {
		instance.Fail("family", "give either a family or the table %s, not both", main)
	}
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.Name
	}
	name := s.Choice("name", "", names...)
	redraw = s.Bool("redraw", false)
	for _, f := range families {
		if f.Name == name {
			return f.New(s), redraw
		}
	}
	s.Fail("name", "the family needs a name, out of %q", names)
	return nil, false
}

// NoInstance is the error for a scenario that names neither the main table nor a family.
func NoInstance(instance *config.Section, main string) error {
	return instance.Errorf(main, "no instance is given: name a file with --instance, or a family with --set instance.family=NAME")
}
