package child

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"sync"
	"time"
)

const (
	maxAnswer  = 16 << 20
	keptStderr = 4 << 10
	// grace is how long a child has to end by itself, once its input is closed.
	grace = 500 * time.Millisecond
)

// A child is one process, which answers each line with one line.
type child struct {
	cmd     *exec.Cmd
	in      io.WriteCloser
	out     io.ReadCloser
	answers *bufio.Scanner
	stderr  tail
	sent    int
	line    []byte // the last answer
	// lane, if set, stands in for the process: the parent answers.
	lane *Lane
	stop func() error
}

func start(command string) (c *child, err error) {
	c = &child{cmd: shell(command)}
	c.cmd.Stderr, c.cmd.WaitDelay = &c.stderr, grace
	if c.in, err = c.cmd.StdinPipe(); err != nil {
		return nil, err
	}
	if c.out, err = c.cmd.StdoutPipe(); err != nil {
		return nil, err
	}
	c.answers = bufio.NewScanner(c.out)
	c.answers.Buffer(nil, maxAnswer)
	killAll, err := startGroup(c.cmd)
	if err != nil {
		return nil, err
	}
	killAll = sync.OnceFunc(killAll)
	c.stop = sync.OnceValue(func() error {
		_ = c.in.Close()
		impatient := time.AfterFunc(grace, killAll)
		defer impatient.Stop()
		defer killAll() // whatever it started itself
		return c.cmd.Wait()
	})
	return c, nil
}

// An echo repeats the message's id, so that a stray line cannot pass for the next answer.
type echo struct {
	ID *int `json:"id"`
}

func (e *echo) Answers(id int) bool { return e.ID != nil && *e.ID == id }

// An Answer is what a line from the child is decoded into.
type Answer interface{ Answers(id int) bool }

// exchange sends a message, and waits for a line.
func (c *child) exchange(message map[string]any, timeout time.Duration) (err error) {
	c.sent++
	message["id"] = c.sent
	if c.lane != nil {
		c.line, err = c.lane.Ask(message)
		return err
	}
	line, err := json.Marshal(message)
	if err != nil {
		return err
	}
	late := time.AfterFunc(timeout, func() { _ = c.stop() })
	_, _ = c.in.Write(append(line, '\n')) // if it has gone, what it said last tells more
	answered := c.answers.Scan()
	switch {
	case !late.Stop():
		return fmt.Errorf("it gave no answer to %q in %v; does it flush its output?", message["event"], timeout)
	case errors.Is(c.answers.Err(), bufio.ErrTooLong):
		return fmt.Errorf("its answer is longer than the limit of %d bytes", maxAnswer)
	case !answered:
		return fmt.Errorf("it ended without an answer to %q (%w)", message["event"], cmp.Or(c.stop(), errors.New("exit status 0")))
	}
	c.line = c.answers.Bytes()
	return nil
}

// decode reads the last line, which answers the event.
func (c *child) decode(event string, into Answer) error {
	decoder := json.NewDecoder(bytes.NewReader(c.line))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	switch {
	case err != nil:
	case !json.Valid(c.line):
		err = errors.New("more follows the object")
	case !into.Answers(c.sent):
		err = fmt.Errorf(`it must have "id": %d`, c.sent)
	default:
		return nil
	}
	return fmt.Errorf("its answer to %q is %.200q, which cannot be used: %w", event, c.line, err)
}

// A tail keeps the end of what is written to it.
type tail struct {
	sync.Mutex
	text []byte
}

func (t *tail) Write(p []byte) (int, error) {
	t.Lock()
	defer t.Unlock()
	t.text = append(t.text, p...)
	t.text = t.text[max(0, len(t.text)-keptStderr):]
	return len(p), nil
}

func (t *tail) String() string {
	t.Lock()
	defer t.Unlock()
	return strings.TrimSpace(string(t.text))
}
