package graphml

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// wanted names the two attributes that are read from a node and from an edge, and the one from the graph.
var wanted = map[string][]string{
	"node":  {"x", "y"},
	"edge":  {"length", "travel_time"},
	"graph": {"crs"},
}

// A keyID is a key's id, with the kind of element that may use it.
type keyID struct{ owner, id string }

// A value is an attribute's text, with its line, which is 0 if the attribute is absent.
type value struct {
	text string
	line int
}

// values holds an element's attributes, in the order of wanted.
type values [2]value

// key reads the declaration of an attribute. One attribute may have several keys: NetworkX writes one for each type.
func (p *parser) key(e element) error {
	id, domain := e.attribute("id"), cmp.Or(e.attribute("for"), "all")
	name := cmp.Or(e.attribute("attr.name"), id)
	if id == "" {
		return errorAt(e.line, "a key has no id")
	}
	if p.graphLine > 0 {
		return errorAt(e.line, "key %q comes after the graph: declare keys before it", id)
	}
	var owner string // of the attribute, if it is wanted
	for _, kind := range []string{"node", "edge", "graph"} {
		if domain != kind && domain != "all" {
			continue
		}
		if _, declared := p.slots[keyID{kind, id}]; declared {
			return errorAt(e.line, "key %q is declared twice", id)
		}
		slot := slices.Index(wanted[kind], name)
		p.slots[keyID{kind, id}] = slot
		if slot >= 0 {
			owner = kind
		}
	}
	return p.children(func(child element) error {
		if owner == "" || child.Name.Local != "default" {
			return p.skip()
		}
		text, err := p.text()
		defaults := p.defaults[owner]
		defaults[p.slots[keyID{owner, id}]] = value{text, child.line}
		p.defaults[owner] = defaults
		return err
	})
}

// data reads a data element of a node, an edge or the graph into its values, if the attribute is wanted.
func (p *parser) data(e element, owner string, into *values) error {
	id := e.attribute("key")
	slot, declared := p.slots[keyID{owner, id}]
	if !declared {
		return errorAt(e.line, "no <key> declares %q for this %s", id, owner)
	}
	if slot < 0 {
		return p.skip()
	}
	if into[slot].line > 0 {
		return errorAt(e.line, "this %s has %s twice", owner, wanted[owner][slot])
	}
	text, err := p.text()
	into[slot] = value{text, e.line}
	return err
}

// numbers reads the open node or edge to its end, and gives its two wanted attributes.
func (p *parser) numbers(owner string) (numbers [2]float64, err error) {
	var given values
	err = p.children(func(e element) error {
		switch e.Name.Local {
		case "data":
			return p.data(e, owner, &given)
		case "graph", "node", "edge":
			return errorAt(e.line, "this %s holds <%s>, but a road map cannot be nested", owner, e.Name.Local)
		}
		return p.skip()
	})
	if err != nil {
		return numbers, err
	}
	for slot, name := range wanted[owner] {
		v := cmp.Or(given[slot], p.defaults[owner][slot])
		numbers[slot], err = v.number(name)
		if err != nil {
			return numbers, err
		}
		if owner == "edge" && numbers[slot] < 0 {
			return numbers, errorAt(v.line, "%s is %.40s, but cannot be negative", name, v.text)
		}
	}
	return numbers, nil
}

// number gives NaN for a value that is absent or empty, or is the nan that pandas writes for a missing one.
func (v value) number(name string) (float64, error) {
	if v.text == "" {
		return math.NaN(), nil
	}
	x, err := strconv.ParseFloat(v.text, 64)
	if math.IsInf(x, 0) {
		return 0, errorAt(v.line, "%s is %.40s, but must be finite", name, v.text)
	}
	if err != nil || strings.ContainsAny(v.text, "_xX") { // Go alone would read 1_5 and 0x1p2
		return 0, errorAt(v.line, "%s is %.40q, which is not a number", name, v.text)
	}
	return x, nil
}
