//go:build integration

package allocation_test

import "testing"

func TestPublishedHindsightLPOfTheOtherProblems(t *testing.T) {
	checkHindsightLP(t, "rm_200_4_1.6_8.0")
	checkHindsightLP(t, "rm_600_4_1.6_8.0")
}
