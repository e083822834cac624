package table

import (
	"errors"
	"math"
	"strconv"
	"time"
)

var (
	errDayOrMonth = columnError{errors.New(`could start with the day or the month; settle it with time_format, as in "%d/%m/%Y %H:%M:%S"`)}
	errYearOrDay  = columnError{errors.New(`could start with the year or end with it; settle it with time_format, as in "%y-%m-%d %H:%M:%S" or "%d-%m-%y %H:%M:%S"`)}
)

type dayOrder int

const (
	dayFirst dayOrder = iota + 1
	monthFirst
)

// dayOrder reads the column from the start, until a date shows whether the day comes first.
func (r *Reader) dayOrder(c *Column) (order dayOrder, err error) {
	err = r.scan(c.datePart(), func(cell []byte) bool {
		order = orderOf(cell)
		return order == 0
	})
	if err == nil && order == 0 {
		err = errDayOrMonth
	}
	return order, err
}

func orderOf(cell []byte) dayOrder {
	m := numericDate.FindSubmatch(cell)
	if m == nil {
		return 0
	}
	switch first, second := digitsValue(m[1]), digitsValue(m[3]); {
	case first > 12 && second <= 12:
		return dayFirst
	case second > 12 && first <= 12:
		return monthFirst
	}
	return 0
}

func digitsValue(digits []byte) int {
	n, _ := strconv.Atoi(string(digits))
	return n
}

// checkYearLast looks at a column of dates like 24-01-14, which we read with the year last. If all
// of them could also start with the year, the reading that spans less time is the likely one.
// So it refuses the column if that has the year first, and otherwise gives a note.
func (r *Reader) checkYearLast(c *Column) error {
	yearFirst, yearLast := newDateRange(), newDateRange()
	ambiguous, dotted := true, false
	err := r.scan(c.datePart(), func(cell []byte) bool {
		m := numericDate.FindSubmatch(cell)
		if m == nil {
			return true
		}
		first, month, last := digitsValue(m[1]), digitsValue(m[3]), digitsValue(m[4])
		dotted = m[2][0] == '.'
		yearLast.add(last, month, first)
		ambiguous = yearFirst.add(first, month, last) && len(m[1]) == 2 && len(m[5]) == 0
		return ambiguous
	})
	windowed := r.spec.From != "" || r.spec.To != ""
	switch {
	case err != nil || !ambiguous:
		return err
	case yearFirst.span() < yearLast.span():
		return errYearOrDay
	case !dotted && (yearLast.span() > 0 || windowed): // within one day, the date changes no time
		r.spec.Notef("its dates are taken to end with the year; if they start with it, say so with time_format, as in %q", "%y-%m-%d %H:%M:%S")
	}
	return nil
}

// A dateRange holds the earliest and the latest of some dates, in seconds.
type dateRange struct{ earliest, latest float64 }

func newDateRange() dateRange { return dateRange{math.Inf(1), math.Inf(-1)} }

func (d *dateRange) span() float64 { return d.latest - d.earliest }

// add takes in a date with a year of two digits, and reports whether there is such a day.
func (d *dateRange) add(year, month, day int) bool {
	if year < 69 { // as strptime has it
		year += 100
	}
	date := time.Date(1900+year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	d.earliest = min(d.earliest, float64(date.Unix()))
	d.latest = max(d.latest, float64(date.Unix()))
	return int(date.Month()) == month && date.Day() == day
}
