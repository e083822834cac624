package table

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	errNoTime     = errors.New(`is not a time that we know; say how to read it with time_format, as in "%d/%m/%Y %H:%M:%S"`)
	errNoMatch    = errors.New("does not match time_format")
	errDayOrMonth = errors.New(`could start with the day or the month; settle it with time_format, as in "%d/%m/%Y %H:%M:%S"`)
)

type dayOrder int

const (
	dayFirst dayOrder = iota + 1
	monthFirst
)

// A dateParser reads one column's timestamps. Those without a zone are taken as UTC.
type dateParser struct {
	format string // time_format as a layout of package time, or empty
	order  func() (dayOrder, error)
	note   func(string, ...any)

	settled      dayOrder
	layout       string // the last that fitted
	zoned, naive bool
}

var strftime = strings.NewReplacer(
	".%f", ".999999999", "%Y", "2006", "%y", "06", "%m", "1", "%d", "2", "%e", "_2", "%j", "002", "%b", "Jan", "%B", "January", "%a", "Mon", "%A", "Monday",
	"%H", "15", "%I", "3", "%M", "04", "%S", "05", "%p", "PM", "%z", "Z0700", "%:z", "Z07:00", "%F", "2006-01-02", "%T", "15:04:05", "%%", "%")

func (p *dateParser) parse(cell []byte) (t instant, err error) {
	zoned, isISO := false, false
	if p.format == "" {
		t, zoned, isISO = parseISO(cell)
	}
	if !isISO {
		if t, err = p.parseOther(string(cell)); err != nil {
			return t, err
		}
		zoned = strings.Contains(p.layout, "Z07")
	}
	if zoned && !p.zoned || !zoned && !p.naive {
		if p.zoned, p.naive = p.zoned || zoned, p.naive || !zoned; p.zoned && p.naive {
			p.note("some times have a zone and some do not; those are taken as UTC")
		}
	}
	return t, nil
}

