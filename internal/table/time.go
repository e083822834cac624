package table

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/hindsight/hindsight/internal/config"
)

// timeStyle is how a column writes its times.
type timeStyle struct {
	known, stamped bool
	epoch          int64 // the second from which its timestamps count
	dates          dateParser
}

// Stamped reports whether the column has held timestamps, and not numbers.
func (c *Column) Stamped() bool { return c.times.stamped }

// Time gives a number as it stands, and a timestamp as seconds from some moment. Window says where they start.
func (r *Reader) Time(c *Column) float64 {
	style := &c.times
	if !style.known && !r.Empty(c) {
		style.stamped = r.spec.TimeFormat != "" || !r.IsNumber(c)
		style.dates = dateParser{format: strftime.Replace(r.spec.TimeFormat), order: func() (dayOrder, error) { return r.dayOrder(c) }, note: r.spec.Notef}
	}
	if !style.stamped {
		v := r.Number(c, config.NonNegative)
		style.known = style.known || r.err == nil
		return v
	}
	t, typed := instant{}, false
	if r.typed != nil {
		t, typed = r.typed.instant(r, c.index)
	}
	if !typed {
		var err error
		if t, err = style.dates.parse(r.cell(c)); err != nil {
			r.failTime(c, err)
			return 0
		}
	}
	if !style.known {
		style.known, style.epoch = true, t.seconds
	}
	return t.since(style.epoch)
}

func (r *Reader) failTime(c *Column, err error) {
	switch {
	case r.Empty(c):
		r.Fail(c, "the time is missing")
	case errors.Is(err, errDayOrMonth) && r.err == nil: // that is the whole column's fault, so it cannot be skipped
		r.err = r.Errorf(c, "%q %w", clip(string(r.cell(c)), 60), err)
	default:
		r.Fail(c, "%q %w", clip(string(r.cell(c)), 60), err)
	}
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

// dayOrder reads the column from the start, until a date shows whether the day comes first.
func (r *Reader) dayOrder(c *Column) (dayOrder, error) {
	quiet := Spec{Path: r.spec.Path, Columns: r.spec.Columns, Encoding: r.spec.Encoding, Sheet: r.spec.Sheet}
	again, err := Open(&quiet, r.schema)
	if err != nil {
		return 0, err
	}
	defer again.Close()
	for again.Next() || errors.As(again.err, new(badRow)) {
		if order := orderOf(again.cell(c)); order != 0 {
			return order, nil
		}
		again.err = nil
	}
	return 0, errDayOrMonth
}

// A window is the part of a table that from and to select.
type window struct {
	column   *Column
	ready    bool
	from, to float64
}

func (r *Reader) openWindow() error {
	if r.spec.From == "" && r.spec.To == "" {
		return nil
	}
	if r.window.column = r.found[r.schema.Time]; r.window.column == nil {
		return fmt.Errorf("%s: from and to select by time, but the table has no such column", r.spec.Name)
	}
	return nil
}

func (r *Reader) inWindow() bool {
	w := &r.window
	t := r.Time(w.column)
	if r.err == nil && !w.ready { // only now is it known how the column writes its times
		w.ready, w.from, w.to = true, r.bound("from", r.spec.From, math.Inf(-1)), r.bound("to", r.spec.To, math.Inf(1))
	}
	return r.err == nil && t >= w.from && t < w.to
}

func (r *Reader) bound(key, text string, otherwise float64) float64 {
	style := &r.window.column.times
	if text == "" {
		return otherwise
	}
	if !style.stamped {
		v, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(v) {
			r.err = fmt.Errorf("%s: its times are numbers, so %s must be one too, not %q", r.spec.Name, key, text)
		}
		return v
	}
	t, zoned, isISO := parseISO([]byte(text))
	if isISO && !zoned && style.dates.zoned {
		r.spec.Notef("its times have zones but %s has none, so that is taken as UTC", key)
	}
	if !isISO {
		var err error
		if t, err = style.dates.parse([]byte(text)); err != nil {
			r.err = fmt.Errorf("%s: %s = %q %w", r.spec.Name, key, text, err)
		}
	}
	return t.since(style.epoch)
}

// Window gives the value of Time that is to count as 0, and the window's length if both ends
// are known. That value is from. Without from it is 0 for numbers, and for timestamps the earliest.
func (r *Reader) Window(c *Column, earliest float64) (start, length float64) {
	if c.times.stamped {
		start = earliest
	}
	if r.spec.From != "" {
		start = r.window.from
	}
	if r.spec.To != "" && !math.IsInf(r.window.to, 1) {
		length = r.window.to - start
	}
	return start, length
}
