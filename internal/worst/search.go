package worst

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/hindsight/hindsight/internal/catalogue"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/online"
)

// Options describe a search.
type Options struct {
	Entry *catalogue.Entry
	Own   []catalogue.Policy
	// Scenario has no instance. It names the policy, and then any rival.
	Scenario *config.Node
	// AgainstGuarantee looks for where the policy comes closest to its guarantee, which may depend on the instance.
	AgainstGuarantee bool

	// Optimum, if not 0, is the benchmark that an instance must have.
	Optimum float64

	Size   int
	Vary   []string
	Space  string
	Effort float64
	Seed   uint64

	Workers int
	// Progress, if set, is told how many steps are done, by one goroutine at a time.
	Progress func(done, total int)
}

// Found is the result of a search.
type Found struct {
	Instance *Instance
	Space    online.SearchSpace
	// Candidates is the number that the chains tried.
	Candidates int
	// Exact says that the instance's cases can be enumerated, and Cases how many runs its score took.
	Exact bool
	Cases int
	// Slow says that a policy is external, so that each run is dear.
	Slow bool
	// OftenRefused, if over a quarter of random instances were refused, is the reason for the first.
	OftenRefused error
}

// A Refusal says that no instance of the problem suits the scenario.
type Refusal struct{ error }

func (r Refusal) Unwrap() error { return r.error }

// A search is a judge with its plan.
type search struct {
	*judge
	*layout
	plan
	oftenRefused error

	progress    sync.Mutex
	done, total int
}

// A scored candidate has the score of the last precision that it was judged with.
type scored struct {
	*candidate
	score
}

// Search gives the worst instance that it finds. The error may be a Refusal, or a *Failure.
func Search(ctx context.Context, o Options) (*Found, error) {
	s, err := newSearch(ctx, &o)
	if err != nil {
		return nil, err
	}
	s.total = s.chains + 3 // the race, the descents and the shrinking
	found := make([][]scored, s.chains)
	err = s.each(s.chains, func(chain int) (err error) {
		found[chain], err = s.anneal(s.stream("chain", chain))
		s.advance()
		return err
	})
	if err != nil {
		return nil, err
	}
	best, err := s.race(slices.Concat(found...))
	if err != nil {
		return nil, err
	}
	best, err = s.shrink(best)
	if err != nil {
		return nil, err
	}
	s.advance()
	return &Found{
		Instance: best.instance(), Space: s.SearchSpace, Candidates: s.chains * s.steps,
		Exact: best.exact, Cases: best.runs, Slow: s.slow, OftenRefused: s.oftenRefused,
	}, nil
}

func (j *judge) stream(purpose string, index int) *rand.Rand {
	return rand.New(sim.NewStream(j.Seed, uint64(index), "worst "+purpose))
}

func (s *search) advance() {
	s.progress.Lock()
	defer s.progress.Unlock()
	s.done++
	if s.Progress != nil {
		s.Progress(s.done, s.total)
	}
}

// each does n jobs on all the workers. It gives the error of the first job that has one, so that the workers cannot matter.
func (j *judge) each(n int, job func(int) error) error {
	errs := make([]error, n)
	var next atomic.Int64
	var failed atomic.Bool
	var wg sync.WaitGroup
	for range min(j.Workers, n) {
		wg.Go(func() {
			for !failed.Load() {
				i := int(next.Add(1) - 1)
				if i >= n {
					return
				}
				errs[i] = job(i)
				if errs[i] != nil {
					failed.Store(true)
				}
			}
		})
	}
	wg.Wait()
	return cmp.Or(j.ctx.Err(), cmp.Or(errs...))
}

// The temperature falls evenly on a log scale. Without real numbers to tune, it need not fall as far.
const hottest, coldestWhole, coldest = 0.03, 0.003, 0.0001

// keptOfChain is how many of its worst candidates a chain hands on, since a quick score may rank them wrongly.
const keptOfChain = 4

func (s *search) anneal(r *rand.Rand) (kept []scored, err error) {
	last := coldestWhole
	if slices.ContainsFunc(s.ranges, func(r *online.Range) bool { return !r.Integer }) {
		last = coldest
	}
	current := scored{score: discarded(nil)}
	for step := range s.steps {
		var next scored
		if math.IsInf(current.share, 1) || step < s.steps/50 { // it starts from the worst of a few
			next.candidate = s.random(r)
		} else {
			next.candidate = current.neighbour(r)
		}
		next.score, err = s.score(next.candidate, s.quick)
		if err != nil {
			return nil, err
		}
		temperature := hottest * math.Pow(last/hottest, float64(step)/float64(s.steps))
		if next.share <= current.share+temperature*r.ExpFloat64() {
			current = next
		}
		kept = keepWorst(kept, next, keptOfChain)
	}
	return kept, nil
}

// keepWorst adds a candidate to a list of the worst so many, unless it has that one.
func keepWorst(kept []scored, c scored, most int) []scored {
	at := slices.IndexFunc(kept, func(old scored) bool { return c.worseThan(old.score) })
	if at < 0 {
		at = len(kept)
	}
	if at >= most || math.IsInf(c.share, 1) {
		return kept
	}
	key := c.key()
	if slices.ContainsFunc(kept, func(old scored) bool { return old.share == c.share && old.key() == key }) {
		return kept
	}
	kept = slices.Insert(kept, at, c)
	return kept[:min(len(kept), most)]
}

// rescore judges candidates again, and keeps the worst so many.
func (s *search) rescore(field []scored, p precision, most int) (kept []scored, err error) {
	err = s.each(len(field), func(i int) (err error) {
		field[i].score, err = s.score(field[i].candidate, p)
		return err
	})
	for _, c := range field {
		kept = keepWorst(kept, c, most)
	}
	return kept, err
}

// race narrows the field with ever finer scores, and lets the last few descend.
func (s *search) race(field []scored) (scored, error) {
	field, err := s.rescore(field, s.middle, s.finalists)
	if err != nil {
		return scored{}, err
	}
	s.advance()
	err = s.each(len(field), func(i int) (err error) {
		field[i], err = s.descend(field[i], s.stream("descent", i))
		return err
	})
	if err != nil {
		return scored{}, err
	}
	field, err = s.rescore(field, s.fine, 1)
	if err != nil {
		return scored{}, err
	}
	if len(field) == 0 {
		return scored{}, Refusal{fmt.Errorf("none of the %d candidates has a ratio", s.chains*s.steps)}
	}
	s.advance()
	return field[0], nil
}

// descend takes only changes that make a candidate worse.
func (s *search) descend(c scored, r *rand.Rand) (scored, error) {
	for range s.descent {
		next := c.neighbour(r)
		score, err := s.score(next, s.middle)
		if err != nil {
			return c, err
		}
		if !c.worseThan(score) {
			c = scored{next, score}
		}
	}
	return c, nil
}
