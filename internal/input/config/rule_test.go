package config

import (
	"strings"
	"testing"
)

func TestMessagesStateTheLimitThatIsPassed(t *testing.T) {
	for _, c := range []struct {
		rule       Rule
		text, want string
	}{
		{NonNegative, "0", ""},
		{NonNegative, "0.0e-400", ""},
		{NonNegative, "1e-100", ""},
		{Finite, "-1e100", ""},
		{NonNegative, "1e-300", "must be 0, or at least 1e-100"},
		{NonNegative, "1e-400", "must be 0, or at least 1e-100"},
		{Finite, "-3e-170", "must be 0, or at least 1e-100"},
		{Probability, "1e-101", "must be 0, or at least 1e-100"},
		{Positive, "1e-310", "must be at least 1e-100"},
		{NonNegative, "1e300", "must be at most 1e100"},
		{NonNegative, "1e400", "must be at most 1e100"},
		{MaybeInfinite, "1e300", "must be at most 1e100 in size, or inf"},
		{NonNegative, "-1e-300", "0 or more"},
		{NonNegative, "inf", "a finite number"},
		{Probability, "1e300", "from 0 to 1"},
	} {
		s := Read(&Node{Value: Table{{Key: "x", Node: ParseValue(c.text, Origin{})}}}, "")
		s.Float("x", 1, c.rule)
		err := s.Close()
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v, want %q", c.text, err, c.want)
		}
	}
}
