package events_test

import (
	"fmt"

	"github.com/hindsight/hindsight/events"
)

func ExampleQueue() {
	var q events.Queue[string]
	q.Push(2, 1, "close")
	q.Push(2, 0, "last order")
	lunch := q.Push(1, 0, "lunch")
	q.Push(0.5, 0, "open")
	q.Cancel(lunch)
	for q.Len() > 0 {
		fmt.Println(q.Pop())
	}
	// Output:
	// 0.5 open
	// 2 last order
	// 2 close
}
