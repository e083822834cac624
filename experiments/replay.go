package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/program"
	"github.com/hindsight/hindsight/internal/output/store"
	"github.com/hindsight/hindsight/metrics"
	"github.com/hindsight/hindsight/sim/online"
)

// ReplayOptions say what to replay. The zero ReplayOptions repeats the whole study, and stores nothing.
type ReplayOptions struct {
	// Options are as for Run, but for Trace: the replay traces what the study did.
	Options
	// Labels, if any, replace the study's policies. They may name those in Options.Policies.
	Labels []string
	// Replication, if set, is the only one to run. It is traced, and if it has an
	// instance of its own, that is written into the folder, under instance/.
	Replication *int
	// ArrivalsOf names the policy whose sequences to use, where an adaptive adversary gave each its own.
	ArrivalsOf string
}

// Replay runs a stored study again, from its folder alone. Every policy meets the arrivals
// that the study's did, so the runs pair with the old ones. A note tells of any run that
// differs from its stored twin.
func Replay(ctx context.Context, dir string, o ReplayOptions) (*Result, error) {
	study, scenario, err := openStudy(dir)
	if err != nil {
		return nil, badInput(err)
	}
	scenario.stored = true
	r := &replay{ReplayOptions: o, dir: dir, old: study}
	o.Trace = study.Trace
	if o.Replication != nil {
		o.Trace = TraceAll
	}
	if len(o.Labels) > 0 {
		var labels []*config.Node
		for _, label := range o.Labels {
			labels = append(labels, &config.Node{Value: label})
		}
		scenario.set([]string{"policies"}, &config.Node{Value: labels})
	}
	if _, err := catalogue.Find(study.Problem); err != nil {
		return nil, badInput(fmt.Errorf("%s is a study of the problem %q, which this program does not have; replay it with the program that ran it", dir, study.Problem))
	}
	if len(o.Labels) == 0 {
		if err := needsOwn(study, o.Policies); err != nil {
			return nil, badInput(err)
		}
	}
	result, err := execute(ctx, scenario, o.Options, r)
	if r.differ > 0 && o.Note != nil {
		o.Note(fmt.Sprintf("%d of the %d runs that were compared differ from those that version %s stored; the first is %s", r.differ, r.compared, study.Program, r.example))
	}
	if r.tighter > 0 && o.Note != nil {
		o.Note(fmt.Sprintf("%d of the %d runs that were compared have the same value as in version %s, but a tighter benchmark, so their ratios are better", r.tighter, r.compared, study.Program))
	}
	if err == nil && r.redrawn && o.Replication != nil && o.Out != "" {
		err = saveInstances(ctx, o.Options, *o.Replication)
	}
	return result, err
}

// needsOwn refuses to repeat a study that had a user's own policy, unless that is given again.
func needsOwn(study *store.Study, given []Policy) error {
	for _, name := range unregistered(study) {
		if !slices.ContainsFunc(given, func(own Policy) bool { return own.Name == name }) {
			return fmt.Errorf("the policy %q is not built in, and the folder does not hold its code; give it again, with --external or in Go, or choose others with --policy", name)
		}
	}
	return nil
}

