package flow

// Parts finds the connected parts of a graph, by union-find. It holds the parent of each vertex.
type Parts []int32

// NewParts starts with each of n vertices in a part of its own.
func NewParts(n int) Parts {
	p := make(Parts, n)
	for v := range p {
		p[v] = int32(v)
	}
	return p
}

// Of gives the vertex that stands for v's part.
func (p Parts) Of(v int32) int32 {
	for p[v] != v {
		p[v] = p[p[v]]
		v = p[v]
	}
	return v
}

// Join merges the parts of two vertices.
func (p Parts) Join(a, b int32) { p[p.Of(b)] = p.Of(a) }
