package point

import (
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
)

// expectAll appends a run for each policy, which holds its expectations.
func (r *Runner) expectAll(block *store.Block) error {
	for i, p := range r.players {
		mean, err := r.Expect(i, 100_000_000)
		if err != nil {
			return err
		}
		block.Runs = append(block.Runs, metrics.Run{
			Point: r.Index, Policy: p.Label, Arrivals: int(r.point.Demand.Size),
			Value: mean.Value, Benchmark: mean.Benchmark, Kind: mean.Kind, Guarantee: mean.Guarantee,
		})
	}
	return nil
}