var (
	numericDate = regexp.MustCompile(`^(\d\d?)([/.-])(\d\d?)[/.-]\d\d(\d\d)?\b`)
	tidyTime    = strings.NewReplacer(",", " ", "\u202f", " ", "\u00a0", " ", " am", " AM", " pm", " PM", "am", " AM", "pm", " PM", " at ", " ")
	namedZone   = strings.NewReplacer(" UTC", " Z", " GMT", " Z")
	weekday     = regexp.MustCompile(`^(?i)(mon|tue|wed|thu|fri|sat|sun)[a-z]* `)

	namedDates = []string{"2006-1-2", "2006/1/2", "2006.1.2", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2-Jan-2006", "2-Jan-06", "2/Jan/2006", "2006年1月2日"}
	clocks     = []string{"", " 15:04:05", " 15:04", " 3:04:05 PM", " 3:04 PM", "T15:04:05", ":15:04:05"}
	whole      = []string{"20060102T150405", "20060102T150405Z0700", "Jan 2 15:04:05 2006", "Jan 2 15:04:05 Z0700 2006", "15:04:05", "15:04", "3:04:05 PM", "3:04 PM"}
)

func (p *dateParser) parseOther(text string) (instant, error) {
	try := func(layout string) (instant, bool) {
		t, err := time.Parse(layout, text)
		if err == nil {
			p.layout = layout
		}
		return instant{seconds: t.Unix(), nanos: int64(t.Nanosecond())}, err == nil
	}
	if p.format != "" {
		if t, ok := try(p.format); ok {
			return t, nil
		}
		return instant{}, errNoMatch
	}
	text = weekday.ReplaceAllString(strings.Join(strings.Fields(tidyTime.Replace(text)), " "), "")
	text = namedZone.Replace(text)
	dates := namedDates
	if m := numericDate.FindStringSubmatch(text); m != nil {
		var err error
		if dates, err = p.numericDates(m[1], m[2], m[3]); err != nil {
			return instant{}, err
		}
	}
	if slices.ContainsFunc(dates, func(d string) bool { return strings.HasPrefix(p.layout, d) }) {
		if t, ok := try(p.layout); ok {
			return t, nil
		}
	}
	layouts := slices.Clone(whole)
	for _, date := range dates {
		for _, clock := range clocks {
			for _, zone := range []string{"", "Z07:00", " Z07:00", " Z0700"} {
				layouts = append(layouts, date+clock+zone)
			}
		}
	}
	for _, layout := range layouts {
		if t, ok := try(layout); ok {
			return t, nil
		}
	}
	return instant{}, errNoTime
}

// numericDates gives the layouts of a date like 1/2/2024. With dots, the day always comes first.
func (p *dateParser) numericDates(first, mark, second string) (layouts []string, err error) {
	if p.settled == 0 && mark != "." && strings.TrimLeft(first, "0") != strings.TrimLeft(second, "0") {
		if p.settled, err = p.order(); err != nil {
			return nil, err
		}
	}
	start := "2" + mark + "1" + mark
	if p.settled == monthFirst && mark != "." {
		start = "1" + mark + "2" + mark
	}
	return []string{start + "2006", start + "06"}, nil
}

func orderOf(cell []byte) dayOrder {
	m := numericDate.FindSubmatch(cell)
	if m == nil {
		return 0
	}
	first, _ := strconv.Atoi(string(m[1]))
	second, _ := strconv.Atoi(string(m[3]))
	switch {
	case first > 12 && second <= 12:
		return dayFirst
	case second > 12 && first <= 12:
		return monthFirst
	}
	return 0
}

// parseISO reads 2006-01-02 15:04:05.999Z07:00, whose later parts may be left out. It is ours
// because most large logs are written so, and time.Parse would be most of their reading.
func parseISO(b []byte) (t instant, zoned, ok bool) {
	bad := false
	two := func(at int, most byte) int64 {
		if at+2 > len(b) || b[at]-'0' > 9 || b[at+1]-'0' > 9 || (b[at]-'0')*10+b[at+1]-'0' > most {
			bad = true
			return 0
		}
		return int64((b[at]-'0')*10 + b[at+1] - '0')
	}
	if len(b) < 10 || b[4] != '-' || b[7] != '-' {
		return t, false, false
	}
	year, month, day, at := 100*two(0, 99)+two(2, 99), two(5, 12), two(8, 31), 10
	if len(b) >= 16 && (b[10] == 'T' || b[10] == ' ') && b[13] == ':' {
		if t.seconds, at = 3600*two(11, 24)+60*two(14, 59), 16; len(b) > 16 && b[16] == ':' {
			t.seconds, at = t.seconds+two(17, 60), 19
		}
		if at == 19 && len(b) > 20 && (b[19] == '.' || b[19] == ',') {
			for unit := int64(1e8); at+1 < len(b) && b[at+1]-'0' <= 9; unit, at = unit/10, at+1 {
				t.nanos += unit * int64(b[at+1]-'0')
			}
			at++
		}
	}
	if at < len(b)-1 && b[at] == ' ' {
		at++
	}
	switch rest := len(b) - at; {
	case rest == 0:
	case at == 10:
		bad = true
	case string(b[at:]) == "Z" || string(b[at:]) == "UTC":
	case (b[at] == '+' || b[at] == '-') && (rest == 3 || rest == 5 || rest == 6 && b[at+3] == ':'):
		offset := 3600 * two(at+1, 23)
		if rest > 3 {
			offset += 60 * two(len(b)-2, 59)
		}
		t.seconds += offset * (int64(b[at]) - ',') // '+' and '-' lie on either side of ','
	default:
		bad = true
	}
	if bad || month == 0 || day == 0 {
		return t, false, false
	}
	date := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	t.seconds += date.Unix()
	return t, at < len(b), day <= 28 || int64(date.Day()) == day
}
