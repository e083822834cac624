package store

import (
	"math/bits"
	"sort"
)

// A Span is the replications of one point from Start up to End.
type Span struct{ Start, End int }

// Share gives a shard's span at each point. The study's replications, taken point after
// point, are cut into equal runs, so that a shard needs few parts.
func (s *Study) Share(shard, shards int) []Span {
	starts := s.starts()
	from, to := cut(starts[len(s.Points)], shard, shards), cut(starts[len(s.Points)], shard+1, shards)
	spans := make([]Span, len(s.Points))
	for i, p := range s.Points {
		spans[i] = Span{s.First + min(max(from-starts[i], 0), p.Replications), s.First + min(max(to-starts[i], 0), p.Replications)}
	}
	return spans
}

// ShardOf returns what gives the shard that a replication belongs to.
func (s *Study) ShardOf() func(Key) int {
	starts := s.starts()
	return func(k Key) int {
		return sort.Search(s.Shards, func(i int) bool {
			return cut(starts[len(s.Points)], i+1, s.Shards) > starts[k.Point]+k.Replication-s.First
		})
	}
}

func (s *Study) starts() []int {
	starts := []int{0}
	for i, p := range s.Points {
		starts = append(starts, starts[i]+p.Replications)
	}
	return starts
}

func cut(total, shard, shards int) int {
	high, low := bits.Mul64(uint64(total), uint64(shard))
	at, _ := bits.Div64(high, low, uint64(shards))
	return int(at)
}
