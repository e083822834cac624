//go:build integration

package routing_test

import "testing"

func TestALargePublishedTour(t *testing.T) { checkPublishedTour(t, "pr1002", 259045) }
