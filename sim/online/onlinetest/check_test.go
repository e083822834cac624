package onlinetest_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/events"
	"github.com/hindsight/hindsight/sim/online"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
)

// A threshold is a policy that takes each prize above it. The best is to take all.
type threshold float64

type (
	problem = online.Problem[struct{}, threshold]
	policy  = online.Policy[struct{}, threshold]
)

var half = policy{Name: "half", New: func(*online.Params) threshold { return 0.5 }}

// prizes is a sound problem, but for the flaw that is named.
func prizes(flaw string) *problem {
	return &problem{
		Name: "prizes", Minimize: flaw == "wrong sense",
		Load:    func(*online.Input) (online.Source[struct{}], error) { return online.Fixed(struct{}{}), nil },
		Marks:   []online.Mark[struct{}]{{Name: "prize", Draw: func(_ struct{}, _ int, r *rand.Rand) float64 { return r.Float64() }}},
		Figures: []online.Figure{{Name: "extra"}},
		Traits:  func(struct{}) online.Traits { return online.Traits{RandomOutcomes: strings.HasSuffix(flaw, "coin")} },
		NewWorld: func(_ struct{}, least threshold, s *online.Setting) (online.World, error) {
			return prizeWorld(flaw, float64(least), s), nil
		},
		NewSolver: func(struct{}, online.SolverOptions) online.Solver { return prizeSolver(flaw) },
	}
}

func prizeWorld(flaw string, least float64, s *online.Setting) online.World {
	runs := 0
	workers := s.Shared("workers", func(workers int, _ func(int) *rand.Rand) any { return workers }).(int)
	return func(r *online.Run) (online.Outcome, error) {
		runs++
		prize, total := r.Mark("prize"), 0.0
		err := r.Play(func(request int) {
			take, gain := prize[request] > least, prize[request]
			switch flaw {
			case "sees marks":
				take = prize[request] > prize[len(prize)-1]
			case "sees the number":
				take = request < len(prize)/2
			case "fair coin": // about half of the runs beat the benchmark
				take, gain = true, gain*2*float64(r.Outcomes().IntN(2))
			case "loaded coin":
				take, gain = true, gain*2.4*float64(r.Outcomes().IntN(2))
			}
			if take {
				total += gain
				r.Emit("take", request, "", gain)
			}
		})
		switch flaw {
		case "silent fee":
			total -= 0.001
		case "clock goes back":
			r.Loop.Reset()
			r.Emit("close", events.None, "", 0)
		case "heeds tracing":
			if r.Traced() {
				r.SetFigure("extra", 1)
			}
		case "remembers":
			r.SetFigure("extra", float64(runs))
		case "heeds workers":
			r.SetFigure("extra", float64(workers))
		}
		return online.Outcome{Value: total}, err
	}
}

func prizeSolver(flaw string) online.Solver {
	return func(h *online.Hindsight) (online.Benchmark, error) {
		total := 0.0
		for request, prize := range h.Mark("prize") {
			total += prize
			if flaw != "low optimum" && flaw != "low bound" {
				h.Emit(h.Times[request], "take", request, "", prize)
			}
		}
		switch flaw {
		case "low optimum":
			return online.Optimum(total / 4), nil
		case "low bound":
			return online.Bound(total / 4), nil
		case "other solution":
			return online.Optimum(total + 1), nil
		case "no feasible":
			return online.Bound(total), nil
		case "high feasible":
			return online.Bound(total * 0.99).WithFeasible(total), nil
		}
		return online.Optimum(total), nil
	}
}

// A spy keeps the failures of a test.
type spy struct {
	testing.TB
	failures []string
}

func (s *spy) Errorf(format string, args ...any) {
	s.failures = append(s.failures, fmt.Sprintf(format, args...))
}

// expect wants one failure that holds the text, or none if that is empty.
func expect(t *testing.T, want string, p *problem, policies []policy, settings ...string) {
	t.Helper()
	s := &spy{TB: t}
	onlinetest.Check(s, p, policies, settings...)
	if want == "" && len(s.failures) == 0 {
		return
	}
	if want == "" || len(s.failures) != 1 || !strings.Contains(s.failures[0], want) {
		t.Errorf("got the failures %q, want %q", s.failures, want)
	}
}

var poisson = []string{"arrivals.process=poisson", "arrivals.count=40", "arrivals.horizon=1"}

func TestEachCheckFindsItsFlawAndNoOther(t *testing.T) {
	for flaw, want := range map[string]string{
		"none":            "",
		"fair coin":       "",
		"loaded coin":     "beats the benchmark in the mean",
		"silent fee":      "the run's events sum to",
		"other solution":  "the solver's events sum to",
		"no feasible":     "has no feasible value",
		"clock goes back": "out of order",
		"heeds tracing":   "without tracing",
		"remembers":       "the order of replications",
		"heeds workers":   "a second worker",
		"sees marks":      "later arrivals affect",
		"sees the number": "never come",
		"low optimum":     "beats the optimum",
		"low bound":       "beats the bound",
		"wrong sense":     "beats the optimum",
		"high feasible":   "better than the bound",
	} {
		t.Run(flaw, func(t *testing.T) { expect(t, want, prizes(flaw), []policy{half}, poisson...) })
	}
}

func TestOnlyPoliciesThatFitAreTaken(t *testing.T) {
	unfit := half
	unfit.Name = "unfit"
	unfit.Fits = func(*online.Conditions[struct{}]) error { return errors.New("never") }
	configured := policy{Name: "configured", Configure: func(*online.Params) policy { return unfit }}
	all := []policy{unfit, configured, half}
	expect(t, "", prizes("none"), all, poisson...)
	expect(t, `policy "half"`, prizes("silent fee"), all, poisson...)
	expect(t, "does not fit", prizes("none"), all[:2], poisson...)
	expect(t, "does not fit", prizes("none"), all, slices.Concat(poisson, []string{"policies=unfit"})...)
}

func TestMistakesOfUseAreReported(t *testing.T) {
	expect(t, "none are registered", prizes("none"), nil)
	expect(t, "it has no Load", &problem{Name: "empty"}, []policy{half})
	expect(t, "key=value", prizes("none"), []policy{half}, "seed")
	expect(t, "sweep", prizes("none"), []policy{half}, "sweep.seed=[1,2]")
	expect(t, "colour", prizes("none"), []policy{half}, "instance.colour=red")
}

func TestAdversariesAreChecked(t *testing.T) {
	for benchmark, want := range map[float64]string{1: "", 0.5: "beats the optimum"} {
		var world online.World = func(r *online.Run) (online.Outcome, error) {
			request := r.Generate("only", nil)
			r.Arrive(request)
			r.Emit("take", request, "", 1)
			return online.Outcome{Value: 1, Benchmark: online.Optimum(benchmark)}, nil
		}
		game := online.Game[struct{}, threshold]{Horizon: 1, NewWorld: func(threshold, *online.Setting) (online.World, error) { return world, nil }}
		p := prizes("none")
		p.Adversaries = []online.Adversary[struct{}, threshold]{{
			Name: "once",
			New: func(*online.Params) func(*struct{}) (online.Game[struct{}, threshold], error) {
				return func(*struct{}) (online.Game[struct{}, threshold], error) { return game, nil }
			},
		}}
		expect(t, want, p, []policy{half}, "arrivals.adversary=once")
	}
}
