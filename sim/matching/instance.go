package matching

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/neighbours"
	"github.com/hindsight/hindsight/sim/bipartite"
)

// An Instance is a graph of types and nodes, with each node's weight and capacity. It never changes.
type Instance struct {
	graph       *bipartite.Graph
	types       *input.Types
	names       []string // of the nodes
	weight      []float64
	capacity    []int32
	weighted    bool
	least, most int // capacity
	optimum     *flow.Optimum
	layout      func() *neighbours.Layout
}

// NewInstance makes an instance in memory, for an online.Trial. neighbours[typ] lists the nodes
// that a type reaches, in any order; a node that is listed twice counts once. weights and
// capacities have an entry for each node, and one of them may be nil, for all 1s. Types and nodes
// are numbered from 0, and named by their numbers. The instance keeps none of the slices.
func NewInstance(neighbours [][]int, weights []float64, capacities []int) (*Instance, error) {
	weight, capacity, err := copyNodes(weights, capacities)
	if err != nil {
		return nil, err
	}
	g, err := newGraph(neighbours, len(weight))
	if err != nil {
		return nil, err
	}
	types := &input.Types{Names: input.Listed(numerals(g.Types()))}
	return assemble(g, types, numerals(g.Nodes()), weight, capacity), nil
}

// copyNodes holds the weights and capacities to the rules of a table's columns, and fills in the defaults.
func copyNodes(weights []float64, capacities []int) (weight []float64, capacity []int32, err error) {
	nodes := max(len(weights), len(capacities))
	if nodes == 0 {
		return nil, nil, errors.New("matching: there are no nodes; give a weight or a capacity for each")
	}
	if weights != nil && capacities != nil && len(weights) != len(capacities) {
		return nil, nil, fmt.Errorf("matching: there are %d weights, but %d capacities", len(weights), len(capacities))
	}
	weight = slices.Repeat([]float64{1}, nodes)
	for v, w := range weights {
		if !config.NonNegative.Takes(w) {
			return nil, nil, fmt.Errorf("matching: the weight of node %d must be %s, not %v", v, config.NonNegative.WantsInstead(w), w)
		}
		weight[v] = w
	}
	capacity = slices.Repeat([]int32{1}, nodes)
	for v, c := range capacities {
		if !config.Whole.Takes(float64(c)) {
			return nil, nil, fmt.Errorf("matching: the capacity of node %d must be %s, not %d", v, config.Whole.Wants, c)
		}
		capacity[v] = int32(c)
	}
	return weight, capacity, nil
}

func newGraph(neighbours [][]int, nodes int) (*bipartite.Graph, error) {
	edges := 0
	for _, listed := range neighbours {
		edges += len(listed)
	}
	g := bipartite.New(nodes, edges)
	row := make([]int32, 0, nodes)
	for typ, listed := range neighbours {
		row = row[:0]
		for _, v := range listed {
			if v < 0 || v >= nodes {
				return nil, fmt.Errorf("matching: type %d has the neighbour %d, but the nodes are 0 to %d", typ, v, nodes-1)
			}
			row = append(row, int32(v))
		}
		slices.Sort(row)
		g.Add(slices.Compact(row))
	}
	return g, nil
}

// numerals gives the names "0", "1" and so on.
func numerals(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i)
	}
	return names
}

// assemble makes an instance of parts that have been checked.
func assemble(g *bipartite.Graph, types *input.Types, names []string, weight []float64, capacity []int32) *Instance {
	optimum := flow.NewOptimum(g, weight, capacity)
	return &Instance{
		graph: g, types: types, names: names, weight: weight, capacity: capacity,
		weighted: optimum.Weighted, least: int(slices.Min(capacity)), most: int(slices.Max(capacity)),
		optimum: optimum,
		layout:  sync.OnceValue(func() *neighbours.Layout { return neighbours.NewLayout(g) }),
	}
}

// Weighted reports whether the nodes differ in weight.
func (in *Instance) Weighted() bool { return in.weighted }

// Nodes is the number of nodes.
func (in *Instance) Nodes() int { return len(in.capacity) }

// Capacity is the number of requests for which a node is paid.
func (in *Instance) Capacity(node int) int { return int(in.capacity[node]) }

// Capacities gives the least and the greatest capacity of a node.
func (in *Instance) Capacities() (least, most int) { return in.least, in.most }
