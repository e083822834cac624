// Package memory tells whether work fits in the memory that this process may use. Go cannot
// recover from a failed allocation, so the question must be asked beforehand.
package memory

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"
)

// A Limit is the most memory that the process's data can take.
type Limit struct {
	Bytes float64
	// Source says what sets the limit, in words that the amount can follow.
	Source string
}

// Available is the least of the physical memory and the system's limits on this process.
// It is infinite if none of them is known.
var Available = sync.OnceValue(func() Limit {
	least := Limit{Bytes: math.Inf(1)}
	for _, limit := range systemLimits() {
		if limit.Bytes < least.Bytes {
			least = limit
		}
	}
	return least
})

const physical = "this machine has"

// A Need is the estimated memory of one part of a study, in bytes.
type Need struct {
	Shared, PerWorker float64
	// Blame makes an error that names the key which sets this need.
	Blame func(error) error
}

func (n Need) with(workers int) float64 { return n.Shared + float64(workers)*n.PerWorker }

// Sum gives the bytes that the needs take with so many workers.
func Sum(workers int, needs ...Need) (bytes float64) {
	for _, n := range needs {
		bytes += n.with(workers)
	}
	return bytes
}

// Check refuses needs that do not fit even with one worker, and blames the largest.
func (l Limit) Check(needs ...Need) error {
	bytes := Sum(1, needs...)
	if bytes <= l.Bytes {
		return nil
	}
	largest := slices.MaxFunc(needs, func(a, b Need) int { return cmp.Compare(a.with(1), b.with(1)) })
	return largest.Blame(fmt.Errorf("the study needs about %s of memory, but %v", Format(bytes), l))
}

// Workers gives the most workers, from 1 to wanted, with which the needs fit.
func (l Limit) Workers(wanted int, needs ...Need) int {
	workers := wanted
	for workers > 1 && Sum(workers, needs...) > l.Bytes {
		workers--
	}
	return workers
}

func (l Limit) String() string { return l.Source + " " + Format(l.Bytes) }

// Format writes an amount in decimal units, such as 4.8 GB.
func Format(bytes float64) string {
	switch {
	case bytes < 1e9:
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	case bytes < 1e12:
		return fmt.Sprintf("%.1f GB", bytes/1e9)
	}
	return fmt.Sprintf("%.1f TB", bytes/1e12)
}
