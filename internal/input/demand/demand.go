// Package demand reads a scenario's [arrivals], and builds the process and the forecast that it describes.
package demand

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/system/memory"
)

// MaxArrivals is the most requests in one run.
const MaxArrivals = 500_000_000

// Processes lists the values of arrivals.process, each with the keys that it uses.
var Processes = []input.Entry{
	{Name: "adversarial", About: "the base sequence as it stands, or with `adversary`, one that reacts to each decision", Params: params("file", "once", "adversary", "horizon", "history", "noise")},
	{Name: "replay", About: "the file, at its recorded times", Params: params("file", "once", "horizon", "history", "noise")},
	{Name: "permutation", About: "the base sequence in uniformly random order", Params: params("file", "once", "horizon", "history", "noise")},
	{Name: "iid", About: "`count` independent draws of a type", Params: params("file", "once", "count", "horizon", "history", "noise")},
	{Name: "poisson", About: "a Poisson process with `count` arrivals expected", Params: params("file", "once", "count", "horizon", "history", "noise")},
	{Name: "heterogeneous", About: "each request draws its time from its group's distribution, or a `profile` gives rates over time", Params: params("file", "once", "groups", "profile", "horizon", "history", "noise")},
}

func params(names ...string) []config.Param {
	var list []config.Param
	for _, name := range names {
		list = append(list, config.Param{Name: name})
	}
	return list
}

// A Spec is [arrivals], before any file is read.
type Spec struct {
	// Adversary is the name of the scenario's adversary, or empty.
	Adversary string
	// Noise is the share of the forecast that is false.
	Noise float64

	section                *config.Section
	env                    *input.Env
	process                string
	count, horizon         float64 // or NaN
	file, history, profile *table.Spec
	groups                 []group
	once                   bool // each type of a log arrives at its first row only
}

// Options are what the problem and its policies bring to the arrivals.
type Options struct {
	Marks   []Mark
	Unknown Unknown
	// InstanceNeed is the memory that the instance takes, and BytesPerArrival what a worker's marks
	// and policies keep of each arrival. With them, Build refuses what does not fit.
	InstanceNeed    memory.Need
	BytesPerArrival float64
}

// Unknown says what becomes of a request whose type only a log names.
type Unknown int

// The ways to deal with such a request.
const (
	RejectUnknown Unknown = iota // it arrives, with a note, and the world rejects it
	DropUnknown                  // it is left out, with a note
	AcceptUnknown                // it is as good as any other
)

// Demand is how requests come at one point of a study.
type Demand struct {
	Name  string
	Model arrivals.Model
	// Process is nil for an adversary.
	Process      *arrivals.Process
	Forecast     arrivals.Forecast
	TrueForecast bool
	// Noise is the share of the forecast that has been made false.
	Noise float64
	// TypeNames is the instance's types, and then those that only a log names.
	TypeNames []string
	// Size is about the number of arrivals in a run.
	Size float64
	// Need is the memory that the arrivals take.
	Need memory.Need
	// Marks is nil unless the log has some.
	Marks *LoggedMarks
	// Seconds says that the times come from a log's timestamps.
	Seconds bool
}

// Read reads the keys. The caller closes the section.
func Read(s *config.Section, env *input.Env, adversaries []string) *Spec {
	var processes []string
	for _, p := range Processes {
		processes = append(processes, p.Name)
	}
	spec := &Spec{
		section: s, env: env,
		Noise:   s.Float("noise", 0, config.Probability),
		process: s.Choice("process", "", processes...),
		count:   s.Float("count", math.NaN(), config.Positive),
		horizon: s.Float("horizon", math.NaN(), config.Positive),
		file:    env.Table(s, "file", true),
		once:    s.Bool("once", false),
		history: env.Table(s, "history", false),
		profile: env.Table(s, "profile", false),
		groups:  readGroups(s.Section("groups"), env),
	}
	if spec.count > MaxArrivals {
		s.Fail("count", "is past the limit of %d arrivals", MaxArrivals)
	}
	if spec.once && spec.file == nil && spec.history == nil {
		s.Fail("once", "applies to a log, and there is none; name one as arrivals.file")
	}
	for _, key := range []string{"limit", "from", "to"} {
		if spec.file == nil && s.Has(key) {
			s.Fail(key, "applies to arrivals.file, and there is none; for the instance's main table, put it under [instance]")
		}
	}
	spec.Adversary = s.Choice("adversary", "", adversaries...)
	return spec
}

