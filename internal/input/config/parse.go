package config

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// Parse reads a TOML document. Messages call it name, and its paths are relative to dir.
func Parse(data []byte, name, dir string) (*Node, error) {
	var doc map[string]any
	if err := toml.Unmarshal(data, &doc); err != nil {
		cause := strings.TrimPrefix(err.Error(), "toml: ")
		if at, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, column := at.Position()
			if hasQuotedBackslash(data, line) {
				cause += "; " + backslashAdvice
			}
			return nil, fmt.Errorf("%s:%d: column %d: not valid TOML: %s", name, line, column, cause)
		}
		return nil, fmt.Errorf("%s: not valid TOML: %s", name, cause)
	}
	positions := locate(data)
	return build(doc, "", positions, func(path string) Origin {
		for path != "" {
			if p, ok := positions[path]; ok {
				return Origin{fmt.Sprintf("%s:%d", name, p.Line), dir}
			}
			path = path[:strings.LastIndexByte(path, 0)]
		}
		return Origin{name, dir}
	}), nil
}

// ParseValue reads a value from the command line: as TOML if it is that, and else as text.
func ParseValue(text string, origin Origin) *Node {
	data := []byte("v = " + text)
	var doc map[string]any
	if strings.ContainsAny(text, "\n#") && !strings.ContainsAny(text, `"'`) || toml.Unmarshal(data, &doc) != nil || len(doc) != 1 {
		return &Node{Origin: origin, Value: text}
	}
	n := build(doc["v"], "\x00v", locate(data), func(string) Origin { return origin })
	n.Text = text
	return n
}

// SplitKey splits a dotted key. Quotes protect a dot, as in TOML.
func SplitKey(key string) []string {
	parts, quote := []string{""}, rune(0)
	for _, c := range key {
		switch {
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		case quote == 0 && c == '.':
			parts = append(parts, "")
		default:
			parts[len(parts)-1] += string(c)
		}
	}
	return parts
}

// locate finds where each key first stands. A path joins keys, each after a NUL.
func locate(data []byte) map[string]unstable.Position {
	positions := map[string]unstable.Position{}
	var p unstable.Parser
	var visit func(path string, n *unstable.Node) string
	visit = func(path string, n *unstable.Node) string {
		for keys := n.Key(); keys.Next(); {
			path += "\x00" + string(keys.Node().Data)
			if _, seen := positions[path]; !seen {
				positions[path] = p.Shape(keys.Node().Raw).Start
			}
		}
		if n.Kind == unstable.KeyValue && n.Value().Kind == unstable.InlineTable {
			for children := n.Value().Children(); children.Next(); {
				if children.Node().Kind == unstable.KeyValue {
					visit(path, children.Node())
				}
			}
		}
		return path
	}
	table := ""
	for p.Reset(data); p.NextExpression(); {
		if e := p.Expression(); e.Kind == unstable.KeyValue {
			visit(table, e)
		} else {
			table = visit("", e)
		}
	}
	return positions
}

func build(v any, path string, positions map[string]unstable.Position, origin func(string) Origin) *Node {
	n := &Node{Origin: origin(path), Value: v}
	switch v := v.(type) {
	case map[string]any:
		t := Table{}
		for _, key := range slices.SortedFunc(maps.Keys(v), func(a, b string) int {
			return cmp.Or(positions[path+"\x00"+a].Offset-positions[path+"\x00"+b].Offset, cmp.Compare(a, b))
		}) {
			t = append(t, Entry{key, build(v[key], path+"\x00"+key, positions, origin)})
		}
		n.Value = t
	case []any:
		list := make([]*Node, len(v))
		for i, item := range v {
			list[i] = build(item, path, positions, origin)
		}
		n.Value = list
	case time.Time:
		n.Value = v.Format(time.RFC3339Nano)
	case fmt.Stringer: // TOML's local dates and times
		n.Value = v.String()
	}
	return n
}

// ParseJSON reads a tree that MarshalJSON wrote.
func ParseJSON(data []byte, origin Origin) (*Node, error) {
	d := json.NewDecoder(bytes.NewReader(data))
	d.UseNumber()
	return decode(d, origin)
}

func decode(d *json.Decoder, origin Origin) (*Node, error) {
	token, err := d.Token()
	switch t := token.(type) {
	case json.Number:
		return ParseValue(t.String(), origin), nil
	case string, bool:
		return &Node{Origin: origin, Value: t}, nil
	case json.Delim:
		table, list := Table{}, []*Node{}
		for err == nil && d.More() {
			var key json.Token
			if t == '{' {
				key, _ = d.Token() // its value's decoding reports any error
			}
			var n *Node
			n, err = decode(d, origin)
			table = append(table, Entry{fmt.Sprint(key), n})
			list = append(list, n)
		}
		_, end := d.Token()
		if t == '{' {
			return &Node{Origin: origin, Value: table}, cmp.Or(err, end)
		}
		return &Node{Origin: origin, Value: list}, err
	}
	return nil, cmp.Or(err, errors.New("null is no value"))
}
