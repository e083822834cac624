package point_test

import (
	"testing"

	"github.com/hindsight/hindsight/internal/point"
	_ "github.com/hindsight/hindsight/policies" // it registers the built-in problems
)

func TestOnlyAProblemThatPicksHasAnEnvironment(t *testing.T) {
	if err := point.CheckEpisodeProblem("assignment"); err != nil {
		t.Error(err)
	}
	const want = `there is no environment for "rewards"; choose out of matching, adwords, assignment, allocation, weighted-matching`
	if err := point.CheckEpisodeProblem("rewards"); err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}
