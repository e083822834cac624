package child

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"io"
	"strconv"
	"strings"
	"sync"
)

// A Parent is the program that started this one, such as the Python package. It gets our output and
// progress, and may make the decisions of policies. We send it frames: a kind, a length and a payload.
// It answers each round with a length and a payload. python/hindsight_sim/_wire.py is the other end.
type Parent struct {
	ctx     context.Context
	answers chan []byte

	writing sync.Mutex
	out     io.Writer

	asking   sync.Mutex // one round is under way at a time
	groups   int32
	released []int32 // the groups that the parent has yet to be told to forget
}

// The kinds of frame.
const (
	outputFrame   = 'o' // text for standard output
	progressFrame = 'p' // JSON: the numbers done and in all
	roundFrame    = 'r' // see round.encode
)

// NewParent gives a context that ends when the parent closes our input. That is how it interrupts
// us, on any system, and it leaves no process behind if the parent dies.
func NewParent(ctx context.Context, in io.Reader, out io.Writer) (*Parent, context.Context) {
	ctx, cancel := context.WithCancel(ctx)
	p := &Parent{ctx: ctx, out: out, answers: make(chan []byte, 1)}
	go func() {
		defer cancel()
		p.listen(bufio.NewReaderSize(in, 1<<16))
	}()
	return p, ctx
}

func (p *Parent) listen(in io.Reader) {
	var length [4]byte
	for {
		if _, err := io.ReadFull(in, length[:]); err != nil {
			return
		}
		payload := make([]byte, binary.LittleEndian.Uint32(length[:]))
		if _, err := io.ReadFull(in, payload); err != nil {
			return
		}
		p.answers <- payload
	}
}

const headerSize = 5

// newFrame starts a frame in memory that is used again.
func newFrame(memory []byte, kind byte) []byte { return append(memory[:0], kind, 0, 0, 0, 0) }

func (p *Parent) send(frame []byte) error {
	binary.LittleEndian.PutUint32(frame[1:], uint32(len(frame)-headerSize))
	p.writing.Lock()
	defer p.writing.Unlock()
	_, err := p.out.Write(frame)
	return err
}

// Write sends text that would otherwise go to standard output.
func (p *Parent) Write(text []byte) (int, error) {
	return len(text), p.send(append(newFrame(nil, outputFrame), text...))
}

// Progress tells how much of the work is done.
func (p *Parent) Progress(done, total int) {
	text, _ := json.Marshal([]int{done, total})               // numbers always have a JSON form
	_ = p.send(append(newFrame(nil, progressFrame), text...)) // a parent that has gone ends the context
}

// exchange sends a round, and waits for its answer. There is no timeout, since the parent may be in a debugger.
func (p *Parent) exchange(r *round, group int32) ([]byte, error) {
	p.asking.Lock()
	defer p.asking.Unlock()
	if err := p.ctx.Err(); err != nil {
		return nil, err
	}
	frame := r.encode(group, p.released)
	p.released = p.released[:0]
	if err := p.send(frame); err != nil {
		return nil, err
	}
	select {
	case answer := <-p.answers:
		return answer, nil
	case <-p.ctx.Done():
		return nil, p.ctx.Err()
	}
}

// Program gives the policy of that name, which the parent runs.
func (p *Parent) Program(name string) *Program { return &Program{ctx: p.ctx, parent: p, name: name} }

type parentKey struct{}

// WithParent gives a context that carries the parent.
func WithParent(ctx context.Context, p *Parent) context.Context {
	return context.WithValue(ctx, parentKey{}, p)
}

// ParentOf gives the context's parent, or nil.
func ParentOf(ctx context.Context) *Parent {
	p, _ := ctx.Value(parentKey{}).(*Parent)
	return p
}

// LanesOf reads the command "@parent:N", of a policy that the parent plays in up to N runs at once. It gives 0 for any other.
func LanesOf(command string) int {
	number, found := strings.CutPrefix(command, "@parent:")
	lanes, err := strconv.Atoi(number)
	if !found || err != nil {
		return 0
	}
	return lanes
}
