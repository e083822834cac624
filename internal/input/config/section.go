package config

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A Section reads one table. Its getters return the default when a key is absent
// or wrong, and keep the first error for Close. So read every key, call Close, and
// only then act: a misspelt key is then reported as such, not by its consequences.
type Section struct {
	node     *Node
	path     string
	asked    []Param
	children []*Section
	err      error
}

// A Param is a key that was asked for, with its default, or nil if it has none.
type Param struct {
	Name    string `json:"name"`
	Default any    `json:"default"`
}

// Read starts reading a table. Messages put path before each key.
func Read(n *Node, path string) *Section {
	if n == nil {
		n = &Node{Value: Table{}}
	}
	return &Section{node: n, path: path}
}

// Fresh starts another reading of the same table.
func (s *Section) Fresh() *Section { return Read(s.node, s.path) }

// TakeAll reads every key, and gives the whole table.
func (s *Section) TakeAll() *Node {
	for _, key := range s.Keys() {
		s.ask(key, nil)
	}
	return s.node
}

// WrongValue gives the first wrong value so far, here or in a section opened from here.
// Unlike Close, it can be called before all keys are read.
func (s *Section) WrongValue() error {
	err := s.err
	for _, child := range s.children {
		err = cmp.Or(err, child.WrongValue())
	}
	return err
}

// Params lists the keys that were asked for. Reading an empty section thus tells
// which parameters a piece of code takes.
func (s *Section) Params() []Param { return s.asked }

// Keys lists the keys that are present.
func (s *Section) Keys() []string {
	var keys []string
	for _, e := range s.node.Table() {
		keys = append(keys, e.Key)
	}
	return keys
}

// JSON gives the whole section as text.
func (s *Section) JSON() string { return s.node.String() }

// Has reports whether key is present. It does not make the key a known one.
func (s *Section) Has(key string) bool { return s.node.Get(key) != nil }

// Node gives the value of key, or nil.
func (s *Section) Node(key string) *Node { return s.ask(key, nil) }

func (s *Section) ask(key string, def any) *Node {
	if f, ok := def.(float64); ok && (math.IsNaN(f) || math.IsInf(f, 0)) || def == "" {
		def = nil
	}
	if !s.wasAsked(key) {
		s.asked = append(s.asked, Param{key, def})
	}
	return s.node.Get(key)
}

func (s *Section) wasAsked(key string) bool {
	return slices.ContainsFunc(s.asked, func(p Param) bool { return p.Name == key })
}

// Name is the key's full dotted name.
func (s *Section) Name(key string) string { return strings.Trim(s.path+"."+key, ".") }

// Errorf makes an error that starts with where key was written, and its name.
func (s *Section) Errorf(key, format string, args ...any) error {
	place := s.node.Place
	if n := s.node.Get(key); n != nil {
		place = n.Place
	}
	err := fmt.Errorf(format, args...)
	for _, prefix := range []string{s.Name(key), place} {
		if prefix != "" {
			err = fmt.Errorf("%s: %w", prefix, err)
		}
	}
	return err
}

// Fail keeps an error about key for Close.
func (s *Section) Fail(key, format string, args ...any) {
	if s.err == nil {
		s.err = s.Errorf(key, format, args...)
	}
}

// Close gives the first wrong value or unknown key, here or in a section opened from here.
func (s *Section) Close() error {
	if s.err != nil {
		return s.err
	}
	for _, key := range s.Keys() {
		if s.wasAsked(key) {
			continue
		}
		for _, child := range s.children {
			if len(child.Keys()) > 0 && child.wasAsked(key) {
				return s.Errorf(key, "unknown key %q: did you mean %q?", key, child.Name(key))
			}
		}
		var known []string
		for _, p := range s.asked {
			known = append(known, p.Name)
		}
		return s.Errorf(key, "%w", Unknown("key", key, known))
	}
	for _, child := range s.children {
		if err := child.Close(); err != nil {
			return err
		}
	}
	return nil
}

