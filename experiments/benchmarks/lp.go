//go:build unix

package main

import (
	"bufio"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hindsight/hindsight/internal/solver/lp"
)

type programme struct {
	*lp.Problem
	capacity, count []float64
	samples         [][]float64 // other counts, to solve one after another
}

func (p programme) solve() (t timed) {
	start := time.Now()
	var s lp.Solver
	s.Load(p.Problem)
	t.Value = s.Solve(p.capacity, p.count).Bound
	if p.samples != nil {
		s.Remember()
		t.Value = 0
		for _, count := range p.samples {
			t.Value += s.Solve(p.capacity, count).Bound
		}
	}
	t.Seconds = time.Since(start).Seconds()
	return t
}

// race times the solve alone. Each peer runs once for each of its methods, and its best counts.
func (b *bench) race(what, clp string, p programme) {
	mps := b.file("lp.mps", func(w *bufio.Writer) { check(p.WriteMPS(w, p.capacity, p.count)) })
	var samples []string
	if p.samples != nil {
		samples = []string{b.file("counts", lines(p.samples))}
	}
	var seconds []float64
	for range b.rounds {
		seconds = append(seconds, p.solve().Seconds)
	}
	value := p.solve().Value
	best := func(command []string, methods ...string) float64 {
		least := math.Inf(1)
		for _, method := range methods {
			// A method that takes so long cannot be the faster.
			u, finished := measureWithin(20*time.Second, command[0], slices.Concat(command[1:], []string{mps, method}, samples)...)
			if !finished {
				continue
			}
			t := decode[timed](u)
			agree(fmt.Sprintf("the value from %s with %s", command, method), t.Value, value, 1e-7)
			least = min(least, t.Seconds)
		}
		return least
	}
	highs, coin := best([]string{b.python, "experiments/benchmarks/peers/highs.py"}, "simplex", "ipm"), best([]string{clp}, "dual", "auto")
	fmt.Printf("  %-48s ours %.3g s, HiGHS %.3g s, CLP %.3g s: %.3g times the faster\n", what, median(seconds), highs, coin, min(highs, coin)/median(seconds))
}

func linearProgrammes(b *bench) {
	clp := b.compile("experiments/benchmarks/peers/clp.cpp", "-lClp", "-lCoinUtils")
	b.race("10 resources, 100,000 customers", clp, packing(10, 100_000))
	b.race("AdWords data, 1,000 i.i.d. samples", clp, b.adwordsSamples(1000))
	b.race("1,000 bidders, 10,000 keywords, 100,000 bids", clp, auction(1000, 10_000))
	b.race("10,000 bidders, 10,000 keywords, 100,000 bids", clp, auction(10_000, 10_000))
}

// auction has ten bids on each keyword, and budgets that sum to about ten for each.
func auction(bidders, keywords int) programme {
	r, large := rand.New(rand.NewPCG(1, 1)), programme{Problem: lp.New(bidders)}
	for range keywords {
		large.Group()
		large.count = append(large.count, float64(1+r.IntN(20)))
		for _, bidder := range r.Perm(bidders)[:10] {
			bid := float64(1+r.IntN(100)) / 100
			large.Option(bid)
			large.Use(bidder, bid)
		}
	}
	for range bidders {
		large.capacity = append(large.capacity, float64((10+r.IntN(180))*keywords)/float64(10*bidders))
	}
	return large
}

// packing has values and amounts that are uniform on [0, 1], and room for a quarter of the demand.
func packing(resources, customers int) programme {
	r := rand.New(rand.NewPCG(1, 1))
	p := programme{Problem: lp.New(resources), capacity: slices.Repeat([]float64{float64(customers) / 8}, resources), count: slices.Repeat([]float64{1}, customers)}
	for range customers {
		p.Group()
		p.Option(r.Float64())
		for i := range resources {
			p.Use(i, r.Float64())
		}
	}
	return p
}

func (b *bench) adwordsSamples(n int) programme {
	text, err := os.ReadFile(b.data("adwords/bidder_dataset.csv"))
	check(err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	check(err)
	text, err = os.ReadFile(b.data("adwords/queries.txt"))
	check(err)
	number := func(s string) float64 {
		v, err := strconv.ParseFloat(s, 64)
		check(err)
		return v
	}
	p, bids, keywords := programme{Problem: lp.New(100), capacity: make([]float64, 100)}, map[string][][]string{}, []string{}
	for _, row := range rows[1:] {
		bids[row[1]] = append(bids[row[1]], row)
		if len(bids[row[1]]) == 1 {
			keywords = append(keywords, row[1])
		}
		if row[3] != "" {
			p.capacity[int(number(row[0]))] = number(row[3])
		}
	}
	for _, keyword := range keywords {
		p.Group()
		for _, row := range bids[keyword] {
			p.Option(number(row[2]))
			p.Use(int(number(row[0])), number(row[2]))
		}
		if len(bids[keyword]) == 1 {
			p.Option(0) // so that the peers get a row for every keyword
		}
	}
	var queries []int
	p.count = make([]float64, len(keywords))
	for line := range strings.Lines(string(text)) {
		queries = append(queries, slices.Index(keywords, strings.TrimSpace(line)))
		p.count[queries[len(queries)-1]]++
	}
	for r := rand.New(rand.NewPCG(1, 1)); len(p.samples) < n; {
		count := make([]float64, len(keywords))
		for range queries {
			count[queries[r.IntN(len(queries))]]++
		}
		p.samples = append(p.samples, count)
	}
	return p
}

// dynamicPricing sets a whole study against HiGHS's solve of one LP of the same size and kind.
func dynamicPricing(b *bench) {
	var ours usage
	for _, n := range []string{"100000", "1000000"} {
		ours = b.study("--problem allocation --policy dpa --arrivals permutation --replications 1 --workers 1 --trace none " +
			"--set instance.family=packing --set instance.family.resources=10 --set instance.family.n=" + n)
		fmt.Printf("  dpa and the hindsight LP, %s customers: %.2f CPU s, %.0f MB\n", n, ours.cpu, ours.megabytes)
	}
	p := packing(10, 1_000_000)
	mps := b.file("lp.mps", func(w *bufio.Writer) { check(p.WriteMPS(w, p.capacity, p.count)) })
	highs := decode[timed](measure(b.python, "experiments/benchmarks/peers/highs.py", mps, "ipm")).Seconds
	fmt.Printf("  HiGHS, by interior point, on that LP alone: %.1f s, which is %.3g times as long\n", highs, highs/ours.cpu)
}
