package events

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

// Each shape fills the queue, and twice cancels and pops some of it before filling it again.
func TestLargeQueueIsAStableSort(t *testing.T) {
	const n = 20_000
	random := rand.New(rand.NewPCG(1, 2))
	for shape, timeOf := range map[string]func(i int) int{
		"rising":     func(i int) int { return i },
		"falling":    func(i int) int { return -i },
		"equal":      func(int) int { return 1 },
		"organ pipe": func(i int) int { return min(i, n-i) },
		"scattered":  func(i int) int { return i * 7919 % 10007 },
		"few values": func(i int) int { return i * 7919 % 50 },
	} {
		type event struct {
			time, id int
			handle   Handle
		}
		var q Queue[int]
		var model []event
		for round, cancelled := range []float64{0.1, 0.8, 0} {
			for i := range n {
				model = append(model, event{timeOf(i), round*n + i, q.Push(float64(timeOf(i)), 0, round*n+i)})
			}
			model = slices.DeleteFunc(model, func(e event) bool { return random.Float64() < cancelled && q.Cancel(e.handle) })
			slices.SortStableFunc(model, func(a, b event) int { return cmp.Compare(a.time, b.time) })
			for keep := len(model) * (2 - round) / 3; len(model) > keep; model = model[1:] {
				if _, got := q.Pop(); got != model[0].id {
					t.Fatalf("%s: got event %d, want %d", shape, got, model[0].id)
				}
			}
			checkInvariant(t, &q)
			if q.Len() != len(model) {
				t.Fatalf("%s: Len = %d, want %d", shape, q.Len(), len(model))
			}
		}
	}
}
