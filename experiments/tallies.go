package experiments

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

// tallies gathers the runs of a study, in order.
type tallies struct {
	study       *store.Study
	points      []*metrics.Tally
	has         [][]store.Span
	precise     []atomic.Bool // the point has reached its precision; the pool reads this
	done, total int
}

func newTallies(s *store.Study) *tallies {
	t := &tallies{study: s, has: make([][]store.Span, len(s.Points)), precise: make([]atomic.Bool, len(s.Points))}
	for _, p := range s.Points {
		t.points = append(t.points, &metrics.Tally{Minimize: s.Minimize, Drawn: p.Drawn})
		t.total += p.Replications
	}
	return t
}

func (t *tallies) addBlock(runs []metrics.Run) {
	point := runs[0].Point
	described, tally := &t.study.Points[point], t.points[point]
	for replication := range slices.Chunk(runs, len(described.Policies)) {
		tally.Add(replication)
		t.done++
		if n := replication[0].Replication; t.has[point] == nil || t.next(point) != n {
			t.has[point] = append(t.has[point], store.Span{Start: n, End: n})
		}
		t.has[point][len(t.has[point])-1].End++
	}
	if !t.precise[point].Load() && t.reachesPrecision(point) {
		t.precise[point].Store(true)
		t.total -= described.Replications - tally.Replications()
	}
}

// reachesPrecision reports whether a point may stop after the runs that it has.
func (t *tallies) reachesPrecision(point int) bool {
	described, n := &t.study.Points[point], t.points[point].Replications()
	// Looking only at fixed counts makes the stop independent of blocks and workers.
	if described.Precision == 0 || n%described.MinReplications != 0 || n != t.next(point) {
		return false
	}
	// The first release stopped on an interval of no width, and its folders stay complete.
	firstRelease := described.Deterministic == nil
	return t.widest(point) <= described.Precision && (firstRelease || t.unspread(point) == nil)
}

// widest is the largest half-width at a point, or NaN if a policy has none. It is that of
// the ratio, or without a benchmark that of the value, as a share of the value.
func (t *tallies) widest(point int) (width float64) {
	tally := t.points[point]
	for policy := range t.study.Points[point].Policies {
		half := tally.HalfWidth(tally.Ratio(policy))
		if value := tally.Value(policy); !tally.HasBenchmark() && value.StdErr == 0 {
			half = 0
		} else if !tally.HasBenchmark() {
			half = tally.HalfWidth(value) / math.Abs(value.Value)
		}
		width = max(width, half)
	}
	return width
}

// next is the replication after the last one that a point has.
func (t *tallies) next(point int) int {
	if spans := t.has[point]; spans != nil {
		return spans[len(spans)-1].End
	}
	return t.study.First
}

// gaps lists what a point still needs of a span.
func (t *tallies) gaps(point int, of store.Span) (gaps []store.Span) {
	if t.precise[point].Load() {
		return nil
	}
	for _, has := range append(slices.Clip(t.has[point]), store.Span{Start: of.End}) {
		if end := min(has.Start, of.End); of.Start < end {
			gaps = append(gaps, store.Span{Start: of.Start, End: end})
		}
		of.Start = max(of.Start, has.End)
	}
	return gaps
}

func (t *tallies) missingShards() (missing []int) {
	shardOf := t.study.ShardOf()
	for point, whole := range t.study.Share(0, 1) {
		for _, gap := range t.gaps(point, whole) {
			for shard, last := shardOf(store.Key{Point: point, Replication: gap.Start}), shardOf(store.Key{Point: point, Replication: gap.End - 1}); shard <= last; shard++ {
				missing = append(missing, shard)
			}
		}
	}
	return slices.Compact(missing)
}
