package child

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"testing"
)

// A lastPicker is a parent that reads rounds by the layout in round.encode, and picks each request's last option.
type lastPicker struct {
	answers io.Writer
	picks   []int // in each round
}

func (p *lastPicker) Write(frame []byte) (int, error) {
	payload := bytes.NewReader(frame[headerSize:])
	integers := func(n int32) []int32 {
		values := make([]int32, n)
		_ = binary.Read(payload, binary.NativeEndian, values)
		return values
	}
	counts := integers(8)
	picks, floats := counts[1], counts[1]+counts[3]+counts[4]
	integers(2*floats + 2*picks) // the floats, the lanes and the types
	ends, options := integers(picks), integers(counts[2])
	answer := binary.LittleEndian.AppendUint32(nil, uint32(4*picks))
	for _, end := range ends {
		answer = binary.NativeEndian.AppendUint32(answer, uint32(options[end-1]))
	}
	p.picks = append(p.picks, int(picks))
	_, err := p.answers.Write(answer)
	return len(frame), err
}

// Lane i has i+1 requests, and each offers a node of its own between two that are full.
func TestLanesShareRoundsAndGetTheirOwnAnswers(t *testing.T) {
	in, out := io.Pipe()
	defer func() { _ = out.Close() }()
	other := &lastPicker{answers: out}
	parent, _ := NewParent(t.Context(), in, other)
	program := parent.Program("mine")
	group := program.NewSession(nil).NewGroup(false)
	lanes := []*Lane{group.NewLane(), group.NewLane(), group.NewLane()}
	spare := []int32{0, 1, 2, 1, 1, 1, 1, 1, 1, 1, 0}
	picked := make([][]int, len(lanes))
	_, err := group.Play(lanes, func(i int) error {
		session := program.NewSession(nil)
		session.child = &child{lane: lanes[i]}
		picker := session.Picker()
		for request := range i + 1 {
			picker.OptionsWithSpare([]int32{0, int32(1 + 3*i + request), 10}, spare)
			picker.State(0.5)
			picked[i] = append(picked[i], picker.Pick(float64(request), 0))
		}
		return nil
	})
	if err != nil || !slices.EqualFunc(picked, [][]int{{1}, {4, 5}, {7, 8, 9}}, slices.Equal) {
		t.Errorf("the lanes get %v, %v", picked, err)
	}
	if !slices.Equal(other.picks, []int{3, 2, 1}) {
		t.Errorf("the rounds have %v picks, want 3, 2 and 1", other.picks)
	}
}
