//go:build unix

package main

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/hindsight/hindsight/sim"
)

// exponentials gives the same delays on every side. They are drawn before the timing
// starts, since a logarithm can take longer than an event, and is no part of an engine.
func exponentials(n int) []float64 {
	delays, state := make([]float64, n), uint64(0)
	for i := range delays {
		state = state*6364136223846793005 + 1442695040888963407
		delays[i] = -math.Log((float64(state>>11) + 0.5) / (1 << 53))
	}
	return delays
}

// A model is the state of a run. peers/models.h is its twin.
type model struct {
	loop                sim.Loop
	delays              []float64
	drawn, left, queued int
}

func (m *model) draw() float64 {
	m.drawn++
	return m.delays[m.drawn-1]
}

func (m *model) count() {
	m.left--
	if m.left == 0 {
		m.loop.Stop(nil)
	}
}

// hold keeps so many events pending: each schedules the next. With 0, it is an M/M/1
// queue at load 0.9. Its Value is the clock at the end.
func hold(pending, events int) timed {
	m := &model{delays: exponentials(pending + 2*events + 1), left: events}
	var again, arrive, depart func()
	again = func() {
		m.count()
		m.loop.After(m.draw(), again)
	}
	depart = func() {
		m.count()
		m.queued--
		if m.queued > 0 {
			m.loop.After(0.9*m.draw(), depart)
		}
	}
	arrive = func() {
		m.count()
		m.loop.After(m.draw(), arrive)
		m.queued++
		if m.queued == 1 {
			m.loop.After(0.9*m.draw(), depart)
		}
	}
	for range pending {
		m.loop.After(m.draw(), again)
	}
	if pending == 0 {
		m.loop.After(m.draw(), arrive)
	}
	start := time.Now()
	check(m.loop.Run())
	return timed{time.Since(start).Seconds(), m.loop.Now()}
}

func engine(b *bench) {
	const events = 2_000_000
	for _, peer := range []struct {
		name    string
		command []string
		events  int
	}{
		{"C++", []string{b.compile("experiments/benchmarks/peers/heap.cpp")}, events},
		{"ns-3", []string{b.compile("experiments/benchmarks/peers/ns3.cpp", "-lns3-core")}, events / 10},
		{"SimPy", []string{b.python, "experiments/benchmarks/peers/hold.py"}, events / 20},
	} {
		for _, pending := range []int{0, 10, 1000, 100_000, 1_000_000} {
			model := fmt.Sprint("hold ", pending)
			if pending == 0 {
				model = "M/M/1"
			}
			var ours timed
			b.compare(fmt.Sprintf("%s: ns an event, ours / %s", model, peer.name), func() float64 {
				ours = hold(pending, peer.events)
				return ours.Seconds * 1e9 / float64(peer.events)
			}, func() float64 {
				theirs := decode[timed](measure(peer.command[0], append(peer.command[1:], strconv.Itoa(pending), strconv.Itoa(peer.events))...))
				agree(peer.name+"'s clock", theirs.Value, ours.Value, 1e-6) // ns-3 counts whole nanoseconds
				return theirs.Seconds * 1e9 / float64(peer.events)
			})
		}
	}
}
