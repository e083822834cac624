package experiments

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/internal/testkit"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// kiosk sells to each request whose size reaches the policy's threshold, at its type's price times its size.
// It has more figures and event columns than the first release had room for.
var kiosk = &online.Problem[[]float64, float64]{
	Name: "kiosk",
	Load: func(in *online.Input) (online.Source[[]float64], error) {
		types, err := in.Types(online.Column{Name: "price", Rule: online.NonNegative, Optional: true, Default: 1})
		if err != nil {
			return online.Source[[]float64]{}, err
		}
		return online.Fixed(types.Numbers("price")), nil
	},
	Marks: []online.Mark[[]float64]{
		{Name: "size", Rule: online.NonNegative, Draw: func(_ []float64, _ int, r *rand.Rand) float64 { return r.Float64() }},
		{Name: "tag", Draw: func([]float64, int, *rand.Rand) float64 { return -1 }},
	},
	Figures:      []online.Figure{{Name: "f1"}, {Name: "f2"}, {Name: "f3"}, {Name: "f4"}, {Name: "f5"}, {Name: "mean_size", Average: true}},
	EventColumns: []online.EventColumn{{Name: "size"}, {Name: "tag"}, {Name: "c3"}, {Name: "c4"}, {Name: "c5", Integer: true}},
	NewWorld: func(prices []float64, threshold float64, _ *online.Setting) (online.World, error) {
		return func(run *online.Run) (o online.Outcome, err error) {
			run.SetFigure("f5", 5)
			err = run.Play(func(request int) {
				size := run.Mark("size")[request]
				run.Observe("mean_size", request, size)
				if size >= threshold {
					o.Value += size * prices[run.Types[request]]
					run.Emit("sell", request, "", size*prices[run.Types[request]], 1, 2, 3, 4, 5)
				}
			})
			return o, err
		}, nil
	},
	NewSolver: func(prices []float64, _ online.SolverOptions) online.Solver {
		return func(h *online.Hindsight) (online.Benchmark, error) {
			total := 0.0
			for request, size := range h.Mark("size") {
				total += size * prices[h.Types[request]]
				h.Emit(h.Times[request], "sell", request, "", size*prices[h.Types[request]])
			}
			return online.Optimum(total), nil
		}
	},
}

type kioskPolicy = online.Policy[[]float64, float64]

var sellsAll = kioskPolicy{Name: "all", Deterministic: true, New: func(*online.Params) float64 { return 0 }}

// ownProblems are registered after the list of built-in problems is taken.
var _ = func() bool {
	_ = problems
	Register(kiosk, sellsAll)
	Register(kiosk, kioskPolicy{Name: "picky", Deterministic: true, New: func(p *online.Params) float64 { return p.Float("least", 0.5, online.Probability) }})
	return true
}()

type kioskEvent struct {
	Replication int64    `parquet:"replication"`
	Policy      string   `parquet:"policy"`
	Kind        string   `parquet:"kind"`
	Type        string   `parquet:"type,optional"`
	Value       float64  `parquet:"value"`
	Size        *float64 `parquet:"size"`
	Tag         *float64 `parquet:"tag"`
	C5          *int64   `parquet:"c5"`
}

func within(t *testing.T, what string, low, high *float64, want float64) {
	t.Helper()
	if math.Abs((*low+*high)/2-want) > *high-*low { // four standard errors
		t.Errorf("%s is from %v to %v, want %v", what, *low, *high, want)
	}
}

func TestASweptParameterReachesThePoliciesThatTakeIt(t *testing.T) {
	dir := t.TempDir()
	r := run(t, Options{Out: dir, Trace: 2}, "problem=kiosk", "instance.count=20", "policies=all,picky,picky:least=0.9", "sweep.policy.least=[0.2, 0.6]")
	for i, least := range []float64{0, 0.2, 0.9, 0, 0.6, 0.9} {
		row := r.Rows[i]
		if row.Replications != 1000 || row.Figures[4].Value != 5.0 {
			t.Errorf("%+v", row)
		}
		within(t, row.Policy, row.ValueLow, row.ValueHigh, 20*(1-least*least)/2)
	}
	again, err := Summarize(dir)
	if err != nil || again.Rows[5].Figures[5] != r.Rows[5].Figures[5] {
		t.Errorf("the sixth figure was stored as %+v, %v", again.Rows[5], err)
	}
	for _, e := range readTable[kioskEvent](t, dir, "events") {
		if e.Kind == "sell" && *e.C5 != 5 {
			t.Fatalf("%+v", e)
		}
	}
	refused(t, "policy.lest: no policy of the study takes this parameter, unless its label gives it already; they take least", "problem=kiosk", "policies=picky", "policy.lest=1")
	refused(t, "least: must be a probability", "problem=kiosk", "policies=picky", "policy.least=2")
}

