package table

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hindsight/hindsight/internal/input/config"
)

// TimeUnits lists the values of time_unit.
var TimeUnits = []string{"s", "ms", "us", "ns", "days"}

var (
	ticksPerSecond = map[string]int64{"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}
	errTooFar      = errors.New("is too far from the epoch for this time_unit")
)

const (
	// unixDay is the spreadsheet's number for 1 January 1970.
	unixDay = 25569
	// maxSeconds is the start of the year 10000. A later time has the wrong unit.
	maxSeconds = 253402300800
)

// countedTimestamp reads a number that counts time_unit from the epoch.
func (r *Reader) countedTimestamp(c *Column) (instant, error) {
	if cell := r.cell(c); isInteger(cell) { // a float64 would lose the last digits of nanoseconds
		return parseCount(string(cell), c.times.unit)
	}
	v := r.Number(c, config.Rule{Wants: "a finite number", Holds: func(v float64) bool { return !math.IsInf(v, 0) }})
	if r.err != nil {
		return instant{}, r.err
	}
	return parseCount(strconv.FormatFloat(v, 'f', -1, 64), c.times.unit)
}

// parseCount reads a plain decimal number of units: Unix time, or a spreadsheet's day number.
func parseCount(text, unit string) (t instant, err error) {
	whole, digits, _ := strings.Cut(text, ".")
	if !isInteger([]byte(whole)) || strings.Trim(digits, "0123456789") != "" {
		return t, errNoNumber
	}
	if unit == "days" {
		days, _ := strconv.ParseFloat(text, 64)
		millis := math.Round((days - unixDay) * secondsPerDay * 1e3) // a day number holds no more
		if math.Abs(millis) >= maxSeconds*1e3 {
			return t, errTooFar
		}
		return instant{seconds: int64(millis) / 1e3, nanos: int64(millis) % 1e3 * 1e6}, nil
	}
	perSecond := ticksPerSecond[unit]
	ticks, err := strconv.ParseInt(whole, 10, 64)
	t.seconds = ticks / perSecond
	if err != nil || t.seconds >= maxSeconds || t.seconds <= -maxSeconds {
		return t, errTooFar
	}
	part := billionths(digits) / perSecond
	if whole[0] == '-' {
		part = -part
	}
	t.nanos = ticks%perSecond*(1e9/perSecond) + part
	return t, nil
}

// compactFormat gives the time_format of a date that is written as one number, like 20240114, or else "".
func compactFormat(digits string) string {
	const layout, format = "20060102150405", "%Y%m%d%H%M%S"
	n := len(digits)
	if n != 8 && n != 12 && n != 14 {
		return ""
	}
	if t, err := time.Parse(layout[:n], digits); err != nil || t.Year() < 1950 || t.Year() > 2100 {
		return ""
	}
	return format[:n-2]
}

// noteEpoch tells the user if a column's plain numbers look like timestamps.
func (r *Reader) noteEpoch(c *Column, earliest float64) {
	const day1990, day2050 = 32874, 54789
	first := strconv.FormatFloat(earliest, 'f', -1, 64)
	note := func(what, key, value string) {
		r.spec.Notef("the times in %.60q are taken as plain numbers, and start at %s; if they are %s, set %s = %q", r.Header[c.index], first, what, key, value)
	}
	switch format := compactFormat(first); {
	case format != "":
		note("dates", "time_format", format)
	case earliest >= 1e17:
		note("Unix nanoseconds", "time_unit", "ns")
	case earliest >= 1e14:
		note("Unix microseconds", "time_unit", "us")
	case earliest >= 1e11:
		note("Unix milliseconds", "time_unit", "ms")
	case earliest >= 1e8 && r.spec.From == "": // with from, Unix seconds are right as they stand
		note("Unix seconds", "time_unit", "s")
	case earliest >= day1990 && c.times.latest < day2050:
		note("a spreadsheet's day numbers", "time_unit", "days")
	}
}

// noteIgnoredDate tells the user if plain numbers may start afresh on each day of a date column.
func (r *Reader) noteIgnoredDate(c *Column) {
	if c.times.ignoredDate == nil || c.times.latest > 240000 { // the most that a time of day can be, written as HHMMSS
		return
	}
	dates, times := r.Header[c.times.ignoredDate.index], r.Header[c.index]
	r.spec.Notef("the times in %.60q are taken as plain numbers, and %.60q is ignored; if they are times of day, "+
		"say columns = { %s = [%.60q, %.60q] } and give a time_format for both", times, dates, r.schema.Time, dates, times)
}
