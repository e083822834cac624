package table

import (
	"errors"
	"time"

	"github.com/hindsight/hindsight/internal/input/config"
)

const secondsPerDay = 86400

// timeStyle is how a column writes its times.
type timeStyle struct {
	known, stamped bool
	epoch          int64   // the second from which its timestamps count
	latest         float64 // the largest time, if they are plain numbers
	unit           string  // time_unit, if it applies
	clockOnly      bool    // they are times of day, without a date
	zoned, naive   bool    // some have had a zone, and some have had none
	dates          dateParser

	parts       []*Column // the columns whose cells are joined, if the time has several
	ignoredDate *Column   // a column of dates that stands beside plain numbers, or nil
	joined      []byte    // a buffer for the joined text
}

// An instant counts from 1970. Unlike a time.Duration, it spans any years.
type instant struct {
	seconds, nanos int64
	zoned          bool // its source gave it a time zone
}

func (t instant) since(epoch int64) float64 { return float64(t.seconds-epoch) + float64(t.nanos)/1e9 }

func (t instant) append(text []byte) []byte {
	return time.Unix(t.seconds, t.nanos).UTC().AppendFormat(text, "2006-01-02 15:04:05.999999999")
}

// A columnError is the fault of a whole column, so that skipping rows cannot mend it.
type columnError struct{ error }

// Stamped reports whether the column has held timestamps, and not numbers.
func (c *Column) Stamped() bool { return c.times.stamped }

// Time gives a number as it stands, and a timestamp as seconds from some moment. Window says where they start.
func (r *Reader) Time(c *Column) float64 {
	style := &c.times
	if !style.known && !r.Empty(c) {
		r.settleTimeStyle(c)
	}
	if !style.stamped {
		v := r.Number(c, config.NonNegative)
		style.known = style.known || r.err == nil
		if v > style.latest {
			style.latest = v
		}
		return v
	}
	t, typed := instant{}, false
	if r.typed != nil && len(style.parts) < 2 {
		t, typed = r.typed.instant(r, c.index)
	}
	if !typed {
		var err error
		t, err = r.timestamp(c)
		if err != nil {
			r.failTime(c, err)
			return 0
		}
	}
	if t.zoned && !style.zoned || !t.zoned && !style.naive {
		r.recordZone(style, t.zoned)
	}
	if !style.known {
		style.known, style.epoch = true, t.seconds
	}
	return t.since(style.epoch)
}

// settleTimeStyle tells from the current row how the column writes its times.
func (r *Reader) settleTimeStyle(c *Column) {
	style := &c.times
	style.dates = dateParser{
		order:    func() (dayOrder, error) { return r.dayOrder(c) },
		yearLast: func() error { return r.checkYearLast(c) },
	}
	if r.spec.TimeFormat != "" {
		format, err := newTimeFormat(r.spec.TimeFormat)
		if err != nil {
			r.err = r.Errorf(nil, "time_format: %w", err)
			return
		}
		style.dates.format = format
	}
	isNumber := len(style.parts) < 2 && r.IsNumber(c)
	style.stamped = !isNumber || r.spec.TimeFormat != "" || r.spec.TimeUnit != ""
	if style.stamped && r.spec.OnTimestamps != nil {
		r.spec.OnTimestamps()
	}
	style.unit = ""
	if isNumber {
		style.unit = r.spec.TimeUnit
	} else if r.spec.TimeUnit != "" {
		r.spec.Notef("its times are not numbers, so time_unit is not used")
	}
	if format := style.dates.format; format != nil && !format.dated {
		style.clockOnly = true
	} else {
		_, style.clockOnly = parseClock(string(r.timeCell(c)))
	}
	if style.parts == nil && r.err == nil {
		r.joinDate(c)
	}
}

// timestamp reads a time from its text.
func (r *Reader) timestamp(c *Column) (instant, error) {
	style := &c.times
	if len(style.parts) > 1 {
		return r.joinedTimestamp(c)
	}
	if style.unit != "" {
		return r.countedTimestamp(c)
	}
	return style.dates.parse(r.cell(c))
}

// recordZone takes note of the column's first time with a zone, or its first without.
func (r *Reader) recordZone(style *timeStyle, zoned bool) {
	style.zoned = style.zoned || zoned
	style.naive = style.naive || !zoned
	if style.zoned && style.naive {
		r.spec.Notef("some times have a zone and some do not; those are taken as UTC")
	}
}

func (r *Reader) failTime(c *Column, err error) {
	text := clip(string(r.timeCell(c)), 60)
	switch {
	case r.Empty(c) || errors.Is(err, errPartMissing):
		r.Fail(c, "the time is missing")
	case errors.As(err, new(columnError)) && r.err == nil:
		r.err = r.Errorf(c, "%q %w", text, err)
	default:
		r.Fail(c, "%q %w", text, err)
	}
}

// scan reads the table again from the start, and shows each cell of a column until visit gives false.
func (r *Reader) scan(c *Column, visit func(cell []byte) bool) error {
	quiet := *r.spec
	quiet.From, quiet.To, quiet.Limit = "", "", 0
	quiet.Skip, quiet.Note, quiet.Inspect = nil, nil, nil
	again, err := Open(&quiet, r.schema)
	if err != nil {
		return err
	}
	defer again.Close()
	for again.Next() || errors.As(again.err, new(badRow)) {
		if !visit(again.cell(again.At(c.index))) {
			break
		}
		again.err = nil
	}
	return nil
}