func TestTheMarksOfALogStayWithTheirRow(t *testing.T) {
	dir := t.TempDir()
	settings := []string{
		"problem=kiosk", "policies=all", "replications=30", "instance.types=" + write(t, dir, "types.csv", "type,price", "a,1", "b,100"),
		"arrivals.file=" + write(t, dir, "log.csv", "time,type,size,tag", "3,a,1,11", "1,b,2,12", "2,unknown,9,19", "0,a,3,13", "4,b,4,14"),
	}
	for process, orders := range map[string][2]int{"replay": {1, 1}, "permutation": {10, 24}, "iid": {20, 30}} {
		out, notes := t.TempDir(), ""
		r := run(t, Options{Out: out, Trace: TraceAll, Note: func(note string) { notes += note }}, append(settings, "arrivals.process="+process)...)
		sequences := make([]string, 30)
		for _, e := range readTable[kioskEvent](t, out, "events") {
			if e.Kind != "arrive" {
				continue
			}
			sequences[e.Replication] += fmt.Sprint(*e.Size)
			if *e.Tag != *e.Size+10 || (e.Type == "a") != (*e.Size == 1 || *e.Size == 3) {
				t.Fatalf("%s: %s has the size %v and the tag %v", process, e.Type, *e.Size, *e.Tag)
			}
		}
		distinct := slices.Compact(slices.Sorted(slices.Values(sequences)))
		if len(distinct) < orders[0] || len(distinct) > orders[1] || process == "replay" && distinct[0] != "3214" || process != "iid" && r.Rows[0].Value != 604 {
			t.Errorf("%s: the value %v, from %v", process, r.Rows[0].Value, distinct)
		}
		if !strings.Contains(notes, `1 of the 5 requests have a type that the instance does not know, such as "unknown"; they are left out`) {
			t.Errorf("%s: %s", process, notes)
		}
	}
}

func TestALogNeedsNoTypesAndMayLeaveMarksToBeDrawn(t *testing.T) {
	dir := t.TempDir()
	whole := run(t, Options{}, "problem=kiosk", "policies=all", "warm_up=1", "arrivals.file="+write(t, dir, "whole.csv", "time,size,tag", "0,7,0", "1,2,0", "2,4,0")).Rows[0]
	if whole.Replications != 1 || whole.Value != 13 || whole.Figures[5].Value != 3.0 {
		t.Errorf("%+v", whole)
	}
	gap := run(t, Options{}, "problem=kiosk", "policies=all", "arrivals.file="+write(t, dir, "gap.csv", "time,size,tag", "0,7,0", "1,,0")).Rows[0]
	within(t, "the value", gap.ValueLow, gap.ValueHigh, 7.5)
	refused(t, `bad.csv:2: column "size": must be`, "problem=kiosk", "policies=all", "arrivals.file="+write(t, dir, "bad.csv", "time,size", "0,-1"))
	refused(t, "warm_up: is 5, but every request has come", "problem=kiosk", "policies=all", "warm_up=5")
}

func TestAUsersTableSkipsBadRows(t *testing.T) {
	types := write(t, t.TempDir(), "types.csv", "type,price,count", "a,2,1", "b,oops,5", "c,3,1")
	refused(t, `types.csv:3: column "price"`, "problem=kiosk", "policies=all", "instance.types="+types)
	refused(t, `unknown key "prize"`, "problem=kiosk", "policies=all", "instance.prize=1")
	if r := run(t, Options{}, "problem=kiosk", "policies=all", fmt.Sprintf("instance.types={file=%q, skip_bad_rows=true}", types)); r.Rows[0].Arrivals != 2 {
		t.Errorf("%+v", r.Rows[0])
	}
}

