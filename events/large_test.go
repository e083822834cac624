package events

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueueBeyondTheCacheIsAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var q Queue[int]
	times, order := make([]int, 8*cached), make([]int, 8*cached)
	for i := range times {
		times[i], order[i] = random.IntN(50), i
		q.Push(float64(times[i]), 0, i)
	}
	slices.SortStableFunc(order, func(a, b int) int { return times[a] - times[b] })
	for _, want := range order {
		if _, got := q.Pop(); got != want {
			t.Fatalf("got event %d, want %d", got, want)
		}
	}
}
