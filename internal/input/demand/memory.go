package demand

import (
	"fmt"

	"github.com/hindsight/hindsight/internal/system/memory"
)

// bytesPerArrival is what each process keeps of one arrival: for all workers, and in each
// worker's buffer. A time takes 8 bytes, a type 4, and a request that awaits sorting 16.
var bytesPerArrival = map[string]struct{ shared, buffer float64 }{
	"adversarial":   {shared: 12},
	"replay":        {shared: 12},
	"permutation":   {shared: 12, buffer: 4},
	"iid":           {shared: 8, buffer: 4},
	"poisson":       {buffer: 12},
	"heterogeneous": {shared: 4, buffer: 28},
}

// reserve refuses so many arrivals if they cannot fit in memory. blame names what sets their number.
func (b *builder) reserve(count float64, blame func(error) error) error {
	each := bytesPerArrival[b.name(b.types)]
	const buffers = 2 // a worker's solver warms up on a sequence of its own
	need := memory.Need{Shared: count * each.shared, PerWorker: count * (buffers*each.buffer + b.BytesPerArrival), Blame: blame}
	if memory.Sum(1, need) >= memory.Sum(1, b.need) {
		b.need = need
	}
	return memory.Available().Check(b.InstanceNeed, b.need)
}

// blameKey blames a key under [arrivals].
func (s *Spec) blameKey(key string) func(error) error {
	return func(err error) error { return s.section.Errorf(key, "%w", err) }
}

// blameCounts blames the types' counts, which may come from a key, a column or a family.
func blameCounts(total float64) func(error) error {
	return func(err error) error {
		return fmt.Errorf("instance.count: the types' counts sum to %.0f arrivals, so %w", total, err)
	}
}