func TestTheHindsightTableHoldsEachTracedSolution(t *testing.T) {
	dir, settings := t.TempDir(), []string{"problem=kiosk", "policies=all,picky", "instance.count=5", "replications=6"}
	run(t, Options{Out: dir, Trace: 3}, settings...)
	check := func() {
		sums := map[int64]float64{}
		for _, e := range readTable[kioskEvent](t, dir, "hindsight") {
			sums[e.Replication] += e.Value
		}
		for _, r := range readTable[runRow](t, dir, "runs")[:6] {
			if len(sums) != 3 || !testkit.Close(sums[r.Replication], r.Benchmark) {
				t.Errorf("%+v, but the solutions sum to %v", r, sums)
			}
		}
	}
	check()
	if err := os.RemoveAll(filepath.Join(dir, "hindsight")); err != nil {
		t.Fatal(err)
	}
	run(t, Options{Out: dir, Trace: 3, Resume: true}, settings...)
	check()
}

func TestWithoutABenchmarkThePrecisionIsOfTheValue(t *testing.T) {
	dir := t.TempDir()
	r := run(t, Options{Out: dir, Trace: 1}, "problem=kiosk", "policies=all,picky", "instance.count=3", "instance.price=1000", "benchmark=none", "precision=0.02")
	best, other := r.Rows[0], r.Rows[1]
	if best.Ratio != nil || best.Regret != nil || best.Feasible != nil || best.BenchmarkKind != metrics.None || !*best.TiedWithBest || *other.TiedWithBest {
		t.Errorf("%+v", r.Rows)
	}
	if half := (*other.ValueHigh - other.Value) / other.Value; half > 0.02 || half < 0.018 {
		t.Errorf("it stopped after %d runs, at a half-width of %v", other.Replications, half)
	}
	again, err := Summarize(dir)
	if err != nil || again.Done != again.Total {
		t.Fatalf("%+v, %v", again, err)
	}
	if text, err := again.Rows[0].MarshalJSON(); err != nil || !strings.Contains(string(text), `"benchmark":null,"benchmark_kind":"none"`) {
		t.Errorf("%s, %v", text, err)
	}
	if _, err := os.Stat(filepath.Join(dir, "hindsight")); err == nil {
		t.Error("a solution is stored")
	}
	replayed(t, dir, ReplayOptions{})
}

func TestRegisterRefusesWhatWouldGoWrongLater(t *testing.T) {
	type problem = online.Problem[[]float64, float64]
	for want, change := range map[string]func(*problem){
		"another problem has that name":                    func(p *problem) { p.Name = "matching" },
		"its Name must be":                                 func(p *problem) { p.Name = "my kiosk" },
		"it has no NewWorld":                               func(p *problem) { p.NewWorld = nil },
		`the figure "value" would make a second column`:    func(p *problem) { p.Figures = []online.Figure{{Name: "value"}} },
		`the figure "a_low" would make a second column`:    func(p *problem) { p.Figures = []online.Figure{{Name: "a"}, {Name: "a_low"}} },
		`the event column "time" would make a second`:      func(p *problem) { p.EventColumns = []online.EventColumn{{Name: "time"}} },
		`the mark "type" needs a name of its own`:          func(p *problem) { p.Marks = []online.Mark[[]float64]{{Name: "type"}} },
		`its Paths need the event column {Name:c3 Integer`: func(p *problem) { p.Paths = &online.Paths{Mover: "c3", X: "size", Y: "tag"} },
		`two policies are named "all"`:                     func(*problem) {},
	} {
		changed := *kiosk
		changed.Name = "changed"
		change(&changed)
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %s, want %s", got, want)
				}
			}()
			Register(&changed, sellsAll, sellsAll)
		}()
	}
}

// The store's list of reserved names must keep up with the summary.
func TestNoFigureCanTakeTheNameOfASummaryColumn(t *testing.T) {
	for _, cell := range (Row{}).cells() {
		if !slices.Contains(store.ReservedForFigures(), cell.Name) {
			t.Errorf("%s is not reserved", cell.Name)
		}
	}
}
