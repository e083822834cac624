package config

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strings"
)

// TOML writes a table as a scenario file, with a section for each table at its top.
func (n *Node) TOML() string {
	var keys, sections strings.Builder
	for _, e := range n.Table() {
		if !e.Node.IsTable() {
			fmt.Fprintln(&keys, e.toml())
			continue
		}
		if len(e.Node.Table()) > 0 {
			fmt.Fprintf(&sections, "\n[%s]\n", tomlKey(e.Key))
		}
		for _, inner := range e.Node.Table() {
			fmt.Fprintln(&sections, inner.toml())
		}
	}
	return keys.String() + sections.String()
}

func (e Entry) toml() string { return tomlKey(e.Key) + " = " + e.Node.tomlValue() }

var bareKey = regexp.MustCompile(`^[A-Za-z0-9_-]+$`)

func tomlKey(key string) string {
	if bareKey.MatchString(key) {
		return key
	}
	return tomlString(key)
}

// tomlString uses JSON's escapes, which TOML reads alike. Only DEL needs one more.
func tomlString(s string) string {
	quoted, _ := json.Marshal(s) // a string always has a JSON form
	return strings.ReplaceAll(string(quoted), "\x7f", `\u007f`)
}

func (n *Node) tomlValue() string {
	var parts []string
	switch v := n.Value.(type) {
	case string:
		return tomlString(v)
	case Table:
		for _, e := range v {
			parts = append(parts, e.toml())
		}
		return "{ " + strings.Join(parts, ", ") + " }"
	case []*Node:
		for _, item := range v {
			parts = append(parts, item.tomlValue())
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case float64:
		if math.IsInf(v, 0) || math.IsNaN(v) {
			return strings.ToLower(fmt.Sprint(v))
		}
	}
	return fmt.Sprint(n.Value)
}
