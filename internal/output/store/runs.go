package store

import (
	"math"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/metrics"
)

var runColumns = []column{
	{"point", counter}, {"replication", counter}, {"policy", word}, {"arrivals", counter}, {"value", number},
	{"benchmark", parquet.Optional(number)}, {"benchmark_kind", word}, {"guarantee", parquet.Optional(number)},
}

func (s *Study) runSchema() *parquet.Schema {
	columns := extend(runColumns, s.Figures, func(string) parquet.Node { return number })
	columns = append(columns, column{"feasible", parquet.Optional(number)})
	if slices.ContainsFunc(s.Points, func(p Point) bool { return p.Exact }) {
		columns = append(columns, expectationColumns...)
	}
	return newSchema("runs", columns)
}

// expectationColumns end the runs of a study that has an exact point.
var expectationColumns = []column{
	{"exact_cases", parquet.Optional(counter)}, {"mean_arrivals", parquet.Optional(number)},
	{"value_fraction", parquet.Optional(word)}, {"benchmark_fraction", parquet.Optional(word)}, {"ratio_fraction", parquet.Optional(word)},
}

// ReservedForFigures lists the names that a problem's figures cannot have: the columns of the runs and of the summary.
func ReservedForFigures() []string {
	return append(namesOf(runColumns), strings.Fields(`
		feasible replications ratio ratio_low ratio_high worst_ratio worst_replication ratio_sd ratio_p05 ratio_median ratio_p95
		tied_with_best ratio_feasible value_low value_high value_sd regret regret_low regret_high mean_arrivals exact
		exact_cases value_fraction benchmark_fraction ratio_fraction
		seed policies precision min_replications warm_up instance about`)...)
}

// addRuns holds runs back until they fill a row group, since a block may have a single one.
func (p *Parts) addRuns(runs []metrics.Run) error {
	if p.runEncoder == nil {
		p.runEncoder = newEncoder(p.study.runSchema())
	}
	for i := range runs {
		if p.heldRuns == 0 {
			p.runEncoder.start(&Chunk{dir: p.dir})
		}
		encodeRun(p.runEncoder, &runs[i], len(p.study.Figures))
		p.heldRuns++
		if p.heldRuns < groupRows {
			continue
		}
		if err := p.flushRuns(); err != nil {
			return err
		}
	}
	return nil
}

func (p *Parts) flushRuns() error {
	if p.heldRuns == 0 {
		return nil
	}
	p.heldRuns = 0
	chunk := p.runEncoder.out
	defer chunk.Release()
	if err := p.runEncoder.finish(); err != nil {
		return err
	}
	return p.copyChunk(p.runs, chunk)
}

func encodeRun(e *encoder, r *metrics.Run, figureCount int) {
	guarantee, feasible := r.Guarantee, r.Feasible
	if guarantee == 0 {
		guarantee = math.NaN()
	}
	if !r.HasFeasible {
		feasible = math.NaN()
	}
	c, last := e.columns, len(runColumns)+figureCount // in the order of runSchema
	c[0].integer(r.Point)
	c[1].integer(r.Replication)
	c[2].text(r.Policy)
	c[3].integer(r.Arrivals)
	c[4].number(r.Value)
	c[5].numberOrNull(r.Benchmark)
	c[6].text(string(r.Kind))
	c[7].numberOrNull(guarantee)
	figures := c[len(runColumns):last]
	for i := range figures {
		figures[i].numberOrNull(r.Figure(i))
	}
	c[last].numberOrNull(feasible)
	if rest := c[last+1:]; len(rest) > 0 {
		encodeExpectation(rest, r.Expectation)
	}
	e.endRow()
}

// encodeExpectation fills the expectationColumns. They are null at a point that is not exact.
func encodeExpectation(c []typedColumn, e *metrics.Expectation) {
	if e == nil {
		for i := range c {
			c[i].null()
		}
		return
	}
	c[0].present()
	c[0].integer(e.Cases)
	c[1].numberOrNull(e.Arrivals)
	c[2].textOrNull(e.ValueFraction)
	c[3].textOrNull(e.BenchmarkFraction)
	c[4].textOrNull(e.RatioFraction)
}
