package events

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func checkInvariant(t *testing.T, q *Queue[int]) {
	t.Helper()
	for i := 1; i < len(q.heap); i++ {
		if before(&q.heap[i], &q.heap[(i-1)/2]) == 1 {
			t.Fatalf("entry %d goes before its parent", i)
		}
	}
	if len(q.heap) > 0 && q.cancelled(q.heap[0]) {
		t.Fatal("the root is cancelled")
	}
}

func TestQueueAgreesWithStableSort(t *testing.T) {
	type item struct {
		time     float64
		priority Priority
		id       int
	}
	times := []float64{math.Inf(-1), -2, math.Copysign(0, -1), 0, 1e-300, 1, 1.5, 7, math.Inf(1)}
	r := rand.New(rand.NewPCG(1, 2))
	var q Queue[int]
	var model []item
	var handles []Handle
	for step := range 30000 {
		switch op := r.IntN(10); {
		case step%5000 == 4999:
			q.Clear()
			model = nil
		case op < 5 && step%1000 < 600 || len(model) == 0:
			it := item{times[r.IntN(len(times))], Priority(r.IntN(3) * 127), len(handles)}
			handles = append(handles, q.Push(it.time, it.priority, it.id))
			model = append(model, it)
			slices.SortStableFunc(model, func(a, b item) int {
				return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.priority, b.priority))
			})
		case op < 9:
			id := max(0, len(handles)-1-r.IntN(400))
			at := slices.IndexFunc(model, func(it item) bool { return it.id == id })
			if got := q.Cancel(handles[id]); got != (at >= 0) {
				t.Fatalf("Cancel = %v for an event at position %d", got, at)
			}
			if at >= 0 {
				model = slices.Delete(model, at, at+1)
			}
		default:
			_, priority := q.Peek()
			if time, id := q.Pop(); (item{time, priority, id}) != model[0] {
				t.Fatalf("popped %v, want %v", item{time, priority, id}, model[0])
			}
			model = model[1:]
		}
		if q.Len() != len(model) {
			t.Fatalf("Len = %d, want %d", q.Len(), len(model))
		}
		checkInvariant(t, &q)
	}
}

func TestCancelledEventsDoNotPileUp(t *testing.T) {
	var q Queue[int]
	q.Push(0, 0, 0)
	for i := range 10000 {
		q.Cancel(q.Push(1e9, 0, i))
	}
	if len(q.heap) > 100 {
		t.Errorf("%d entries for one live event", len(q.heap))
	}
	if q.Cancel(Handle{}) {
		t.Error("the zero handle cancelled something")
	}
}
