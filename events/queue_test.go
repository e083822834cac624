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
	a := &q.agenda
	all := slices.Clone(a.front[:a.n])
	for i := 1; i < a.n; i++ {
		if !all[i].before(all[i-1]) {
			t.Fatalf("the front is not sorted at %d", i)
		}
	}
	if q.Len() > 0 && (a.n == 0 || q.stale(all[a.n-1])) {
		t.Fatal("the front does not end with a live entry")
	}
	for i, b := range slices.Backward(a.buckets) {
		if slices.ContainsFunc(all, func(e entry) bool { return !e.before(b.floor) }) || slices.ContainsFunc(b.entries, func(e entry) bool { return e.before(b.floor) }) {
			t.Fatalf("an entry is on the wrong side of the floor of bucket %d", i)
		}
		all = append(all, b.entries...)
	}
	if live := len(slices.DeleteFunc(slices.Clone(all), q.stale)); live != q.live || len(all)-live != q.cancelled {
		t.Fatalf("%d of %d entries are live, but the counts are %d and %d cancelled", live, len(all), q.live, q.cancelled)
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
	checkInvariant(t, &q)
	if q.cancelled > 100 {
		t.Errorf("%d cancelled entries for one live event", q.cancelled)
	}
	if q.Cancel(Handle{}) {
		t.Error("the zero handle cancelled something")
	}
}
