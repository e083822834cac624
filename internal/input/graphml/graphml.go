// Package graphml reads a road map from GraphML, as OSMnx writes it. It streams the file, and keeps only the nodes'
// coordinates and the edges' lengths and times.
package graphml

import (
	"bytes"
	"io"
	"regexp"
)

// A Map holds a file's nodes and edges, in the file's order.
type Map struct {
	Nodes []Node
	Edges []Edge

	// Globe says that X and Y are longitude and latitude. The graph's crs decides, and one that is not known to be in
	// degrees counts as a plane. With no crs, Globe is true if the coordinates lie within ±180 and ±90, unless the edges'
	// lengths are in the coordinates' own unit.
	Globe bool
}

// A Node is a junction. X and Y are NaN where absent.
type Node struct {
	ID   string
	X, Y float64
	Line int
}

// An Edge leads one way, between indices into Nodes. An undirected edge of the file gives two, one after the other.
// Length and Time are the attributes length and travel_time, or NaN where absent.
type Edge struct {
	From, To     int32
	Length, Time float64
	Line         int
}

// opening matches a declaration, comments and a document type, and then the start of the root's tag. The rest of that
// tag is long, and may lie beyond the first bytes.
var opening = regexp.MustCompile(
	`(?s)^(?:\s|<\?(?:[^?]|\?[^>])*\?>|<!--(?:[^-]|-[^-])*-->|<!DOCTYPE[^>[]*(?:\[[^\]]*\]\s*)?>)*` +
		`<(?:[^\s<>:!?]+:)?graphml(?:[\s/>]|$)`)

// Is reports whether the first bytes of a file are those of XML whose root is graphml.
func Is(head []byte) bool {
	text, _ := withoutBOM(bytes.NewReader(head))
	decoded, _ := io.ReadAll(text) // a head may end within a character, and what comes before is enough
	return opening.Match(decoded)
}

// Read reads a map. Each error begins with its line, as in "line 7: ".
func Read(r io.Reader) (*Map, error) {
	p := newParser(r)
	if err := p.document(); err != nil {
		return nil, err
	}
	return p.finish()
}
