package experiments

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/worst"
)

// WorstOptions describe a search for a policy's worst case.
type WorstOptions struct {
	// Size is the most requests, and the most nodes.
	Size int
	// Vary names optional numbers that are to vary too, such as weight. Space names one of the problem's spaces.
	Vary  []string
	Space string
	// Against, if set, is a rival policy, to which the policy is to lose most. With "guarantee", the
	// search looks for where it comes closest to its guarantee.
	Against string
	// Optimum, if not 0, counts only the instances with that benchmark. In matching, Size asks for a perfect matching.
	Optimum float64
	// Effort multiplies the number of candidates. 0 means 1.
	Effort float64
	// Out is the folder for worst.toml, its tables and its results, which [Report] draws. It must be new or empty.
	// If it is "", nothing is kept.
	Out string

	// These are as in Options, but Progress counts the stages of the search.
	Workers  int
	Policies []Policy
	Note     func(string)
	Progress func(done, total int)
}

const (
	againstGuarantee = "guarantee"
	mostWorstSize    = 40
	worstFile        = "worst.toml"
)

// Worst searches small instances for the one on which the scenario's one policy does worst. The scenario gives
// the problem, the arrival process, the seed and any other keys, but its own instance is left out.
//
// If the policy makes an illegal move or panics, the error says so, and Out holds the instance on which it did.
func Worst(ctx context.Context, s *Scenario, o WorstOptions) (*WorstCase, error) {
	search, err := o.plan(s)
	if err != nil {
		return nil, badInput(err)
	}
	found, err := worst.Search(ctx, search)
	if _, refused := errors.AsType[worst.Refusal](err); refused {
		return nil, badInput(err)
	}
	if failure, failed := errors.AsType[*worst.Failure](err); failed && ctx.Err() == nil && o.Out != "" {
		if writeErr := writeWorst(o.Out, search.Scenario, failure.Instance); writeErr != nil {
			return nil, errors.Join(err, writeErr)
		}
		return nil, fmt.Errorf("%w\nThe instance on which that happened is in %s", err, filepath.Join(o.Out, worstFile))
	}
	if err != nil {
		return nil, err
	}
	return o.confirm(ctx, search, found)
}

// plan checks the options, and gives the scenario without its instance.
func (o *WorstOptions) plan(s *Scenario) (search worst.Options, err error) {
	switch {
	case o.Size < 1 || o.Size > mostWorstSize:
		return search, fmt.Errorf("--size must be from 1 to %d: it is the most requests, and the most nodes", mostWorstSize)
	case !(o.Effort >= 0 && o.Effort <= 1e6):
		return search, errors.New("--effort must be above 0, and at most 1000000")
	}
	if err := (Options{Out: o.Out, Workers: o.Workers}).check(false); err != nil {
		return search, err
	}
	root := cmp.Or(s.root, &config.Node{Value: config.Table{}})
	top := config.Read(root, "")
	entry, err := catalogue.Find(root.Get("problem").String())
	if err != nil {
		return search, top.Errorf("problem", "%w", err)
	}
	search = worst.Options{
		Entry: entry, Size: o.Size, Vary: o.Vary, Space: o.Space, Optimum: o.Optimum, Effort: cmp.Or(o.Effort, 1), AgainstGuarantee: o.Against == againstGuarantee,
		Seed: uint64(top.Int("seed", 1, 0, math.MaxInt64)), Workers: cmp.Or(o.Workers, runtime.GOMAXPROCS(0)), Progress: o.Progress,
	}
	for _, own := range o.Policies {
		search.Own = append(search.Own, own.row())
	}
	root, err = o.withPolicies(root)
	if err != nil {
		return search, top.Errorf("policies", "%w", err)
	}
	search.Scenario = o.withoutInstance(root, entry.Problem)
	return search, checkSearchable(search.Scenario, top)
}

