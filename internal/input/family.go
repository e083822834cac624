package input

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// A Source gives an instance. It has the fields of online.Source.
type Source[I any] struct {
	Draw   func(*rand.Rand) (I, error)
	Redraw bool
}

// An Entry is a line of a list that users choose from.
type Entry struct {
	Name, About string
	Params      []config.Param
}

// A Family generates the data of instances, in a problem's own form T.
type Family[T any] struct {
	Name, About string
	// New reads the parameters, and returns the generator.
	New func(*config.Section) func(*rand.Rand) T
}

// Entries lists families.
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
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.Name
	}
	chosen, keys, redraw := ChooseFamily(instance, main, names)
	if chosen < 0 {
		return nil, false
	}
	return families[chosen].New(keys), redraw
}

// ChooseFamily gives the position of the family that [instance.family] names, or -1, and that table's keys.
func ChooseFamily(instance *config.Section, main string, names []string) (chosen int, keys *config.Section, redraw bool) {
	keys = instance.Shorthand("family")
	if !instance.Has("family") {
		return -1, keys, false
	}
	if instance.Has(main) {
		instance.Fail("family", "give either a family or the table %s, not both", main)
	}
	chosen = slices.Index(names, keys.Choice("name", "", names...))
	if chosen < 0 {
		keys.Fail("name", "the family needs a name, out of %q", names)
	}
	return chosen, keys, keys.Bool("redraw", false)
}

// A Size says about how large an instance is.
type Size struct {
	Types, Nodes float64
	Edges        float64 // or options
	Amounts      float64 // the pairs of an option and a resource that it uses
	// Key is the family's key that adds most to the size.
	Key string
}

// FamilySize foresees the size of what [instance.family] generates, from the keys that families
// share. It is zero for a family without n, and for sizes that the family itself will refuse.
func FamilySize(s *config.Section, families []Entry) Size {
	name := s.String("name", "")
	at := slices.IndexFunc(families, func(e Entry) bool { return e.Name == name })
	if at < 0 {
		return Size{}
	}
	values := map[string]float64{} // of each key that the family takes; 0 if it has none
	for _, p := range families[at].Params {
		var byDefault float64
		switch d := p.Default.(type) {
		case int:
			byDefault = float64(d)
		case float64:
			byDefault = d
		}
		values[p.Name] = s.Float(p.Name, byDefault, config.NonNegative)
	}
	n := values["n"]
	if n == 0 || max(n, values["nodes"], values["resources"]) > table.MaxNames {
		return Size{}
	}
	size := Size{Types: n, Nodes: cmp.Or(values["nodes"], values["resources"], n), Key: "n"}
	_, takesNodes := values["nodes"]
	switch {
	case values["resources"] > 0:
		size.Edges = n * values["options"]
		size.Amounts = size.Edges * size.Nodes
	case s.Has("p"):
		size.Edges = n * size.Nodes * min(values["p"], 1)
	case values["degree"] > 0:
		size.Edges = n * min(values["degree"], size.Nodes)
	case takesNodes: // with no degree, every type reaches every node
		size.Edges = n * size.Nodes
	case name == "upper-triangular":
		size.Edges = n * (n + 1) / 2
	default:
		size.Edges = 2 * n
	}
	for _, key := range []string{"nodes", "resources", "options"} {
		if values[key] > values[size.Key] {
			size.Key = key
		}
	}
	return size
}

// NoInstance is the error for a scenario that names neither the main table nor a family.
func NoInstance(instance *config.Section, main string) error {
	return instance.Errorf(main, "no instance is given: name a file with --instance, or a family with --set instance.family=NAME")
}