// unregistered names the policies of a stored study that this program does not have.
func unregistered(study *store.Study) (names []string) {
	for _, described := range study.Points {
		for _, label := range described.Policies {
			if name := catalogue.NameOf(label); !catalogue.Has(study.Problem, label) && !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// openStudy gives a folder's scenario, having checked that its inputs are the stored ones.
func openStudy(dir string) (*store.Study, *Scenario, error) {
	study, err := store.ReadStudy(dir)
	if err != nil {
		return nil, nil, err
	}
	for _, in := range study.Inputs {
		path := filepath.Join(dir, in.Stored)
		if !filepath.IsLocal(in.Stored) {
			return nil, nil, fmt.Errorf("%s: the input %s lies outside the folder", dir, in.Stored)
		}
		content, paths, err := hashInput(path)
		if err != nil || content != in.SHA256 || in.PathsSHA256 != "" && paths != in.PathsSHA256 {
			return nil, nil, fmt.Errorf("%s is missing, or is not the file that the study read", path)
		}
	}
	root, err := config.ParseJSON(study.Scenario, config.Origin{Place: filepath.Join(dir, "study.json"), Dir: dir})
	if err != nil || !root.IsTable() {
		return nil, nil, fmt.Errorf("%s: the scenario in study.json is damaged", dir)
	}
	return study, &Scenario{root: root}, nil
}

// A replay adjusts a plan to the stored study, and compares their runs. A nil replay does neither.
type replay struct {
	ReplayOptions
	dir string
	old *store.Study
	// redrawn says that some point has an instance for each replication.
	redrawn bool

	stored           map[runID]metrics.Run
	compared, differ int
	tighter          int // the runs that are the same but for a better bound
	example          string
}

type runID struct {
	point, replication int
	policy             string
}

// maxCompared bounds the memory of the comparison.
const maxCompared = 200_000

// A recording is what an adversary made up against one policy, by point and replication.
type recording struct {
	generated  map[store.Key][]online.Generated
	benchmarks map[store.Key]online.Benchmark
}

func (r *recording) get(key store.Key) ([]online.Generated, online.Benchmark, error) {
	benchmark, found := r.benchmarks[key]
	if !found || r.generated[key] == nil {
		return nil, benchmark, errors.New("its sequence is not in the folder")
	}
	return r.generated[key], benchmark, nil
}

func (r *replay) wants(replication int) bool {
	return r.Replication == nil || *r.Replication == replication
}

// adjust has a plan run the replications of the stored study. It gives the sequences to meet, if an adversary is not to play again.
func (r *replay) adjust(p *plan) (*recording, error) {
	if r == nil {
		return nil, nil
	}
	r.redrawn = p.redrawn
	if err := r.matchReplications(p); err != nil {
		return nil, err
	}
	label, err := r.whose()
	if err != nil {
		return nil, err
	}
	var recorded *recording
	if label != "" {
		recorded = &recording{map[store.Key][]online.Generated{}, map[store.Key]online.Benchmark{}}
		p.study.ArrivalsOf = cmp.Or(r.old.ArrivalsOf, label)
	}
	return recorded, r.read(label, recorded)
}

func (r *replay) matchReplications(p *plan) error {
	if len(p.study.Points) != len(r.old.Points) {
		return errors.New("the study sweeps its policies, so they cannot be replaced")
	}
	p.study.First = r.old.First
	var stopped *Result // where a precision ended each point
	if slices.ContainsFunc(r.old.Points, func(pt store.Point) bool { return pt.Precision > 0 }) {
		var err error
		if stopped, err = Summarize(r.dir); err != nil {
			return err
		}
	}
	for i, old := range r.old.Points {
		if old.Precision > 0 {
			old.Replications = max(1, stopped.tallies[i].Replications())
		}
		p.study.Points[i].Replications, p.study.Points[i].Precision = old.Replications, 0
		if p.random && len(r.Labels) > 0 && old.Replications == 1 && !old.Exact && r.Replication == nil {
			p.study.Points[i].Facts = append(p.study.Points[i].Facts, "the stored study has one replication, so a random policy's figure is a single draw; for its mean, use "+program.Hint("run"))
		}
		if n := r.Replication; n != nil {
			if *n < r.old.First || *n >= r.old.First+old.Replications {
				return fmt.Errorf("there is no replication %d: the study's go from %d to %d", *n, r.old.First, r.old.First+old.Replications-1)
			}
			p.study.First, p.study.Points[i].Replications = *n, 1
		}
	}
	return nil
}

// whose gives the stored policy whose sequences are to be used, or "" if the adversary is to play again.
func (r *replay) whose() (string, error) {
	at := slices.IndexFunc(r.old.Points, func(p store.Point) bool { return p.Adaptive })
	if at < 0 && r.ArrivalsOf != "" {
		return "", errors.New("--arrivals-of is for an adaptive adversary; here all policies met the same arrivals")
	} else if at < 0 {
		return "", nil
	}
	switch labels := r.old.Points[at].Policies; {
	case r.ArrivalsOf != "" && !slices.Contains(labels, r.ArrivalsOf):
		return "", fmt.Errorf("--arrivals-of: %w", config.Unknown("policy", r.ArrivalsOf, labels))
	case r.ArrivalsOf != "":
		return r.ArrivalsOf, nil
	case r.old.ArrivalsOf != "", len(r.Labels) > 0 && len(labels) == 1:
		return labels[0], nil
	case len(r.Labels) > 0:
		return "", fmt.Errorf("the adversary gave each policy its own sequence; say whose to use with --arrivals-of, out of %s", strings.Join(labels, ", "))
	}
	return "", nil
}

func (r *replay) read(label string, into *recording) error {
	r.stored = map[runID]metrics.Run{}
	runs, err := r.old.Files(r.dir, "runs", store.Every)
	for _, file := range runs {
		if into == nil && len(r.stored) >= maxCompared {
			break
		}
		err = errors.Join(err, r.old.ReadRuns(file.Path, func(run *metrics.Run) error {
			if r.wants(run.Replication) && run.Policy == label {
				into.benchmarks[store.Key{Point: run.Point, Replication: run.Replication}] = online.Benchmark{Value: run.Benchmark, Kind: run.Kind, Feasible: run.Feasible, HasFeasible: run.HasFeasible}
			}
			// On another's sequence, a policy has no stored twin.
			if r.wants(run.Replication) && len(r.stored) < maxCompared && (label == "" || run.Policy == label || r.old.ArrivalsOf != "") {
				r.stored[runID{run.Point, run.Replication, run.Policy}] = *run
			}
			return nil
		}))
	}
	if into == nil || err != nil {
		return err
	}
	sequences, err := r.old.Files(r.dir, "sequences", store.Every)
	for _, file := range sequences {
		err = errors.Join(err, store.ReadSequences(file.Path, func(point, replication int, policy string, request online.Generated) {
			if key := (store.Key{Point: point, Replication: replication}); r.wants(replication) && policy == label {
				into.generated[key] = append(into.generated[key], request)
			}
		}))
	}
	return err
}

func (r *replay) compare(runs []metrics.Run) {
	if r == nil {
		return
	}
	for _, run := range runs {
		old, found := r.stored[runID{run.Point, run.Replication, run.Policy}]
		if !found {
			continue
		}
		r.compared++
		sameRun := old.Arrivals == run.Arrivals && near(old.Value, run.Value)
		switch {
		case sameRun && near(old.Benchmark, run.Benchmark):
		case sameRun && old.Kind == metrics.Bound && run.Benchmark > old.Benchmark == r.old.Minimize:
			r.tighter++
		default:
			if r.differ == 0 {
				r.example = fmt.Sprintf("%q at point %d, replication %d: %d arrivals, the value %v and the benchmark %v, where it had %d, %v and %v",
					run.Policy, run.Point, run.Replication, run.Arrivals, run.Value, run.Benchmark, old.Arrivals, old.Value, old.Benchmark)
			}
			r.differ++
		}
	}
}

func near(a, b float64) bool {
	return math.Abs(a-b) <= 1e-9*math.Abs(a) || math.IsNaN(a) && math.IsNaN(b)
}