// withPolicies lists the policy, and then any rival.
func (o *WorstOptions) withPolicies(root *config.Node) (*config.Node, error) {
	labels := slices.Clone(root.Get("policies").List())
	for _, own := range o.Policies {
		if len(root.Get("policies").List()) == 0 && own.Name != catalogue.NameOf(o.Against) {
			labels = append(labels, &config.Node{Value: own.Name})
		}
	}
	if len(labels) != 1 {
		return nil, fmt.Errorf("the search is for one policy, but there are %d; choose with --policy", len(labels))
	}
	if o.Against != "" && o.Against != againstGuarantee {
		labels = append(labels, &config.Node{Value: o.Against})
	}
	return root.With([]string{"policies"}, &config.Node{Value: labels}), nil
}

// withoutInstance drops the scenario's own tables, the keys that say how to read them, and what belongs to its study.
func (o *WorstOptions) withoutInstance(root *config.Node, p *catalogue.Problem) *config.Node {
	keys := []string{"sweep", "instance.family", "instance.types", "instance." + p.MainTable, "arrivals.file", "arrivals.once"}
	for _, space := range p.SearchSpaces {
		keys = append(keys, space.Requests.Key, space.Nodes.Key, space.Edges.Key)
	}
	for _, key := range []string{"columns", "from", "to", "limit", "header", "sheet", "encoding", "decimal", "time_format", "time_unit", "mirror"} {
		keys = append(keys, "instance."+key, "arrivals."+key)
	}
	var dropped []string
	for _, key := range keys {
		if path := strings.Split(key, "."); key != "" && root.Get(path...) != nil {
			root = root.With(path, nil)
			dropped = append(dropped, key)
		}
	}
	if dropped != nil && o.Note != nil {
		o.Note("the search makes up its own instances, so it leaves out " + strings.Join(dropped, ", "))
	}
	for _, key := range []string{"about", "replications", "precision", "min_replications", "exact"} {
		root = root.With([]string{key}, nil)
	}
	return root
}

func checkSearchable(root *config.Node, top *config.Section) error {
	switch {
	case root.Get("arrivals", "adversary") != nil:
		return top.Errorf("arrivals", "an adversary makes up its own requests, so there is nothing to search; leave arrivals.adversary out")
	case root.Get("benchmark").String() == "none" && len(root.Get("policies").List()) == 1:
		return top.Errorf("benchmark", "the search needs a benchmark, or a rival in --against")
	}
	return top.WrongValue()
}

// confirm writes the scenario, and runs it afresh, since the search's own figure is the luckiest of many.
func (o *WorstOptions) confirm(ctx context.Context, search worst.Options, found *worst.Found) (*WorstCase, error) {
	dir := o.Out
	if dir == "" {
		temporary, err := os.MkdirTemp("", "hindsight-worst")
		if err != nil {
			return nil, err
		}
		defer func() { _ = os.RemoveAll(temporary) }()
		dir = temporary
	}
	if err := writeWorst(dir, withFreshRuns(search, found), found.Instance); err != nil {
		return nil, err
	}
	again, err := Load(filepath.Join(dir, worstFile))
	if err != nil {
		return nil, err
	}
	labels := search.Scenario.Get("policies").List()
	used := slices.DeleteFunc(slices.Clone(o.Policies), func(own Policy) bool {
		return !slices.ContainsFunc(labels, func(label *config.Node) bool { return catalogue.NameOf(label.String()) == own.Name })
	})
	fresh := Options{Workers: o.Workers, Policies: used}
	if o.Out != "" {
		fresh.Out = filepath.Join(o.Out, worstResult)
	}
	result, err := Run(ctx, again, fresh)
	if err == nil && o.Out != "" {
		err = storeSample(ctx, again, o.Out, fresh)
	}
	if err != nil {
		return nil, err
	}
	return newWorstCase(result, found, search), nil
}

// withFreshRuns has the scenario give an exact mean if it can, and otherwise use random numbers that the search did not.
func withFreshRuns(search worst.Options, found *worst.Found) *config.Node {
	set := func(root *config.Node, key string, value any) *config.Node {
		return root.With([]string{key}, &config.Node{Value: value})
	}
	if found.Exact {
		return set(search.Scenario, "exact", true)
	}
	replications := int64(200_000)
	if found.Slow {
		replications = 5000
	}
	return set(set(search.Scenario, "seed", int64((search.Seed+1)&math.MaxInt64)), "replications", replications)
}
