package assign

import (
	"fmt"
	"math"

	"github.com/hindsight/hindsight/internal/solver/lp"
)

const (
	gapTolerance = 1e-9
	// A dual that covers all but this part of each value is feasible once it is scaled up by as much.
	coverTolerance = 1e-15
)

// Certify proves that the last solution is feasible, and within 1e-9 of the optimum. It reads
// the graph and the values as they were given, and takes nothing on trust from the search.
func (s *Solver) Certify() error {
	primal, err := s.primal()
	if err != nil {
		return err
	}
	dual, err := s.dual()
	if err != nil {
		return err
	}
	if !(math.Abs(primal-s.value) <= gapTolerance*primal) {
		return fmt.Errorf("the matching is worth %v, but was reported as %v", primal, s.value)
	}
	if !(math.Abs(dual-s.value) <= gapTolerance*s.value) {
		return fmt.Errorf("the matching is worth %v, but its dual is %v", s.value, dual)
	}
	return nil
}

// primal checks the matching that Each gives, and adds up its value.
func (s *Solver) primal() (float64, error) {
	p := s.problem
	s.requestsLeft = append(s.requestsLeft[:0], s.counts...)
	s.roomLeft = append(s.roomLeft[:0], p.capacities...)
	var sum lp.Sum
	var err error
	s.Each(func(typ, edge int, amount int32) {
		row, i := p.graph.Row(typ), edge-p.graph.FirstEdge(typ)
		switch {
		case i < 0 || i >= len(row) || amount <= 0:
			err = fmt.Errorf("the matching has %d requests of type %d on edge %d, which cannot be", amount, typ, edge)
		case amount > s.requestsLeft[typ]:
			err = fmt.Errorf("the matching has more requests of type %d than came", typ)
		case amount > s.roomLeft[row[i]]:
			err = fmt.Errorf("the matching exceeds the capacity of node %d", row[i])
		default:
			s.requestsLeft[typ] -= amount
			s.roomLeft[row[i]] -= amount
			sum.Add(float64(amount) * p.values[edge])
		}
	})
	return sum.Value(), err
}

// dual checks the profits and prices, and adds up their bound. A type without requests, or
// a node without capacity, covers its edges at no cost.
func (s *Solver) dual() (float64, error) {
	p := s.problem
	var sum lp.Sum
	s.prices = s.prices[:0]
	for node, capacity := range p.capacities {
		price := float64(s.nodes[node].price) * s.tick
		if price < 0 {
			return 0, fmt.Errorf("node %d has the negative price %v", node, price)
		}
		sum.Add(float64(capacity) * price)
		if capacity == 0 {
			price = math.Inf(1)
		}
		s.prices = append(s.prices, price)
	}
	prices := s.prices
	for typ, count := range s.counts {
		if count == 0 {
			continue
		}
		profit := float64(s.types[typ].profit) * s.tick
		if profit < 0 {
			return 0, fmt.Errorf("type %d has the negative profit %v", typ, profit)
		}
		sum.Add(float64(count) * profit)
		row := p.graph.Row(typ)
		values := p.values[p.graph.FirstEdge(typ):][:len(row)]
		for i, node := range row {
			if profit+prices[node] < values[i]*(1-coverTolerance) {
				return 0, fmt.Errorf("the dual does not cover the edge from type %d to node %d", typ, node)
			}
		}
	}
	return sum.Value(), nil
}
