//go:build unix

package main

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/parquet-go/parquet-go"
)

func init() { register("long-trace", longTrace) }

const tracedStudy = "--problem matching --set instance.family.n=1000 --arrivals iid --policy ranking --set instance.family.name="

// tracing compares the CPU time that tracing adds to a study with that of pyarrow writing the same rows.
func tracing(b *bench) {
	for _, family := range []string{"left-regular", "zipf"} {
		flags := tracedStudy + family + " --replications 1000 --workers 1"
		var stored traceSize
		b.compare(family+": seconds that tracing adds / pyarrow's", func() float64 {
			untraced := b.study(flags, "--trace", "0")
			traced := b.study(flags, "--trace", "all")
			stored = sizeOfTraces(b.path("out"))
			return traced.cpu - untraced.cpu
		}, func() float64 {
			peer := decode[timed](measure(b.python, "experiments/benchmarks/peers/traces.py", b.path("out")))
			agree("pyarrow's number of rows", peer.Value, stored.rows, 0)
			return peer.Seconds
		})
		fmt.Printf("  %.0f rows, at %.1f bytes each\n", stored.rows, stored.bytes/stored.rows)
	}
}

// longTrace shows that memory and the number of files stay small.
func longTrace(b *bench) {
	u := b.study(tracedStudy + "left-regular --replications 25000 --workers 2 --trace all")
	stored := sizeOfTraces(b.path("out"))
	fmt.Printf("  %.0f million rows, two workers: %.1f s, %.0f MB, %d files\n", stored.rows/1e6, u.wall, u.megabytes, stored.files)
}

type traceSize struct {
	files       int
	rows, bytes float64
}

// sizeOfTraces counts the tables events and hindsight together.
func sizeOfTraces(folder string) (size traceSize) {
	for _, table := range []string{"events", "hindsight"} {
		paths, err := filepath.Glob(filepath.Join(folder, table, "*.parquet"))
		check(err)
		for _, path := range paths {
			size.add(path)
		}
	}
	return size
}

func (s *traceSize) add(path string) {
	f, err := os.Open(path)
	check(err)
	defer f.Close()
	info, err := f.Stat()
	check(err)
	part, err := parquet.OpenFile(f, info.Size(), parquet.SkipPageIndex(true))
	check(err)
	s.files++
	s.rows += float64(part.NumRows())
	s.bytes += float64(info.Size())
}
