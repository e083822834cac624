package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/hindsight/hindsight/internal/output/program"
)

const (
	// repeatWindow is the time in which more signals count as the first one again. timeout(1)
	// sends its signal twice: to the program, and to the program's group.
	repeatWindow = 500 * time.Millisecond
	// stopLimit is the time that a command has to stop by itself, unless it has results to store.
	stopLimit = 750 * time.Millisecond
)

// A shutdown ends the program after Ctrl-C or SIGTERM, if the command does not.
type shutdown struct {
	// hasResults says that a study has finished runs, which it must store and print however long that takes.
	hasResults atomic.Bool

	mu       sync.Mutex
	cleanups []func()
}

type shutdownKey struct{}

// watchSignals gives a context that the first signal cancels.
func watchSignals(stderr io.Writer) context.Context {
	s := new(shutdown)
	ctx, cancel := context.WithCancel(context.WithValue(context.Background(), shutdownKey{}, s))
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		fmt.Fprintln(stderr, "\n"+program.Name()+": stopping; a second Ctrl-C or SIGTERM ends the program at once")
		cancel()
		s.wait(signals)
		s.cleanUp()
		fmt.Fprintln(stderr, program.Name()+": interrupted")
		os.Exit(interrupted)
	}()
	return ctx
}

// shutdownOf gives the program's shutdown, or an idle one if nothing watches for signals.
func shutdownOf(ctx context.Context) *shutdown {
	if s, ok := ctx.Value(shutdownKey{}).(*shutdown); ok {
		return s
	}
	return new(shutdown)
}

// wait is called after the first signal, and returns when the program must end.
func (s *shutdown) wait(signals <-chan os.Signal) {
	first, limit := time.Now(), time.After(stopLimit)
	for {
		select {
		case <-signals:
			if time.Since(first) > repeatWindow {
				return
			}
		case <-limit:
			if !s.hasResults.Load() {
				return
			}
		}
	}
}

// beforeExit adds a function that must run even if the command never returns.
func (s *shutdown) beforeExit(cleanup func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cleanups = append(s.cleanups, cleanup)
}

func (s *shutdown) cleanUp() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, cleanup := range s.cleanups {
		cleanup()
	}
}