// Section opens the table under key, which is empty if the key is absent.
func (s *Section) Section(key string) *Section {
	n := s.Node(key)
	if n != nil && !n.IsTable() {
		s.Fail(key, "must be a table, not %q", n)
		n = nil
	}
	return s.open(key, n)
}

// Shorthand is like Section, but also takes a file's or a family's name alone.
func (s *Section) Shorthand(key string) *Section {
	n := s.Node(key).expand(key)
	s.checkPath(key, n.Get("file"))
	return s.open(key, n)
}

func (s *Section) open(key string, n *Node) *Section {
	if n == nil {
		n = &Node{Origin: s.node.Origin, Value: Table{}}
	}
	child := Read(n, s.Name(key))
	s.children = append(s.children, child)
	return child
}

// String reads any scalar as text.
func (s *Section) String(key, def string) string {
	n := s.ask(key, def)
	if n == nil {
		return def
	}
	switch n.Value.(type) {
	case Table, []*Node:
		s.Fail(key, "must be one value, not %s", n)
		return def
	}
	return n.String()
}

// Choice reads one of the given words, or gives def.
func (s *Section) Choice(key, def string, options ...string) string {
	v := s.String(key, def)
	if s.Has(key) && !slices.Contains(options, v) {
		s.Fail(key, "%w", Unknown("name", v, options))
		return def
	}
	return v
}

// Bool reads true or false.
func (s *Section) Bool(key string, def bool) bool {
	n := s.ask(key, def)
	if n == nil {
		return def
	}
	v := strings.ToLower(n.String())
	if v != "true" && v != "false" {
		s.Fail(key, "must be true or false, not %q", n)
		return def
	}
	return v == "true"
}

// Number gives the node's value if it is a number, or text that spells one.
func (n *Node) Number() (float64, bool) {
	switch v := n.Value.(type) {
	case int64:
		return float64(v), true
	case float64:
		if typed, ok := ParseFloat(n.Text); ok && v == 0 { // TOML reads 1e-400 as 0
			return typed, true
		}
		return v, !math.IsNaN(v)
	case string:
		return ParseFloat(strings.TrimSpace(v))
	}
	return 0, false
}

// Float reads a number that obeys the rule.
func (s *Section) Float(key string, def float64, rule Rule) float64 {
	n := s.ask(key, def)
	if n == nil {
		return def
	}
	v, ok := n.Number()
	if !ok || !rule.Takes(v) {
		s.Fail(key, "must be %s, not %q", rule.WantsInstead(v), n)
		return def
	}
	return v
}

// Int reads a whole number from least to most. A default outside that range means "not given".
func (s *Section) Int(key string, def, least, most int) int {
	var shown any
	if def >= least {
		shown = def
	}
	n := s.ask(key, shown)
	if n == nil {
		return def
	}
	v, ok := n.Value.(int64)
	if f, isNumber := n.Number(); !ok && isNumber && f == math.Trunc(f) && math.Abs(f) <= 1<<53 {
		v, ok = int64(f), true
	}
	if !ok || v < int64(least) || v > int64(most) {
		s.Fail(key, "must be a whole number from %d to %d, not %q", least, most, n)
		return def
	}
	return int(v)
}

// List reads a list. One value stands for a list of one, and text splits at commas.
func (s *Section) List(key string) []*Node { return s.Node(key).List() }

// List gives the node's items, as [Section.List] does.
func (n *Node) List() []*Node {
	if n == nil {
		return nil
	}
	switch v := n.Value.(type) {
	case []*Node:
		return v
	case string:
		var list []*Node
		for item := range strings.SplitSeq(strings.Trim(v, "[]"), ",") {
			item = strings.TrimSpace(item)
			if item != "" {
				list = append(list, ParseValue(item, n.Origin))
			}
		}
		return list
	}
	return []*Node{n}
}

// Floats reads a list of numbers that obey the rule.
func (s *Section) Floats(key string, rule Rule) []float64 {
	var list []float64
	for _, item := range s.List(key) {
		v, ok := item.Number()
		if !ok || !rule.Takes(v) {
			s.Fail(key, "each must be %s, not %q", rule.WantsInstead(v), item)
			return nil
		}
		list = append(list, v)
	}
	return list
}
