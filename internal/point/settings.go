package point

import (
	"math"

	"github.com/hindsight/hindsight/internal/input/config"
)

// MaxReplications is the most that a point may have.
const MaxReplications = 1<<40 - 1

const defaultMinReplications = 200

// The values of the key benchmark.
const (
	autoBenchmark = "auto"
	lpBenchmark   = "lp"
	noBenchmark   = "none"
)

// Settings are the keys at the top of a scenario.
type Settings struct {
	Seed uint64
	// Replications is 0 where it is left to the default.
	Replications int
	// Precision and MinReplications are 0 unless the point stops once it is precise.
	Precision       float64
	MinReplications int
	Benchmark       string
	WarmUp          float64
	// Exact says that every case is tried. The point then has one replication, whose runs hold the expectations.
	Exact bool

	problem string
}

// readSettings also makes known the keys that other stages read, and closes the section.
func readSettings(top *config.Section) (Settings, error) {
	s := Settings{problem: top.String("problem", "")}
	top.String("about", "")
	top.List("policies")
	s.Seed = uint64(top.Int("seed", 1, 0, math.MaxInt64))
	s.Replications = top.Int("replications", 0, 1, MaxReplications)
	s.Benchmark = top.Choice("benchmark", autoBenchmark, autoBenchmark, lpBenchmark, noBenchmark)
	s.WarmUp = top.Float("warm_up", 0, config.NonNegative)
	s.Precision = top.Float("precision", 0, config.Positive)
	least := top.Int("min_replications", defaultMinReplications, 30, MaxReplications)
	if s.Precision > 0 {
		s.MinReplications = least
	} else if top.Has("min_replications") {
		top.Fail("min_replications", "it needs a precision")
	}
	s.Exact = top.Bool("exact", false)
	if n := top.Node("policy"); n != nil && !n.IsTable() {
		top.Fail("policy", `is a table of parameters for the policies that take them; to choose policies, write "policies"`)
	}
	for _, key := range []string{"instance", "arrivals", "sweep"} {
		if n := top.Node(key); n != nil && !n.IsTable() {
			top.Fail(key, "must be a table of keys, not %q", n)
		}
	}
	return s, top.Close()
}

// applyExact gives an exact point its one replication, and notes the keys that then do nothing.
func (s *Settings) applyExact(note func(string)) {
	if !s.Exact {
		return
	}
	if s.Replications > 1 {
		note("replications changes nothing, since exact tries every case once")
	}
	if s.Precision > 0 {
		note("precision changes nothing, since exact tries every case once")
	}
	s.Replications, s.Precision, s.MinReplications = 1, 0, 0
}
