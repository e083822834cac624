package metrics_test

import (
	"fmt"

	"github.com/hindsight/hindsight/metrics"
)

func ExampleTally() {
	var tally metrics.Tally
	for replication, value := range []float64{7, 8, 9} {
		tally.Add([]metrics.Run{{Replication: replication, Policy: "mine", Value: value, Benchmark: 10, Kind: metrics.Optimum}})
	}
	ratio := tally.Ratio(0)
	fmt.Printf("%.2f ± %.2f\n", ratio.Value, tally.HalfWidth(ratio))
	// Output: 0.80 ± 0.25
}
