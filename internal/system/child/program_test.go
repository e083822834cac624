//go:build unix

package child

import (
	"strings"
	"testing"
	"time"
)

type nodeAnswer struct {
	echo
	Node int `json:"node"`
}

// prepared gives a session with a shell that answers each line with the next of the answers.
func prepared(t *testing.T, answers ...string) *Session {
	t.Helper()
	command := `read line; echo '{"id": 1}'`
	for _, answer := range answers {
		command += "; read line; " + answer
	}
	program := NewProgram(t.Context(), command, time.Minute)
	t.Cleanup(program.Close)
	s := program.NewSession(nil)
	if err := s.Prepare(map[string]any{}); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestAnAnswerMustBeOneObjectWithTheRightID(t *testing.T) {
	for answer, want := range map[string]string{
		`echo '{"id": 1, "node": 7}'`:    `it must have "id": 2`,
		`echo '{"node": 7}'`:             `it must have "id": 2`,
		`echo '{"id": 2, "nod": 7}'`:     `unknown field "nod"`,
		`echo '{"id": 2, "node": 7} {}'`: "more follows the object",
		`echo last words >&2; exit 3`:    "Its standard error ends:\nlast words",
	} {
		s := prepared(t, answer)
		err := s.Ask("request", nil, new(nodeAnswer))
		if err == nil || !strings.Contains(s.Explain(err).Error(), want) {
			t.Errorf("%s: got %v, want %q", answer, err, want)
		}
	}
}

func TestAChildMayAskForAChoiceBeforeItAnswers(t *testing.T) {
	s := prepared(t, `echo '{"id": 2, "choose": [1, 0, 3]}'`, `case "$line" in *'"index":2'*) echo '{"id": 3, "node": 7}';; esac`)
	s.SetChoices(func(weights []float64) int { return len(weights) - 1 })
	var answer nodeAnswer
	if err := s.Ask("request", nil, &answer); err != nil || answer.Node != 7 {
		t.Errorf("got %+v, %v", answer, err)
	}
}

func TestTheChecksumIsOfARunsAnswersWithoutTheirIDs(t *testing.T) {
	s := prepared(t, `echo '{"id": 2, "node": 7}'`, `echo '{"node": 7, "id": 3}'`, `echo '{"id": 4, "node": 8}'`)
	s.UseOwnSeeds(1)
	var sums [3]uint64
	for i := range sums {
		if err := s.Ask("reset", nil, new(nodeAnswer)); err != nil {
			t.Fatal(err)
		}
		sums[i] = s.Answers()
	}
	if sums[0] != sums[1] || sums[1] == sums[2] {
		t.Errorf("the answers 7, 7 and 8 give %v", sums)
	}
}

func TestAReleasedChildServesTheNextSession(t *testing.T) {
	first := prepared(t, `echo '{"id": 2}'`)
	first.Release()
	if err := first.program.NewSession(nil).Prepare(map[string]any{}); err != nil || len(first.program.all) != 1 {
		t.Errorf("%d children were started: %v", len(first.program.all), err)
	}
}