// Adaptive reports whether the adversary plays. It does not if the process is another.
func (s *Spec) Adaptive() bool {
	return s.Adversary != "" && (s.process == "" || s.process == "adversarial")
}

// EveryTypeArrives reports whether a run is sure to hold each type as often as its count.
func (s *Spec) EveryTypeArrives() bool {
	usesBase := slices.Contains([]string{"", "adversarial", "permutation", "heterogeneous"}, s.process)
	return usesBase && !s.Adaptive() && s.file == nil && s.profile == nil
}

// OfAdversary gives the demand of an adversary. It announces the number of its requests, or passes 0.
func (s *Spec) OfAdversary(announced int, horizon float64) *Demand {
	s.noteUnused("adversarial")
	return &Demand{
		Name: "adversarial", Model: arrivals.ModelAdaptive, TrueForecast: true,
		Forecast: arrivals.Adaptive(announced, horizon), Size: float64(max(announced, 100)),
	}
}

// Build reads the files, and makes the process for an instance's types.
func (s *Spec) Build(types *input.Types, o Options) (d *Demand, err error) {
	d = &Demand{Name: s.name(types), TrueForecast: true}
	s.noteUnused(d.Name)
	if s.file != nil || s.history != nil || s.profile != nil {
		types.Names.Index()
	}
	b := &builder{Spec: s, Options: o, types: types}
	if err := b.build(d); err != nil {
		return nil, err
	}
	d.Size, d.Forecast = d.Process.Size(), d.Process.Forecast()
	if err := b.inform(d); err != nil {
		return nil, err
	}
	d.Need = b.need
	d.Seconds = b.base.stamped && (math.IsNaN(s.horizon) || d.Model == arrivals.ModelOblivious || d.Model == arrivals.ModelPermutation)
	d.TypeNames = append(slices.Clip(types.Names.List), b.unknownTypes.List...)
	d.Marks, err = b.loggedMarks(d.Model)
	return d, err
}

func (s *Spec) name(types *input.Types) string {
	switch {
	case s.process != "":
		return s.process
	case s.profile != nil || len(s.groups) > 0:
		return "heterogeneous"
	case s.file != nil:
		return "replay"
	case types.Periods != nil || types.Times != nil:
		return "heterogeneous"
	}
	return "adversarial"
}

// noteUnused is no error, since a sweep over processes needs the keys of each.
func (s *Spec) noteUnused(name string) {
	used := Processes[slices.IndexFunc(Processes, func(e input.Entry) bool { return e.Name == name })].Params
	switch {
	case s.Adaptive():
		name, used = "an adversary", params("adversary")
	case name == "heterogeneous" && s.profile != nil:
		name, used = "a profile", params("profile", "horizon", "history", "noise")
	}
	for _, key := range params("file", "once", "adversary", "count", "horizon", "groups", "profile", "history", "noise") {
		if s.section.Has(key.Name) && !slices.Contains(used, key) {
			s.env.Note(fmt.Sprintf("%s is not used by %s", s.section.Name(key.Name), name))
		}
	}
}

// A builder makes the process of one instance.
type builder struct {
	*Spec
	Options
	types        *input.Types
	unknownTypes input.Names // the types that only a log names
	base         log
	end          float64 // the horizon
	need         memory.Need
}

func (b *builder) typeCount() int { return len(b.types.Names.List) + len(b.unknownTypes.List) }

func (b *builder) build(d *Demand) (err error) {
	if d.Name == "heterogeneous" && (b.profile != nil || b.types.Periods != nil && len(b.groups) == 0) {
		d.Model = arrivals.ModelTimeVarying
		d.Process, err = b.varying()
		return err
	}
	if d.Name == "replay" && b.file == nil {
		return b.section.Errorf("process", "replay needs a log: name one as arrivals.file")
	}
	if d.Name == "iid" || d.Name == "poisson" {
		return b.stationary(d)
	}
	if err := b.readBase(); err != nil {
		return err
	}
	if err := b.setHorizon(d.Name != "heterogeneous"); err != nil {
		return err
	}
	switch d.Name {
	case "permutation":
		d.Model, d.Process = arrivals.ModelPermutation, arrivals.Permutation(b.base.Sequence, b.end)
	case "heterogeneous":
		d.Model = arrivals.ModelHeterogeneous
		d.Process, err = b.grouped()
	default:
		d.Model, d.Process = arrivals.ModelOblivious, arrivals.Fixed(b.base.Sequence, b.end)
	}
	return err
}

