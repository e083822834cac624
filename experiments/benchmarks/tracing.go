//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress/zstd"
)

// event has the columns and encodings of a matching trace.
type event struct {
	Point       int64   `parquet:"point,delta"`
	Replication int64   `parquet:"replication,delta"`
	Policy      string  `parquet:"policy,dict"`
	Seq         int64   `parquet:"seq,delta"`
	Time        float64 `parquet:"time"`
	Kind        string  `parquet:"kind,dict"`
	Request     int64   `parquet:"request,delta,optional"`
	Type        string  `parquet:"type,dict,optional"`
	Target      string  `parquet:"target,dict,optional"`
	Value       float64 `parquet:"value"`
}

// tracing compares a whole traced study with only writing its rows.
func tracing(b *bench) {
	const eventsEach = 2 * 1000
	traced := func(replications, workers int) (usage, string) {
		out, err := os.MkdirTemp(b.scratch, "trace")
		check(err)
		return measure(b.simulate, append(strings.Fields(fmt.Sprintf("run --problem matching --set instance.family.name=left-regular --set instance.family.n=1000 "+
			"--arrivals iid --policy ranking --trace all --replications %d --workers %d --out", replications, workers)), out)...), out
	}
	large, out := traced(100_000_000/eventsEach, 2)
	parts, _ := filepath.Glob(filepath.Join(out, "events", "*.parquet"))
	fmt.Printf("  100 million events, two workers: %.1f s, %.0f MB, %d parts\n", large.wall, large.megabytes, len(parts))
	check(os.RemoveAll(out))

	const replications = 2500
	_, out = traced(replications, 1)
	parts, _ = filepath.Glob(filepath.Join(out, "events", "*.parquet"))
	var rows []event
	var size int64
	for _, path := range parts {
		part, err := parquet.ReadFile[event](path)
		check(err)
		info, err := os.Stat(path)
		check(err)
		rows, size = append(rows, part...), size+info.Size()
	}
	fmt.Printf("  %d events, at %.1f bytes each\n", len(rows), float64(size)/float64(len(rows)))
	rate := func(workers int) func() float64 {
		return func() float64 {
			u, _ := traced(replications, workers)
			return float64(len(rows)) / u.wall / 1e6
		}
	}
	b.compare("million rows a second, ours / the bare writer", rate(1), func() float64 {
		start := time.Now()
		check(parquet.WriteFile(b.path("bare.parquet"), rows, parquet.Compression(&zstd.Codec{Level: zstd.SpeedFastest}), parquet.MaxRowsPerRowGroup(1<<18)))
		return float64(len(rows)) / time.Since(start).Seconds() / 1e6
	})
	b.compare("million rows a second, two workers / one", rate(2), rate(1))
}
