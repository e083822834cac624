package table

import (
	"time"

	"github.com/hindsight/hindsight/internal/config"
)

// timeStyle is how a column writes its times.
type timeStyle struct {
	known   bool
	stamped bool
	epoch   time.Time // its first timestamp
}

// Stamped reports whether the column has held timestamps, and not numbers.
func (c *Column) Stamped() bool { return c.times.stamped }

var isoLayouts = []string{
	"2006-01-02T15:04:05Z07:00", "2006-01-02 15:04:05Z07:00", "2006-01-02T15:04:05", "2006-01-02 15:04:05",
	"2006-01-02T15:04", "2006-01-02 15:04", "2006-01-02",
}

// Time gives a number as it stands, and a timestamp as seconds from the column's first.
func (r *Reader) Time(c *Column) float64 {
	style := &c.times
	if !style.known {
		style.stamped = !r.Empty(c) && !r.IsNumber(c)
	}
	if !style.stamped {
		style.known = true
		return r.Number(c, config.NonNegative)
	}
	for _, layout := range isoLayouts {
		if t, err := time.Parse(layout, string(r.cell(c))); err == nil {
			if !style.known {
				style.known, style.epoch = true, t
			}
			return t.Sub(style.epoch).Seconds()
		}
	}
	r.Fail(c, "%q is not a time", clip(string(r.cell(c)), 60))
	return 0
}
