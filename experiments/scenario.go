package experiments

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// An InputError is a mistake in a scenario, in a file that it names, or in the options.
// When Run gives one, it has written nothing.
type InputError struct{ Err error }

// Error gives the cause's message.
func (e *InputError) Error() string { return e.Err.Error() }

// Unwrap gives the cause.
func (e *InputError) Unwrap() error { return e.Err }

func badInput(err error) error {
	if _, already := errors.AsType[*InputError](err); already || err == nil {
		return err
	}
	return &InputError{err}
}

// A Scenario says what to simulate. The zero Scenario is empty, and can be filled with
// Set. Nothing in it is checked until it is run.
type Scenario struct {
	root *config.Node
	// stored says that it comes from a result folder, so that its keys have been checked once.
	stored bool
}

// Load reads a scenario file, or if there is no such file, the built-in study of that name.
// It leaves out the claims, which are for [Reproduce].
func Load(name string) (*Scenario, error) {
	s, _, err := loadWithClaims(name)
	return s, badInput(err)
}

func loadWithClaims(name string) (*Scenario, []*config.Node, error) {
	info, err := os.Stat(name)
	noFile := errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir()
	if noFile && !strings.ContainsAny(name, `./\`) {
		return builtIn(name)
	}
	text, err := table.ReadText(&table.Spec{Path: name, Name: name})
	if err != nil {
		return nil, nil, err
	}
	return parseScenario(text, name, filepath.Dir(name))
}

// parseScenario gives a scenario and, apart from it, its claims. Its paths are relative to dir.
func parseScenario(text []byte, name, dir string) (*Scenario, []*config.Node, error) {
	root, err := config.Parse(text, name, dir)
	if err != nil {
		return nil, nil, err
	}
	return &Scenario{root: root.With([]string{"claims"}, nil)}, root.Get("claims").List(), nil
}

// Set overrides a key, as in Set("arrivals.count", "500"). The value is read as TOML if it
// is that, and otherwise as text. Paths are relative to the working folder. Setting a key
// that the scenario sweeps takes it out of the sweep. docs/scenarios.md and each problem's page list the keys.
func (s *Scenario) Set(key, value string) {
	s.set(config.SplitKey(key), config.ParseValue(value, config.Origin{}))
}

// Unset takes a key out of the scenario and its sweep, so that its default holds.
func (s *Scenario) Unset(key string) { s.set(config.SplitKey(key), nil) }

func (s *Scenario) set(path []string, value *config.Node) {
	if path[0] == "sweep" && len(path) > 1 {
		s.unsweep(path[1:])
		path = []string{"sweep", strings.Join(path[1:], ".")}
	} else {
		s.unsweep(path)
	}
	s.root = s.root.With(path, value)
}

func (s *Scenario) unsweep(path []string) {
	if sweep := s.root.Get("sweep"); sweep.IsTable() {
		key := strings.Join(path, ".")
		kept := slices.DeleteFunc(flatten("", sweep), func(e config.Entry) bool { return e.Key == key })
		s.root = s.root.With([]string{"sweep"}, &config.Node{Origin: sweep.Origin, Value: kept})
	}
}

// SetInstance names the file of the problem's main table, in place of any file or family
// that the scenario has. Set the problem first.
func (s *Scenario) SetInstance(path string) error {
	entry, err := catalogue.Find(s.root.Get("problem").String())
	if err != nil {
		return badInput(config.Read(s.root, "").Errorf("problem", "%w", err))
	}
	s.set([]string{"instance", "family"}, nil)
	s.unsweep([]string{"instance", entry.Problem.MainTable})
	s.set([]string{"instance", entry.Problem.MainTable, "file"}, &config.Node{Value: path})
	return nil
}
