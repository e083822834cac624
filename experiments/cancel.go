package experiments

import (
	"context"
	"sync"
	"time"
)

// Loaders, solvers and policies do not watch for cancellation, and a goroutine cannot be ended
// from outside. So a cancelled study stops waiting for them. They can reach the world in two
// ways only, through a notebook and through a tracer, and the study closes both before it returns.

// grace is how long a cancelled study waits for the work in hand.
const grace = 100 * time.Millisecond

// afterGrace gives a channel that is closed once ctx has been cancelled for the time of grace.
func afterGrace(ctx context.Context) (giveUp <-chan struct{}, release func() bool) {
	over := make(chan struct{})
	release = context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		close(over)
	})
	return over, release
}

// receive waits for a value until giveUp is closed. A value that is ready is always taken.
func receive[T any](from <-chan T, giveUp <-chan struct{}) (value T, inTime bool) {
	select {
	case value = <-from:
		return value, true
	case <-giveUp:
	}
	select {
	case value = <-from:
		return value, true
	default:
		return value, false
	}
}

// await gives the result of work, unless ctx is cancelled first. Then a result that still comes goes to discard.
func await[T any](ctx context.Context, work func() (T, error), discard func(T)) (T, error) {
	giveUp, release := afterGrace(ctx)
	defer release()
	var result, none T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		result, err = work()
	}()
	if _, inTime := receive(done, giveUp); !inTime {
		go func() {
			<-done
			if err == nil {
				discard(result)
			}
		}()
		return none, ctx.Err()
	}
	if err != nil && ctx.Err() != nil { // the cancellation may have caused the error
		return none, ctx.Err()
	}
	return result, err
}

// A notebook passes notes on until it is closed. It drops repeats, since each point would give the same ones.
type notebook struct {
	mu   sync.Mutex
	tell func(string) // may be nil
	said map[string]bool
}

func (n *notebook) add(text string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.tell == nil || n.said[text] {
		return
	}
	if n.said == nil {
		n.said = map[string]bool{}
	}
	n.said[text] = true
	n.tell(text)
}

func (n *notebook) close() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.tell = nil
}
