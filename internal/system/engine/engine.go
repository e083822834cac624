// Package engine holds what a study hands to an online.Trial, and what a user's own Trial does not need.
package engine

import (
	"context"
	"sync"
	"sync/atomic"
)

// A Context is the online.TrialOptions.Context of a trial that is part of a study. NewTrial looks for
// this very type, and shows the policy only the context inside. So a Trial that the policy makes is its own.
type Context struct {
	context.Context

	// Chooser, if set, makes the finite choices of the policy and the world. To draw from their Rand is then an error.
	Chooser Chooser
	// Shared holds the heavy preparations, which Workers goroutines may compute. Trials of one instance have the same.
	Shared  *sync.Map
	Workers int

	// ChooseWeighted is set by NewTrial. It makes a choice as the policy would, for an external one.
	ChooseWeighted func(weights []float64) int
	// SampledPlan is set once the policy has used a shared preparation that came from random numbers.
	SampledPlan atomic.Bool
}

// A Chooser makes every finite choice of a trial, in place of its random streams.
type Chooser interface {
	// Choose gives one of n alternatives. They are equally likely if weights is nil, and otherwise in proportion to those.
	Choose(n int, weights []float64) int
}
