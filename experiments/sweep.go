package experiments

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
)

const maxPoints = 100_000

// A sweep is a scenario with its [sweep] read. It gives the scenario of each point.
type sweep struct {
	root   *config.Node
	axes   []axis
	points int
}

// An axis is a swept key with its values.
type axis struct {
	key    string
	values []*config.Node
}

func readSweep(root *config.Node) (*sweep, error) {
	top := config.Read(root, "")
	if top.Has("sweep") && !root.Get("sweep").IsTable() {
		return nil, top.Errorf("sweep", "must be a table of keys, each with a list of values")
	}
	keys := flatten("", root.Get("sweep"))
	section := config.Read(&config.Node{Value: keys}, "sweep")
	s := &sweep{root: root.With([]string{"sweep"}, nil), points: 1}
	for _, e := range keys {
		values := e.Node.List()
		switch head, _, _ := strings.Cut(e.Key, "."); {
		case head == "problem" || head == "sweep":
			return nil, section.Errorf(e.Key, "cannot be swept")
		case len(values) == 0:
			return nil, section.Errorf(e.Key, "needs at least one value")
		case slices.Contains(s.keys(), e.Key):
			return nil, section.Errorf(e.Key, "is swept twice")
		}
		s.points *= len(values)
		if s.points > maxPoints {
			return nil, section.Errorf(e.Key, "the sweep has more than the limit of %d points", maxPoints)
		}
		s.axes = append(s.axes, axis{e.Key, values})
		// In this form, the stored scenario holds the very values that the points use.
		s.root = s.root.With([]string{"sweep", e.Key}, &config.Node{Origin: e.Node.Origin, Value: values})
	}
	return s, nil
}

func (s *sweep) keys() []string {
	keys := []string{}
	for _, a := range s.axes {
		keys = append(keys, a.key)
	}
	return keys
}

// values gives a point's value on each axis. The last axis turns fastest.
func (s *sweep) values(index int) []*config.Node {
	values := make([]*config.Node, len(s.axes))
	for i, a := range slices.Backward(s.axes) {
		values[i] = a.values[index%len(a.values)]
		index /= len(a.values)
	}
	return values
}

func (s *sweep) valuesAsJSON(index int) []json.RawMessage {
	texts := []json.RawMessage{}
	for _, v := range s.values(index) {
		text, _ := v.MarshalJSON() // every node has a JSON form
		texts = append(texts, text)
	}
	return texts
}

// scenarioOf gives a point's scenario, which has no sweep.
func (s *sweep) scenarioOf(index int) *config.Node {
	tree := s.root.With([]string{"sweep"}, nil)
	for i, v := range s.values(index) {
		tree = tree.With(config.SplitKey(s.axes[i].key), v)
	}
	return tree
}

// atPoint adds to an error where in the sweep it arose.
func (s *sweep) atPoint(index int, err error) error {
	if len(s.axes) == 0 {
		return err
	}
	var where []string
	for i, v := range s.values(index) {
		where = append(where, s.axes[i].key+" = "+v.String())
	}
	return fmt.Errorf("%w (at point %d, where %s)", err, index, strings.Join(where, ", "))
}

// setDefault writes a default into the scenario, so that the stored one is complete.
func (s *sweep) setDefault(key string, value any) {
	path := config.SplitKey(key)
	if s.root.Get(path...) == nil && !slices.Contains(s.keys(), key) {
		s.root = s.root.With(path, &config.Node{Value: value})
	}
}

// flatten lists a sweep's keys, which TOML nests unless they are quoted.
func flatten(prefix string, n *config.Node) config.Table {
	flat := config.Table{}
	for _, e := range n.Table() {
		if e.Node.IsTable() {
			flat = append(flat, flatten(prefix+e.Key+".", e.Node)...)
		} else {
			flat = append(flat, config.Entry{Key: prefix + e.Key, Node: e.Node})
		}
	}
	return flat
}
