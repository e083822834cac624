package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/hindsight/hindsight/internal/output/text"
	"github.com/hindsight/hindsight/internal/system/child"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/hindsight/hindsight/experiments"
)

// status shows notes and, on a terminal, a progress bar.
type status struct {
	mu      sync.Mutex
	out     io.Writer
	held    []string // until the input is known to be good, so that bad input gets one message
	running bool
	bar     *progressbar.ProgressBar
	parent  *child.Parent // draws the bar, if there is one
	told    time.Time     // when the parent last heard of the progress
}

func newStatus(cmd *cobra.Command) *status {
	return &status{out: cmd.ErrOrStderr(), parent: child.ParentOf(cmd.Context())}
}

func (s *status) note(line string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.held = append(s.held, line)
	if s.running {
		s.release()
	} else if len(s.held) == 1 {
		time.AfterFunc(noteDelay, s.releaseLate)
	}
}

// noteDelay is the longest that a note is held, since it may explain why loading is slow.
const noteDelay = 2 * time.Second

func (s *status) releaseLate() {
	s.mu.Lock()
	defer s.mu.Unlock()
	running := s.running
	s.release()
	s.running = running // the first progress still has to start the bar
}

func (s *status) release() {
	for _, note := range s.held {
		if s.bar != nil {
			_ = s.bar.Clear()
		}
		fmt.Fprintln(s.out, "note:", text.Printable(note, false))
	}
	s.held, s.running = nil, true
}

func (s *status) progress(done, total int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.running {
		s.release()
		if f, ok := s.out.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
			s.bar = progressbar.NewOptions(total,
				progressbar.OptionSetWriter(f), progressbar.OptionSetPredictTime(true), progressbar.OptionShowCount(),
				progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetWidth(30))
		}
	}
	if s.parent != nil && (done == total || time.Since(s.told) > 50*time.Millisecond) {
		s.told = time.Now()
		s.parent.Progress(done, total)
	}
	if s.bar != nil {
		_ = s.bar.Set(done) // a bar that cannot be drawn is no reason to stop
	}
}

func (s *status) finish(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.bar != nil {
		_ = s.bar.Clear()
	}
	if _, bad := errors.AsType[*experiments.InputError](err); !bad {
		s.release()
	}
	s.held = nil
}
