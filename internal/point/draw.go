package point

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input/demand"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/sim"
	"github.com/hindsight/hindsight/sim/online"
)

// A stream is a random stream that can be moved to any replication without allocating.
type stream struct {
	source *sim.Stream
	rand   *rand.Rand
	seed   uint64
}

func newStream(seed uint64, purpose string) stream {
	source := sim.NewStream(seed, 0, purpose)
	return stream{source, rand.New(source), seed}
}

func (s stream) at(replication int) *rand.Rand {
	s.source.Reset(s.seed, uint64(replication))
	return s.rand
}

// A drawer draws the requests of replications, with their marks, into memory that it reuses.
type drawer struct {
	point    *Point
	arrivals stream
	buffer   arrivals.Buffer

	logRows     stream
	rows        []int32
	markStreams []stream
	marks       [][]float64
}

func newDrawer(pt *Point) *drawer {
	d := &drawer{point: pt, arrivals: newStream(pt.Seed, "arrivals"), logRows: newStream(pt.Seed, "log rows")}
	for _, mark := range pt.Problem.Marks {
		d.markStreams = append(d.markStreams, newStream(pt.Seed, "mark "+mark.Name))
		d.marks = append(d.marks, nil)
	}
	return d
}

// draw gives a sequence that is valid until the next call.
func (d *drawer) draw(instance any, replication int) (online.Sequence, error) {
	drawn := d.point.Demand.Process.Draw(d.arrivals.at(replication), &d.buffer)
	s := online.Sequence{Times: drawn.Times, Types: drawn.Types, Marks: d.marks}
	if len(d.marks) == 0 {
		return s, nil
	}
	if logged := d.point.Demand.Marks; logged != nil {
		d.rows = logged.Rows(d.logRows.at(replication), s.Types, d.rows)
	}
	for mark := range d.marks {
		if err := fault.Guard(func() error { return d.drawMark(mark, instance, s.Types, replication) }); err != nil {
			p := d.point.Problem
			return s, fault.InProblem{Problem: p.Name, Err: fmt.Errorf("the mark %q: %w", p.Marks[mark].Name, err)}
		}
	}
	return s, nil
}

func (d *drawer) drawMark(i int, instance any, types []int32, replication int) error {
	mark, r := d.point.Problem.Marks[i], d.markStreams[i].at(replication)
	rule := ruleOf(mark)
	d.marks[i] = slices.Grow(d.marks[i][:0], len(types))[:len(types)]
	for request, typ := range types {
		v := d.logged(i, request)
		if math.IsNaN(v) {
			if mark.Draw == nil {
				return fmt.Errorf("the log has no row of type %q to take it from", d.point.Demand.TypeNames[typ])
			}
			v = mark.Draw(instance, int(typ), r)
		}
		if !rule.Holds(v) {
			return fmt.Errorf("its Draw gave %v, but it must be %s", v, rule.Wants)
		}
		d.marks[i][request] = v
	}
	return nil
}

// logged gives a request's mark from the log, or NaN.
func (d *drawer) logged(mark, request int) float64 {
	log := d.point.Demand.Marks
	if log == nil || log.Columns[mark] == nil || d.rows[request] == demand.NoRow {
		return math.NaN()
	}
	return log.Columns[mark][d.rows[request]]
}
