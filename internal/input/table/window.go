package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A window is the part of a table that from and to select.
type window struct {
	column   *Column
	ready    bool
	from, to float64
	// oneDay says that from or to is a time of day, so that all rows must lie on one day.
	oneDay bool
}

func (r *Reader) openWindow() error {
	if r.spec.From == "" && r.spec.To == "" {
		return nil
	}
	r.window.column = r.found[r.schema.Time]
	if r.window.column == nil {
		return fmt.Errorf("%s: from and to select by time, but the table has no such column", r.spec.Name)
	}
	return nil
}

func (r *Reader) inWindow() bool {
	w := &r.window
	t := r.Time(w.column)
	if r.err == nil && !w.ready { // only now is it known how the column writes its times
		w.ready = true
		w.from = r.bound("from", r.spec.From, math.Inf(-1))
		w.to = r.bound("to", r.spec.To, math.Inf(1))
	}
	if r.err == nil && w.oneDay {
		if start := w.column.times.dayStart(); t < start || t >= start+secondsPerDay {
			r.err = r.Errorf(w.column, "the rows lie on several days, so from and to need a date, as in \"2024-01-14 08:15\"")
		}
	}
	return r.err == nil && t >= w.from && t < w.to
}

// dayStart is the value of Time at the midnight before the first row.
func (s *timeStyle) dayStart() float64 {
	return -float64((s.epoch%secondsPerDay + secondsPerDay) % secondsPerDay)
}

// bound gives from or to as a value of Time.
func (r *Reader) bound(key, text string, otherwise float64) float64 {
	style := &r.window.column.times
	if text == "" {
		return otherwise
	}
	if !style.stamped {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(v) {
			r.err = fmt.Errorf("%s: its times are numbers, so %s must be one too, not %q; if they count from an epoch, set time_unit", r.spec.Name, key, text)
		}
		return v
	}
	if seconds, isClock := parseClock(text); isClock && !style.readsAsClock(text) {
		r.window.oneDay = !style.clockOnly
		r.noteNaiveBound(key)
		return style.dayStart() + seconds
	}
	t, isISO := parseISO([]byte(text))
	var err error
	switch {
	case isISO && style.clockOnly:
		err = errDatedBound
	case !isISO:
		t, err = style.parseBound(text)
	}
	if err != nil {
		r.err = fmt.Errorf("%s: %s = %q %w", r.spec.Name, key, text, err)
	} else if !t.zoned {
		r.noteNaiveBound(key)
	}
	return t.since(style.epoch)
}

var errDatedBound = fmt.Errorf("has a date, but the table has only times of day; give one of those, as in %q", "08:15")

// readsAsClock reports whether time_format has its own reading of a time of day, as "%M:%S" has of 08:15.
func (s *timeStyle) readsAsClock(text string) bool {
	if s.dates.format == nil {
		return false
	}
	_, err := s.dates.format.parse(text)
	return err == nil
}

// parseBound reads a bound that is written as the column's own times are.
func (s *timeStyle) parseBound(text string) (instant, error) {
	if v, err := strconv.ParseFloat(text, 64); err == nil && s.unit != "" {
		if !isInteger([]byte(text)) {
			text = strconv.FormatFloat(v, 'f', -1, 64)
		}
		return parseCount(text, s.unit)
	}
	return s.dates.parse([]byte(text))
}

func (r *Reader) noteNaiveBound(key string) {
	if r.window.column.times.zoned {
		r.spec.Notef("its times have zones but %s has none, so that is taken as UTC", key)
	}
}

var timeOfDay = regexp.MustCompile(`^(?i)(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?[\s\x{a0}\x{202f}]*([ap]m)?$`)

// parseClock reads a time of day, up to 24:00, as seconds from midnight.
func parseClock(text string) (seconds float64, ok bool) {
	m := timeOfDay.FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	hour, _ := strconv.Atoi(m[1])
	minute, _ := strconv.Atoi(m[2])
	seconds, _ = strconv.ParseFloat(m[3], 64) // 0 if they are left out
	if m[4] != "" && hour > 12 {
		return 0, false
	}
	switch strings.ToLower(m[4]) {
	case "am":
		hour %= 12
	case "pm":
		hour = hour%12 + 12
	}
	seconds += float64(3600*hour + 60*minute)
	return seconds, seconds <= secondsPerDay
}

// isDated reports whether from or to names a day.
func isDated(bound string) bool {
	_, isISO := parseISO([]byte(bound))
	return isISO || numericDate.MatchString(bound)
}

// Window gives the value of Time that is to count as 0, and the window's length if both ends
// are known. That value is from. Without from it is 0 for numbers, and for timestamps the earliest.
// It also tells the user of plain numbers that may be meant as timestamps.
func (r *Reader) Window(c *Column, earliest float64) (start, length float64) {
	if c.times.stamped {
		start = earliest
	} else {
		r.noteEpoch(c, earliest)
		r.noteIgnoredDate(c)
	}
	if r.spec.From != "" && !math.IsInf(r.window.from, -1) {
		start = r.window.from
	}
	if r.spec.To != "" && !math.IsInf(r.window.to, 1) {
		length = r.window.to - start
	}
	return start, length
}
