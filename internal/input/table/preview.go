package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hindsight/hindsight/internal/input/config"
)

// A preview is the second reading of a table.
type preview struct {
	*Reader
	columns []shownColumn
	// A cell of first is its text, or for a time a float64: times count from a start that only the last row settles.
	first [][]any

	clock            *Column // the column of times, or nil
	earliest, latest float64
}

// scan keeps the first of so many rows. If they have times, it reads them all to find the span.
func (p *preview) scan(rows, limit int) {
	if i := slices.IndexFunc(p.columns, func(c shownColumn) bool { return c.isTime }); i >= 0 {
		p.clock = p.columns[i].Column
	} else {
		rows = min(rows, shownRows, cmp.Or(limit, rows))
	}
	last := math.Inf(1)
	if limit > 0 && limit < rows {
		last = p.timeAtLimit(limit)
	}
	for row := 0; row < rows && p.Next(); row++ {
		t, timed := p.rowTime()
		if timed && t > last {
			continue
		}
		if timed {
			p.earliest, p.latest = min(p.earliest, t), max(p.latest, t)
		}
		if len(p.first) < min(shownRows, cmp.Or(limit, rows)) {
			p.first = append(p.first, p.parseRow())
		}
	}
}

// rowTime gives the time of the current row, if it has a good one.
func (p *preview) rowTime() (t float64, timed bool) {
	if p.Empty(p.clock) {
		return 0, false
	}
	t = p.Time(p.clock)
	timed = !p.Failed()
	p.err = nil // the loader reports the error
	return t, timed
}

// timeAtLimit gives the last time that a log keeps, since its limit applies after sorting.
func (p *preview) timeAtLimit(limit int) float64 {
	r, err := p.reopen()
	if err != nil {
		return math.Inf(1)
	}
	defer r.Close()
	var times []float64
	for clock := r.Column(r.schema.Time); clock != nil && r.Next(); {
		times = append(times, r.Time(clock))
	}
	if len(times) < limit {
		return math.Inf(1)
	}
	slices.Sort(times)
	return times[limit-1]
}

var anyNumber = config.Rule{Holds: func(float64) bool { return true }, AllowTiny: true}

func (p *preview) parseRow() []any {
	var row []any
	for _, c := range p.columns {
		cell := p.parse(c)
		if p.Failed() { // the loader reports the error
			cell, p.err = fmt.Sprintf("unreadable: %q", p.cell(c.Column)), nil
		}
		row = append(row, cell)
	}
	return row
}

func (p *preview) parse(c shownColumn) any {
	isLabel := p.isGrid() && !p.IsNumber(c.Column)
	switch {
	case p.Blank(c.Column):
		return ""
	case isLabel || !c.isNumber && !c.isTime:
		return string(p.ID(c.Column))
	case p.Empty(c.Column):
		return ""
	case c.isTime && c.Column != p.clock:
		return p.TimeBeside(c.Column, p.clock)
	case c.isTime:
		return p.Time(c.Column)
	}
	return showNumber(p.Number(c.Column, anyNumber))
}

func (p *preview) firstRows() (rows [][]string) {
	for _, cells := range p.first {
		var row []string
		for _, cell := range cells {
			switch cell := cell.(type) {
			case float64:
				row = append(row, p.showTime(cell))
			case string:
				row = append(row, strings.ToValidUTF8(cell, "\ufffd"))
			}
		}
		rows = append(rows, row)
	}
	return rows
}

func (p *preview) span() []string {
	if p.earliest > p.latest {
		return nil
	}
	return []string{p.showTime(p.earliest), p.showTime(p.latest)}
}

// showTime gives the time on the run's clock, and the moment that a timestamp was taken for: "60 (2024-03-01 09:01:00)".
func (p *preview) showTime(t float64) string {
	start, _ := p.Window(p.clock, p.earliest)
	if !p.clock.Stamped() {
		return showNumber(t - start)
	}
	seconds := math.Floor(t)
	moment := time.Unix(p.clock.times.epoch+int64(seconds), int64((t-seconds)*1e9)).Round(time.Microsecond)
	sinceStart := math.Round((t-start)*1e6) / 1e6
	layout := "15:04:05.999999"
	if !p.clock.times.clockOnly {
		layout = "2006-01-02 " + layout
	}
	if p.clock.times.zoned {
		layout += " UTC"
	}
	stamp := moment.UTC().Format(layout)
	if math.IsInf(start, 0) { // no row had a good time, so the run's clock has no start
		return stamp
	}
	return fmt.Sprintf("%s (%s)", showNumber(sinceStart), stamp)
}

// showNumber gives every digit, with an exponent only where zeros would be too many to count.
func showNumber(v float64) string {
	if size := math.Abs(v); size >= 1e21 || size > 0 && size < 1e-6 {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
