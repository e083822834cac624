package table

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"regexp"
	"slices"
	"strings"
)

var errPartMissing = errors.New("lacks one of its parts")

// Positions lists the columns of the header, from 0, that c is read from. Only a joined time has
// several. A date that `columns` does not name is joined once the first time has been read.
func (c *Column) Positions() []int {
	if c.times.parts == nil {
		return []int{c.index}
	}
	var positions []int
	for _, part := range c.times.parts {
		positions = append(positions, part.index)
	}
	return positions
}

// datePart is the column whose cells start with the date.
func (c *Column) datePart() *Column {
	if c.times.parts == nil {
		return c
	}
	return c.times.parts[0]
}

// timeCell gives the text of a time: its cell, or its cells joined by one space.
func (r *Reader) timeCell(c *Column) []byte {
	style := &c.times
	if len(style.parts) < 2 {
		return r.cell(c)
	}
	style.joined = style.joined[:0]
	for _, part := range style.parts {
		style.joined = append(style.joined, r.cell(part)...)
		style.joined = append(style.joined, ' ')
	}
	return style.joined[:len(style.joined)-1]
}

var (
	// midnight is the time that many writers put after a bare date.
	midnight = regexp.MustCompile(`[ T](0?0:00(:00(\.0+)?)?Z?|12:00(:00)? AM)$`)
	// dayZero is the date that spreadsheets and pandas put before a bare time of day.
	dayZero = regexp.MustCompile(`^(1899-12-3[01]|1900-01-01)[ T]`)
)

func (r *Reader) joinedTimestamp(c *Column) (instant, error) {
	style := &c.times
	if slices.ContainsFunc(style.parts, r.Empty) {
		return instant{}, errPartMissing
	}
	if len(style.parts) > 2 {
		return style.dates.parse(r.timeCell(c))
	}
	date := r.cell(style.parts[0])
	if bytes.IndexByte(date, ':') >= 0 {
		date = midnight.ReplaceAll(date, nil)
	}
	style.joined = append(style.joined[:0], date...)
	style.joined = append(style.joined, ' ')
	clock := r.cell(style.parts[1])
	style.joined = append(style.joined, clock[len(dayZero.Find(clock)):]...)
	t, err := style.dates.parse(style.joined)
	if err != nil && style.dates.format != nil { // the format may describe that midnight
		return style.dates.parse(r.timeCell(c))
	}
	return t, err
}

var (
	// dateName matches the folded name of a log's own date, in some languages.
	dateName = regexp.MustCompile(`^(date|day|datum|fecha|jour|dia|día|дата|日期|日付)$`)
	// bareDate matches what looks like a date without a time of day.
	bareDate = regexp.MustCompile(`^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(\d\d)?|\d\d?[- /]\pL{3,9}[- /]\d\d(\d\d)?|\pL{3,9} \d\d?,? \d{4})$`)
)

// joinDate keeps the days of a log apart, if c has only the time of day and another column has the date.
// It joins that column if the names leave no doubt, and otherwise asks the user.
func (r *Reader) joinDate(c *Column) {
	style := &c.times
	if !style.stamped {
		if date, sure := r.dateColumn(c); sure && r.varies(date) {
			style.ignoredDate = date
		}
		return
	}
	if !style.clockOnly && !dayZero.Match(r.cell(c)) {
		return
	}
	date, sure := r.dateColumn(c)
	format := style.dates.format
	wantsDate := format != nil && format.dated && style.clockOnly || isDated(r.spec.From) || isDated(r.spec.To)
	if date == nil || !wantsDate && !r.varies(date) {
		return
	}
	if sure && (format == nil || format.dated) {
		style.parts, style.clockOnly = []*Column{date, c}, false
		return
	}
	ours, dates, times := r.schema.Time, r.Header[date.index], r.Header[c.index]
	r.err = r.Errorf(c, "it has only the time of day, and %q may have the day; join them with columns = { %s = [%q, %q] } "+
		"and any time_format for both, or put all rows on one day with columns = { %s = [%q] }", dates, ours, dates, times, ours, times)
}

// dateColumn gives the unused column that is likeliest to hold c's date, or nil. It is sure of
// one that has a date in this row and is named as c's partner, like pickup_date for pickup_time.
func (r *Reader) dateColumn(c *Column) (date *Column, sure bool) {
	used := slices.Collect(maps.Values(r.found))
	partner := strings.Replace(Fold(r.Header[c.index]), "time", "date", 1)
	var named, doubtful *Column
	for i, header := range r.Header {
		other, name := r.At(i), Fold(header)
		if slices.Contains(used, other) {
			continue
		}
		cell := midnight.ReplaceAll(r.peek(other), nil)
		mayBeDate := bareDate.Match(cell) || compactFormat(string(cell)) != "" || isNull(cell)
		switch {
		case name == partner && mayBeDate:
			return other, true
		case dateName.MatchString(name) && mayBeDate:
			named = cmp.Or(named, other)
		case name == partner || name == "date" || name == "day" || bareDate.Match(cell):
			doubtful = cmp.Or(doubtful, other)
		}
	}
	return cmp.Or(named, doubtful), named != nil
}

// peek gives the cell of an unused column. A type that cannot be read there is no fault of the row.
func (r *Reader) peek(c *Column) []byte {
	before := r.err
	cell := r.cell(c)
	r.err = before
	return cell
}

// varies reports whether a column holds more than one value.
func (r *Reader) varies(c *Column) bool {
	first, same := slices.Clone(r.cell(c)), true
	err := r.scan(c, func(cell []byte) bool {
		same = isNull(cell) || bytes.Equal(cell, first)
		return same
	})
	return err != nil || !same
}
