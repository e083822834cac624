package online

import "encoding/json"

// An Adversary makes up each request after seeing the policy's last decision.
type Adversary[I, P any] struct {
	Name, About string
	// New reads its parameters from [arrivals]. The function that it returns sets up the game,
	// on the scenario's own instance if there is one. Otherwise given is nil.
	New func(*Params) func(given *I) (Game[I, P], error)
}

// A Game is an adversary that is ready to play.
type Game[I, P any] struct {
	// Instance and Traits describe the game to each policy's Fits and Guarantee, and to the user.
	Instance I
	Traits   Traits
	// NewWorld gives a world that calls [Run.Generate] for each request, and sets its outcome's Benchmark.
	NewWorld func(P, *Setting) (World, error)
	// Recorded turns what it generated into a fixed instance and sequence, for another policy to meet.
	Recorded func([]Generated) (I, Sequence, error)

	// Announced is the number of requests, if policies are told it. Otherwise it is 0.
	Announced int
	// MaxRequests bounds a number that is not announced, for the check of memory. It may be 0.
	MaxRequests int
	// Horizon is the time by which it has finished.
	Horizon float64
}

// Generated is a request that an adversary made up.
type Generated struct {
	Time float64
	Type string
	// Definition is the type as JSON, on its first request only.
	Definition string
}

// Generate records a request that an adversary makes up at this instant, and returns its number.
// The definition describes its type, and is nil if the type has come before.
func (r *Run) Generate(typeName string, definition any) int {
	request := Generated{Time: r.Loop.Now(), Type: typeName}
	if definition != nil {
		text, err := json.Marshal(definition)
		if err != nil {
			r.Loop.Stop(err)
		}
		request.Definition = string(text)
	}
	r.generated = append(r.generated, request)
	return len(r.generated) - 1
}
