package graphml

import (
	"cmp"
	"io"
)

// A parser has a method for each element of GraphML, which reads it to its end.
type parser struct {
	scanner
	slots    map[keyID]int     // where a key's attribute goes among an element's values, or -1 if it is not wanted
	defaults map[string]values // for "node", "edge" and "graph"

	graphLine   int // 0 before the graph
	graphValues values
	undirected  bool // the edges' default

	nodes   []Node
	edges   []Edge
	indices map[string]int32 // of the nodes so far
	early   []earlyEnd
}

// An earlyEnd is a node that an edge names before it is declared. Until then, the edge has -1 - i for the i-th of them.
type earlyEnd struct {
	id   string
	line int
}

func newParser(r io.Reader) *parser {
	return &parser{
		scanner:  newScanner(r),
		slots:    map[keyID]int{},
		defaults: map[string]values{},
		indices:  map[string]int32{},
	}
}

func (p *parser) document() error {
	root, found, err := p.outermost()
	switch {
	case err != nil:
		return err
	case !found:
		return errorAt(p.line(), "this is not GraphML: the file has no <graphml>")
	case root.Name.Local != "graphml":
		return errorAt(root.line, "this is not GraphML: it begins with <%s>, and not <graphml>", root.Name.Local)
	}
	err = p.children(func(e element) error {
		switch e.Name.Local {
		case "key":
			return p.key(e)
		case "graph":
			return p.graph(e)
		case "node", "edge":
			return errorAt(e.line, "<%s> lies outside the <graph>", e.Name.Local)
		}
		return p.skip()
	})
	if err != nil {
		return err
	}
	if p.graphLine == 0 {
		return errorAt(root.line, "<graphml> holds no <graph>")
	}
	extra, found, err := p.outermost()
	if found {
		return errorAt(extra.line, "<%s> comes after </graphml>", extra.Name.Local)
	}
	return err
}

func (p *parser) graph(e element) error {
	if p.graphLine > 0 {
		return errorAt(e.line, "a second graph begins, after that of line %d: a map is one graph", p.graphLine)
	}
	p.graphLine = e.line
	switch direction := e.attribute("edgedefault"); direction {
	case "directed":
	case "undirected":
		p.undirected = true
	case "": // GraphML demands it, and readers differ on what its absence means
		return errorAt(e.line, `the graph has no edgedefault: add edgedefault="directed" or "undirected"`)
	default:
		return errorAt(e.line, `edgedefault is %q, but must be "directed" or "undirected"`, direction)
	}
	return p.children(func(child element) error {
		switch child.Name.Local {
		case "node":
			return p.node(child)
		case "edge":
			return p.edge(child)
		case "data":
			return p.data(child, "graph", &p.graphValues)
		case "hyperedge", "graph":
			return errorAt(child.line, "the graph holds a <%s>, which a road map cannot have", child.Name.Local)
		}
		return p.skip()
	})
}

func (p *parser) node(e element) error {
	id := e.attribute("id")
	if id == "" {
		return errorAt(e.line, "a node has no id")
	}
	if first, declared := p.indices[id]; declared {
		return errorAt(e.line, "node %q is declared twice, first on line %d", id, p.nodes[first].Line)
	}
	place, err := p.numbers("node")
	if err != nil {
		return err
	}
	p.indices[id] = int32(len(p.nodes))
	p.nodes = append(p.nodes, Node{id, place[0], place[1], e.line})
	return nil
}

func (p *parser) edge(e element) error {
	source, target := e.attribute("source"), e.attribute("target")
	if source == "" || target == "" {
		return errorAt(e.line, "an edge needs both a source and a target")
	}
	undirected := p.undirected
	switch directed := e.attribute("directed"); directed {
	case "":
	case "true", "1":
		undirected = false
	case "false", "0":
		undirected = true
	default:
		return errorAt(e.line, `directed is %q, but must be "true" or "false"`, directed)
	}
	costs, err := p.numbers("edge")
	if err != nil {
		return err
	}
	from, to := p.end(source, e.line), p.end(target, e.line)
	p.edges = append(p.edges, Edge{from, to, costs[0], costs[1], e.line})
	if undirected {
		p.edges = append(p.edges, Edge{to, from, costs[0], costs[1], e.line})
	}
	return nil
}

// end gives the index of an edge's node, or a negative stand-in if the node is still to come.
func (p *parser) end(id string, line int) int32 {
	if index, declared := p.indices[id]; declared {
		return index
	}
	p.early = append(p.early, earlyEnd{id, line})
	return -int32(len(p.early))
}

// finish joins the edges to the nodes that came after them.
func (p *parser) finish() (*Map, error) {
	for i := range p.edges {
		for _, end := range []*int32{&p.edges[i].From, &p.edges[i].To} {
			if *end >= 0 {
				continue
			}
			early := p.early[-1-*end]
			index, declared := p.indices[early.id]
			if !declared {
				return nil, errorAt(early.line, "an edge names node %q, which is never declared", early.id)
			}
			*end = index
		}
	}
	crs := cmp.Or(p.graphValues[0], p.defaults["graph"][0])
	m := &Map{Nodes: p.nodes, Edges: p.edges}
	m.Globe = onGlobe(crs.text, m)
	return m, nil
}
