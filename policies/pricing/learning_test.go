package pricing

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hindsight/hindsight/arrivals"
)

// clock is a market with no customers, which only keeps the timer.
type clock struct {
	now      float64
	due      func()
	rand     *rand.Rand
	forecast arrivals.Forecast
}

func (c *clock) Now() float64                 { return c.now }
func (c *clock) At(t float64, f func())       { c.now, c.due = t, f }
func (c *clock) Rand() *rand.Rand             { return c.rand }
func (c *clock) Forecast() *arrivals.Forecast { return &c.forecast }

// Algorithm 9 learns at the εk-th, 2εk-th, ... of k past times. In floats, 0.07·100 is above 7.
func TestDPADLearnsAtTheRanksOfItsPast(t *testing.T) {
	c := &clock{rand: rand.New(rand.NewPCG(1, 1)), forecast: arrivals.IID([]float64{1}, 10, 1).Forecast()}
	twin, past := rand.New(rand.NewPCG(1, 1)), make([]float64, 100)
	for i := range past {
		past[i] = c.forecast.Times().Draw(twin)
	}
	slices.Sort(past)

	var l learner
	var ranks []int
	l.prepare(Rule{Epsilon: 0.07, Dynamic: true, Past: len(past), Slack: 6}, c, 1, func() { ranks = append(ranks, 1+slices.Index(past, c.now)) })
	l.reset(nil)
	for c.due != nil {
		learn := c.due
		c.due = nil
		learn()
	}
	if want := []int{7, 14, 28, 56}; !slices.Equal(ranks, want) {
		t.Errorf("it learns at the ranks %v, want %v", ranks, want)
	}
}
