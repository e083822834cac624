package child

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"unsafe"
)

// A round is what the lanes of a group have to say, until each of them waits for an answer.
// Most requests are picks: the policy takes one of some options, or none. Those go as arrays.
type round struct {
	messages []byte // JSON objects, each followed by a comma
	askers   []*Lane

	pickers      []*Lane
	lanes, types []int32
	times        []float64
	ends         []int32 // of each pick's options
	options      []int32
	columns      []float64 // the same number for each option
	states       []float64 // the same number for each pick

	frame []byte
}

func (r *round) clear() {
	*r = round{
		r.messages[:0], r.askers[:0], r.pickers[:0], r.lanes[:0], r.types[:0], r.times[:0],
		r.ends[:0], r.options[:0], r.columns[:0], r.states[:0], r.frame,
	}
}

// encode gives a frame. Its payload has eight counts, the arrays of floats, those of integers, and
// last the messages. Numbers are in the machine's own order, since both ends run on one.
func (r *round) encode(group int32, released []int32) []byte {
	counts := []int32{group, int32(len(r.lanes)), int32(len(r.options)), int32(len(r.columns)), int32(len(r.states)), int32(len(released)), 0, 0}
	frame := appendRaw(newFrame(r.frame, roundFrame), counts)
	for _, floats := range [][]float64{r.times, r.columns, r.states} {
		frame = appendRaw(frame, floats)
	}
	for _, integers := range [][]int32{r.lanes, r.types, r.ends, r.options, released} {
		frame = appendRaw(frame, integers)
	}
	if n := len(r.messages); n > 0 {
		frame = append(frame, '[')
		frame = append(frame, r.messages[:n-1]...)
		frame = append(frame, ']')
	}
	r.frame = frame
	return frame
}

func appendRaw[T int32 | float64](frame []byte, values []T) []byte {
	size := len(values) * int(unsafe.Sizeof(T(0)))
	return append(frame, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), size)...)
}

// deliver hands out an answer: an integer for each pick, and then a JSON array with an object for each message that asked.
func (r *round) deliver(answer []byte) error {
	if len(answer) == 0 && len(r.pickers)+len(r.askers) > 0 {
		return errStopped
	}
	if len(answer) < 4*len(r.pickers) {
		return errors.New("the parent's answer lacks some picks")
	}
	for i, lane := range r.pickers {
		lane.picked = int(int32(binary.NativeEndian.Uint32(answer[4*i:])))
	}
	if len(r.askers) == 0 {
		return nil
	}
	var lines []json.RawMessage
	err := json.Unmarshal(answer[4*len(r.pickers):], &lines)
	if err != nil || len(lines) != len(r.askers) {
		return errors.Join(errors.New("the parent's answer must have one JSON object for each message"), err)
	}
	for i, lane := range r.askers {
		lane.line = lines[i]
	}
	return nil
}