// setHorizon takes the scenario's, or else the span of the recorded times, or else 1.
func (b *builder) setHorizon(keepsTimes bool) error {
	last := 0.0
	if n := len(b.base.Times); n > 0 {
		last = b.base.Times[n-1]
	}
	b.end = b.horizon
	switch {
	case b.horizon < last && keepsTimes:
		return b.section.Errorf("horizon", "is %v, but a request comes at time %v", b.horizon, last)
	case !math.IsNaN(b.horizon):
	case last > 0:
		b.end = max(last, b.base.span)
	default:
		b.end = 1
	}
	return nil
}

func (b *builder) stationary(d *Demand) error {
	weights := b.types.Count
	if b.file != nil || b.types.Release != nil {
		if err := b.readBase(); err != nil {
			return err
		}
		weights = make([]float64, b.typeCount())
		for _, typ := range b.base.Types {
			weights[typ]++
		}
	}
	if err := b.setHorizon(false); err != nil {
		return err
	}
	count := b.count
	if math.IsNaN(count) {
		count = floats.Sum(weights)
		if count > MaxArrivals {
			return b.section.Errorf("count", "the types' counts sum to %.0f, past the limit of %d arrivals", count, MaxArrivals)
		}
		if total := floats.Sum(b.types.Rate); b.types.Rate != nil && math.Abs(total-count) > 1e-9*count {
			b.env.Note(fmt.Sprintf("the rates sum to %.6g, but count only as proportions: %.0f requests come, unless arrivals.count says otherwise", total, count))
		}
	}
	blame := b.blameKey("count")
	if math.IsNaN(b.count) {
		blame = blameCounts(count)
	}
	if err := b.reserve(count, blame); err != nil {
		return err
	}
	if b.types.Rate != nil {
		weights = b.types.Rate
	}
	switch {
	case floats.Sum(weights) == 0 || count == 0:
		return b.section.Errorf("process", "nothing can arrive, since every type's rate or count is 0")
	case d.Name == "poisson":
		d.Model, d.Process = arrivals.ModelPoisson, arrivals.Poisson(weights, count, b.end)
	case count != math.Trunc(count):
		return b.section.Errorf("count", "must be a whole number for iid, not %v", count)
	default:
		d.Model, d.Process = arrivals.ModelIID, arrivals.IID(weights, int(count), b.end)
	}
	return nil
}

// inform adds to the forecast what a history, or the types' rates, tell.
func (b *builder) inform(d *Demand) error {
	if b.history != nil {
		past, err := b.readLog(b.history)
		if err != nil {
			return err
		}
		// A past on another clock is laid over this run's horizon.
		if n := len(past.Times); n > 0 && past.Times[n-1] > 0 && b.base.Times == nil && (past.stamped || past.Times[n-1] > b.end) {
			floats.Scale(b.end/max(past.Times[n-1], past.span), past.Times)
			b.history.Notef("its times are scaled to the horizon of %v", b.end)
		}
		d.Forecast, d.TrueForecast = d.Forecast.WithHistory(past.Sequence, b.typeCount()), false
		return nil
	}
	if total := floats.Sum(b.types.Rate); total > 0 && d.Forecast.Types() == 0 {
		rates := slices.Clone(b.types.Rate)
		if math.Abs(total-1) < 1e-6 { // they are probabilities
			floats.Scale(d.Size, rates)
		} else if total > 2*d.Size || total < d.Size/2 {
			b.env.Note(fmt.Sprintf("the rates forecast %.6g arrivals in all, but %.0f come", total, d.Size))
		}
		d.Forecast, d.TrueForecast = d.Forecast.WithRates(rates), false
	}
	return nil
}
