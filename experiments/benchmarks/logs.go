//go:build unix

package main

import (
	"fmt"
	"time"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/demand"
	"github.com/hindsight/hindsight/sim/matching"
	"github.com/hindsight/hindsight/sim/online"
)

// largeLogs times a log of 10 million rows, from the file to a sorted sequence of known types.
func largeLogs(b *bench) {
	peer := func(what string) float64 {
		return decode[timed](measure(b.python, "experiments/benchmarks/peers/logs.py", what, b.scratch)).Seconds
	}
	section := func(key, path string) *config.Section {
		return config.Read((*config.Node)(nil).With([]string{key}, &config.Node{Value: path}), "")
	}
	peer("write")
	env := &input.Env{Note: func(string) {}}
	scope := input.NewScope(section("edges", b.path("zones.csv")), env, matching.Definition.MainTable)
	source, err := matching.Definition.Load((*online.Input)(scope))
	check(err)
	instance, err := source.Draw(nil)
	check(err)
	zones := matching.Definition.Traits(instance).Types
	types := &input.Types{Names: input.Listed(zones.Names), Count: zones.Count}
	for _, c := range [][2]string{{"parquet", "pyarrow on one thread"}, {"csv", "pandas"}} {
		log := b.path("log." + c[0])
		u := b.study("--problem matching --policy greedy", "--instance", b.path("zones.csv"), "--set", "arrivals.file="+log)
		b.compare(fmt.Sprintf("%s: s to load, ours / %s", c[0], c[1]), func() float64 {
			start := time.Now()
			_, err := demand.Read(section("file", log), env, nil).Build(types, demand.Options{})
			check(err)
			return time.Since(start).Seconds()
		}, func() float64 { return peer(c[0]) })
		fmt.Printf("  replaying it, traced: %.1f s, %.0f MB\n", u.wall, u.megabytes)
	}
}
