package input

import (
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/testkit"
)

// scope reads settings of the form key=value.
func scope(t *testing.T, settings ...string) *Scope {
	var root *config.Node
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		root = root.With(config.SplitKey(key), config.ParseValue(value, config.Origin{}))
	}
	env := &Env{Note: func(string) {}}
	t.Cleanup(func() { env.Close() })
	return NewScope(config.Read(root, "instance"), env, "types")
}

func TestAColumnComesFromTheTableAKeyOrItsDefault(t *testing.T) {
	s := scope(t, "shops="+testkit.File(t, "shops.csv", "name,rent\na,1\nb,2\n"), "price=10")
	numbers := []Column{
		{Name: "rent", Default: Required, Rule: config.Positive},
		{Name: "price", Default: Required, Rule: config.Positive},
		{Name: "stock", Default: 3, Rule: config.Positive},
	}
	got, err := s.ReadTable("shops", numbers, []Column{{Name: "name", Default: Required}})
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string][]float64{"rent": {1, 2}, "price": {10, 10}, "stock": {3, 3}} {
		if !slices.Equal(got.Numbers(name), want) {
			t.Errorf("%s is %v, want %v", name, got.Numbers(name), want)
		}
	}
	if names := got.Texts("name"); !slices.Equal(names, []string{"a", "b"}) {
		t.Errorf("the names are %q", names)
	}
}

func TestAMissingOrBadTableIsRefused(t *testing.T) {
	rent := []Column{{Name: "rent", Default: Required, Rule: config.Positive}}
	for want, s := range map[string]*Scope{
		"--set instance.shops=FILE":  scope(t),
		`shops.csv:3: column "rent"`: scope(t, "shops="+testkit.File(t, "shops.csv", "name,rent\na,1\nb,-2\n")),
	} {
		if _, err := s.ReadTable("shops", rent, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestWithoutATableThereIsOneType(t *testing.T) {
	got, err := scope(t, "price=10").ReadTypes([]Column{{Name: "price", Default: Required, Rule: config.Positive}}, nil)
	if err != nil || !slices.Equal(got.Texts("type"), []string{OnlyType}) || !slices.Equal(got.Numbers("price"), []float64{10}) {
		t.Errorf("got %+v, %v", got, err)
	}
}
