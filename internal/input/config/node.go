// Package config holds a scenario as a tree that remembers where each value was
// written, and reads it with errors that name that place.
package config

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// Origin is where a value was written.
type Origin struct {
	Place string // "study.toml:3" or "--set seed=x"
	Dir   string // what its paths are relative to
}

// A Node is a scalar, a list or a table. Nodes never change once built, so trees share them.
type Node struct {
	Origin
	// Value is a string, int64, float64, bool, []*Node or Table.
	Value any
	// Text is a scalar as it was typed, where that is known.
	Text string
}

// A Table keeps its keys in the order in which they were written.
type Table []Entry

// An Entry is one key of a Table.
type Entry struct {
	Key  string
	Node *Node
}

// Table gives the node's entries, or nil if it is no table.
func (n *Node) Table() Table {
	if n == nil {
		return nil
	}
	t, _ := n.Value.(Table)
	return t
}

// IsTable reports whether the node is a table, even an empty one.
func (n *Node) IsTable() bool {
	if n == nil {
		return false
	}
	_, ok := n.Value.(Table)
	return ok
}

// Get follows a path of keys, and gives nil if it leads nowhere.
func (n *Node) Get(path ...string) *Node {
	for _, key := range path {
		t := n.Table()
		i := t.index(key)
		if i < 0 {
			return nil
		}
		n = t[i].Node
	}
	return n
}

func (t Table) index(key string) int {
	return slices.IndexFunc(t, func(e Entry) bool { return e.Key == key })
}

// With gives a tree in which path leads to value. A nil value removes the key.
func (n *Node) With(path []string, value *Node) *Node {
	if len(path) == 0 {
		return value
	}
	if value == nil && n.Get(path...) == nil {
		return n
	}
	out := &Node{}
	if n != nil {
		out.Origin = n.Origin
	} else {
		out.Origin = value.Origin
	}
	t, child := slices.Clone(n.Table()), n.Get(path[0])
	if len(path) > 1 {
		child = child.expand(path[0])
	}
	child = child.With(path[1:], value)
	switch i := t.index(path[0]); {
	case child == nil:
		t = slices.Delete(t, i, i+1)
	case i < 0:
		t = append(t, Entry{path[0], child})
	default:
		t[i].Node = child
	}
	out.Value = t
	return out
}

// expand undoes the shorthands edges = "x.csv" for { file = "x.csv" } and
// family = "x" for { name = "x" }.
func (n *Node) expand(key string) *Node {
	if n == nil || n.IsTable() {
		return n
	}
	if key == "family" {
		return &Node{Origin: n.Origin, Value: Table{{"name", n}}}
	}
	return &Node{Origin: n.Origin, Value: Table{{"file", n}}}
}

// Replace gives a tree in which each of the given nodes holds its new text.
func (n *Node) Replace(with map[*Node]string) *Node {
	if text, ok := with[n]; ok {
		return &Node{Origin: n.Origin, Value: text}
	}
	switch v := n.Value.(type) {
	case Table:
		t := make(Table, len(v))
		for i, e := range v {
			t[i] = Entry{e.Key, e.Node.Replace(with)}
		}
		return &Node{Origin: n.Origin, Value: t}
	case []*Node:
		list := make([]*Node, len(v))
		for i, item := range v {
			list[i] = item.Replace(with)
		}
		return &Node{Origin: n.Origin, Value: list}
	}
	return n
}

// String gives a scalar as it was typed, and anything else as JSON.
func (n *Node) String() string {
	if n == nil {
		return ""
	}
	if s, ok := n.Value.(string); ok {
		return s
	}
	if n.Text != "" {
		return n.Text
	}
	if f, ok := n.Value.(float64); ok {
		return strconv.FormatFloat(f, 'g', -1, 64)
	}
	b, _ := n.MarshalJSON() // every Value has a JSON form
	return string(b)
}

// MarshalJSON keeps the order of keys. Infinity, which JSON lacks, becomes a string.
func (n *Node) MarshalJSON() ([]byte, error) {
	switch v := n.Value.(type) {
	case Table:
		parts := make([][]byte, len(v))
		for i, e := range v {
			key, _ := json.Marshal(e.Key)
			value, err := e.Node.MarshalJSON()
			if err != nil {
				return nil, err
			}
			parts[i] = fmt.Appendf(nil, "%s:%s", key, value)
		}
		return fmt.Appendf(nil, "{%s}", bytes.Join(parts, []byte(","))), nil
	case float64:
		if math.IsInf(v, 0) || math.IsNaN(v) {
			return json.Marshal(fmt.Sprint(v))
		}
	}
	return json.Marshal(n.Value)
}
