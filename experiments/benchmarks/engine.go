//go:build unix

package main

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/hindsight/hindsight/sim"
)

// exponential is the same generator on every side, so that only the engines differ.
type exponential uint64

func (x *exponential) draw() float64 {
	*x = *x*6364136223846793005 + 1442695040888963407
	return -math.Log((float64(*x>>11) + 0.5) / (1 << 53))
}

// hold keeps so many events pending: each schedules the next. With 0, it is an M/M/1 queue at load 0.9.
func hold(pending, events int) (nanoseconds float64) {
	var loop sim.Loop
	var random exponential
	left, queued := events, 0
	var again, arrive, depart func()
	count := func() {
		if left--; left == 0 {
			loop.Stop(nil)
		}
	}
	again = func() {
		count()
		loop.After(random.draw(), again)
	}
	depart = func() {
		count()
		if queued--; queued > 0 {
			loop.After(0.9*random.draw(), depart)
		}
	}
	arrive = func() {
		count()
		loop.After(random.draw(), arrive)
		if queued++; queued == 1 {
			loop.After(0.9*random.draw(), depart)
		}
	}
	for range pending {
		loop.After(random.draw(), again)
	}
	if pending == 0 {
		loop.After(random.draw(), arrive)
	}
	start := time.Now()
	check(loop.Run())
	return float64(time.Since(start)) / float64(events)
}

func engine(b *bench) {
	const events = 2_000_000
	peers := []struct {
		name    string
		command []string
		events  int
	}{
		{"C++", []string{b.compile("experiments/benchmarks/peers/heap.cpp")}, events},
		{"ns-3", []string{b.compile("experiments/benchmarks/peers/ns3.cpp", "-lns3-core")}, events / 10},
		{"SimPy", []string{b.python, "experiments/benchmarks/peers/hold.py"}, events / 20},
	}
	for _, peer := range peers {
		for _, pending := range []int{0, 10, 1000, 100_000, 1_000_000} {
			model := fmt.Sprint("hold ", pending)
			if pending == 0 {
				model = "M/M/1"
			}
			b.compare(fmt.Sprintf("%s: ns an event, ours / %s", model, peer.name), func() float64 { return hold(pending, events) }, func() float64 {
				u := measure(peer.command[0], append(peer.command[1:], strconv.Itoa(pending), strconv.Itoa(peer.events))...)
				return decode[timed](u).Seconds * 1e9 / float64(peer.events)
			})
		}
	}
}
