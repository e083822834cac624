package demand

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// A group is one table under [arrivals.groups].
type group struct {
	name    string
	section *config.Section
	make    func(horizon float64) (arrivals.Distribution, error)
}

// defaultGroup takes the types that name no group.
const defaultGroup = "default"

func readGroups(s *config.Section, env *input.Env) []group {
	var groups []group
	for _, name := range s.Keys() {
		g := group{name: name, section: s.Section(name)}
		switch g.section.Choice("distribution", "", "uniform", "beta", "piecewise", "empirical") {
		case "uniform":
			g.make = readUniform(g.section)
		case "beta":
			g.make = readBeta(g.section)
		case "piecewise":
			g.make = readPiecewise(g.section)
		case "empirical":
			g.make = readEmpirical(g.section, env)
		default:
			g.section.Fail("distribution", "the group needs one: uniform, beta, piecewise or empirical")
		}
		groups = append(groups, g)
	}
	return groups
}

type maker = func(horizon float64) (arrivals.Distribution, error)

func readUniform(s *config.Section) maker {
	from, to := s.Float("from", 0, config.NonNegative), s.Float("to", math.NaN(), config.Positive)
	return func(horizon float64) (arrivals.Distribution, error) {
		if math.IsNaN(to) {
			to = horizon
		}
		if from >= to {
			return nil, s.Errorf("from", "must be before the end, %v", to)
		}
		return arrivals.Uniform(from, to), nil
	}
}

func readBeta(s *config.Section) maker {
	shape := config.Rule{Wants: "a number from 0.001 to 100000", Holds: func(v float64) bool { return v >= 1e-3 && v <= 1e5 }}
	alpha, beta := s.Float("alpha", math.NaN(), shape), s.Float("beta", math.NaN(), shape)
	return func(horizon float64) (arrivals.Distribution, error) {
		if math.IsNaN(alpha + beta) {
			return nil, s.Errorf("distribution", "beta needs both alpha and beta")
		}
		return arrivals.Beta(alpha, beta, horizon), nil
	}
}

func readPiecewise(s *config.Section) maker {
	times, weights := s.Floats("times", config.NonNegative), s.Floats("weights", config.NonNegative)
	return func(horizon float64) (arrivals.Distribution, error) {
		if floats.Sum(weights) == 0 {
			return nil, s.Errorf("weights", "piecewise needs a weight for each piece, and one above 0")
		}
		if times == nil {
			times = floats.Span(make([]float64, len(weights)+1), 0, horizon)
			times[len(weights)] = horizon
		}
		if len(times) != len(weights)+1 || !slices.IsSorted(times) || len(slices.Compact(slices.Clone(times))) != len(times) {
			return nil, s.Errorf("times", "must be %d rising times: the ends of the %d pieces", len(weights)+1, len(weights))
		}
		return arrivals.Piecewise(times, weights), nil
	}
}

func readEmpirical(s *config.Section, env *input.Env) maker {
	times, file := s.Floats("times", config.NonNegative), env.Table(s, "file", true)
	return func(float64) (arrivals.Distribution, error) {
		if (file == nil) == (times == nil) {
			return nil, s.Errorf("distribution", "empirical needs either a list of times, or a file with a time column")
		}
		if file == nil {
			return arrivals.Empirical(times), nil
		}
		r, err := table.Open(file, table.Schema{Required: []string{"time"}, Bare: []string{"time"}})
		if err != nil {
			return nil, err
		}
		defer r.Close()
		var read []float64
		for r.Next() {
			read = append(read, r.Number(r.Column("time"), config.NonNegative))
		}
		return arrivals.Empirical(read), r.Err()
	}
}

// grouped makes the process in which each request draws its time.
func (b *builder) grouped() (*arrivals.Process, error) {
	if len(b.groups) == 0 && b.types.Times == nil {
		return nil, b.section.Errorf("process", "heterogeneous needs [arrivals.groups.NAME] with a distribution for each group, or a profile")
	}
	byName := map[string]arrivals.Distribution{}
	if b.types.Times != nil {
		byName = b.types.Times(b.end)
	}
	for _, g := range b.groups {
		d, err := g.make(b.end)
		if err != nil {
			return nil, err
		}
		if last := d.Quantile(1); last > b.end {
			return nil, g.section.Errorf("", "its times reach %v, past the horizon of %v; raise arrivals.horizon", last, b.end)
		}
		byName[g.name] = d
		if g.name != defaultGroup && !slices.Contains(b.types.Group, g.name) {
			known := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(b.types.Group))), func(name string) bool { return name == "" })
			return nil, g.section.Errorf("", "no type is in it: %w", config.Unknown("group", g.name, append(known, defaultGroup)))
		}
	}
	timesOf := make([]arrivals.Distribution, b.typeCount())
	for typ := range timesOf {
		if typ >= len(b.types.Names.List) { // nothing can serve it, so its time is of no account
			timesOf[typ] = timesOf[0]
			continue
		}
		name := defaultGroup
		if b.types.Group != nil && b.types.Group[typ] != "" {
			name = b.types.Group[typ]
		}
		timesOf[typ] = byName[name]
		if timesOf[typ] == nil {
			return nil, b.section.Errorf("groups", "type %q is in the group %q, which has no time distribution; add [arrivals.groups.%s]", b.types.Names.List[typ], name, name)
		}
	}
	return arrivals.Heterogeneous(b.base.Types, timesOf, b.end), nil
}
