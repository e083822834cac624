//go:build integration

package experiments

import (
	"maps"
	"slices"
	"testing"
)

func TestClaimsOfTheSlowStudiesHold(t *testing.T) {
	checkClaims(t, slices.Sorted(maps.Keys(quickReplications)))
}
