// Package optimal holds the best online policy for small markets whose periods are independent.
// It finds that by dynamic programming over the nodes' spare capacities.
package optimal

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim/online"
)

const (
	mostValues  = 20_000_000 // in a table, of 8 bytes each
	mostPeriods = 100_000
	reject      = -1
)

// Nodes describes the nodes of an instance or a market.
type Nodes interface {
	Nodes() int
	Capacity(node int) int
}

// An edge is a node that a request reaches, and what the match would earn.
type edge struct {
	node  int
	value float64
}

// A table holds the mean that the best policy still earns, for each period and state.
// A state is a number whose digits are the spare capacities of the scarce nodes.
type table struct {
	periods []arrivals.Period
	scarce  []int // the nodes that can fill up while requests still come
	stride  []int // by node: what one unit adds to the state, or 0 if it is not scarce
	states  int
	later   []float64 // a row of states for each period: what the periods after it earn
}

type tableKey struct{}

// Fits says why the best policy cannot be found, if it cannot.
func Fits(nodes Nodes, f *arrivals.Forecast) error {
	_, err := layOut(nodes, f)
	return err
}

// layOut gives a table without its values.
func layOut(nodes Nodes, f *arrivals.Forecast) (*table, error) {
	if count, _ := f.Count(); count > mostPeriods { // the periods alone could fill the memory
		return nil, fmt.Errorf("it plans for at most %d requests, but %.6g are expected", mostPeriods, count)
	}
	periods, exact := f.Periods()
	if !exact {
		return nil, errors.New("it needs independent periods with known probabilities: use iid arrivals or a profile of periods, without arrivals.history")
	}
	t := &table{periods: periods, stride: make([]int, nodes.Nodes()), states: 1}
	for node := range t.stride {
		capacity := nodes.Capacity(node)
		if capacity == 0 || capacity >= len(periods) {
			continue
		}
		if float64(t.states)*float64(capacity+1)*float64(len(periods)) > mostValues {
			return nil, fmt.Errorf("its table would pass the limit of %d values: it has one for each of the %d periods and each combination of spare capacities, "+
				"which allows 19 nodes of capacity 1 with 38 requests", mostValues, len(periods))
		}
		t.scarce = append(t.scarce, node)
		t.stride[node] = t.states
		t.states *= capacity + 1
	}
	return t, nil
}

// solve fills the table from the last period back. edges has those of each type.
//
//	V_t(s) = V_(t+1)(s) + Σ_i p_it · max(0, max over i's free nodes j of w_ij + V_(t+1)(s − j) − V_(t+1)(s))
func (t *table) solve(ctx context.Context, nodes Nodes, edges [][]edge) {
	t.later = make([]float64, len(t.periods)*t.states)
	capacity := make([]int, nodes.Nodes())
	for node := range capacity {
		capacity[node] = nodes.Capacity(node)
	}
	spare := slices.Clone(capacity)
	for period := len(t.periods) - 1; period > 0; period-- {
		before, after := t.row(period-1), t.row(period)
		for state := t.states - 1; state >= 0; state-- {
			if state%4096 == 0 && ctx.Err() != nil {
				online.Abort(ctx.Err())
			}
			mean := after[state]
			for _, c := range t.periods[period].Probabilities {
				most := 0.0
				for _, e := range edges[c.Type] {
					if spare[e.node] > 0 {
						most = max(most, t.margin(after, state, e))
					}
				}
				mean += c.Probability * most
			}
			before[state] = mean
			t.countDown(spare, capacity)
		}
	}
}

// countDown turns the spare capacities into those of the state below. After state 0 comes the highest.
func (t *table) countDown(spare, capacity []int) {
	for _, node := range t.scarce {
		if spare[node] > 0 {
			spare[node]--
			return
		}
		spare[node] = capacity[node]
	}
}

func (t *table) row(period int) []float64 { return t.later[period*t.states:][:t.states] }

// margin is what an edge to a free node earns, less what the later periods lose by it.
func (t *table) margin(later []float64, state int, e edge) float64 {
	return e.value - (later[state] - later[state-t.stride[e.node]])
}
