package child

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc64"
	"math"
	"slices"
)

// A choiceRequest is an answer that asks for a random choice, and puts off the real answer.
type choiceRequest struct {
	echo
	Choose []float64 `json:"choose"`
}

// asksForChoice reports whether an answer has the key "choose".
func asksForChoice(line []byte) bool {
	var keys map[string]json.RawMessage
	return json.Unmarshal(line, &keys) == nil && keys["choose"] != nil
}

// SetChoices says how to draw an index in proportion to weights. Call it once the child has prepared.
func (s *Session) SetChoices(weighted func(weights []float64) int) { s.weighted = weighted }

// choose gives the message that tells the child of its choice.
func (s *Session) choose(weights []float64) (map[string]any, error) {
	if s.weighted == nil {
		return nil, errors.New(`it answered "prepare" with "choose", but a choice belongs to a run; ask at "reset"`)
	}
	total := 0.0
	for _, w := range weights {
		total += w
	}
	if total <= 0 || math.IsInf(total, 0) || slices.Min(weights) < 0 {
		return nil, fmt.Errorf(`its "choose" is %.200s, but the weights must be 0 or more, with a finite sum above 0`, fmt.Sprint(weights))
	}
	return map[string]any{"event": "choice", "index": s.weighted(weights)}, nil
}

// Answers is a checksum of what the child has answered in its last run. It is kept only after UseOwnSeeds.
func (s *Session) Answers() uint64 { return s.answers }

// record adds the last answer to the checksum, without its id.
func (s *Session) record() {
	if s.seeds == nil {
		return
	}
	var answer map[string]any
	_ = json.Unmarshal(s.child.line, &answer) // a bad line is reported when it is decoded
	delete(answer, "id")
	text, _ := json.Marshal(answer)
	s.answers = crc64.Update(s.answers, crc64.MakeTable(crc64.ISO), text)
}
