package arrivals_test

import (
	"fmt"
	"math/rand/v2"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/sim"
)

// Eight requests come over ten hours, and type 0 is three times as likely as type 1.
func ExampleIID() {
	process := arrivals.IID([]float64{3, 1}, 8, 10)
	sequence := process.Draw(rand.New(sim.NewStream(1, 0, "arrivals")), new(arrivals.Buffer))
	fmt.Println(sequence.Times)

	forecast := process.Forecast()
	fmt.Printf("%.1f of type 0 are expected, %.1f of them from hour 5 on\n", forecast.Rate(0), forecast.Remaining(0, 5))
	// Output:
	// [0 1.25 2.5 3.75 5 6.25 7.5 8.75]
	// 6.0 of type 0 are expected, 3.0 of them from hour 5 on
}
