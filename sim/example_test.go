package sim_test

import (
	"fmt"
	"math/rand/v2"

	"github.com/hindsight/hindsight/sim"
)

// mm1 gives the mean number of customers in an M/M/1 queue up to the horizon.
func mm1(arrivalRate, serviceRate, horizon float64, replication uint64) (float64, error) {
	gaps := rand.New(sim.NewStream(1, replication, "arrivals"))
	services := rand.New(sim.NewStream(1, replication, "services"))

	var loop sim.Loop
	var present, area, since float64
	change := func(by float64) {
		area += present * (loop.Now() - since)
		present, since = present+by, loop.Now()
	}
	var arrive, depart func()
	arrive = func() {
		change(+1)
		if present == 1 {
			loop.After(services.ExpFloat64()/serviceRate, depart)
		}
		loop.After(gaps.ExpFloat64()/arrivalRate, arrive)
	}
	depart = func() {
		change(-1)
		if present > 0 {
			loop.After(services.ExpFloat64()/serviceRate, depart)
		}
	}
	loop.After(gaps.ExpFloat64()/arrivalRate, arrive)
	loop.At(horizon, func() { change(0); loop.Stop(nil) })
	err := loop.Run()
	return area / horizon, err
}

// The engine alone, running an M/M/1 queue at load ρ = 1/2. Theory gives
// ρ/(1 − ρ) = 1 customer on average.
func Example() {
	mean, err := mm1(1, 2, 200_000, 0)
	fmt.Printf("%.1f customers, error: %v\n", mean, err)
	// Output: 1.0 customers, error: <nil>
}
