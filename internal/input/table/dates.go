package table

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	errNoTime = errors.New(`is not a time that we know; say how to read it with time_format, as in "%d/%m/%Y %H:%M:%S"`)
)

// A dateParser reads one column's timestamps. Those without a zone are taken as UTC.
type dateParser struct {
	format *timeFormat // nil without time_format
	// order and yearLast look at the whole column, to settle what one date leaves open.
	order    func() (dayOrder, error)
	yearLast func() error

	settled     dayOrder
	yearSettled bool
	layout      string // the last that fitted
}

func (p *dateParser) parse(cell []byte) (instant, error) {
	if p.format != nil {
		return p.format.parse(string(cell))
	}
	if t, isISO := parseISO(cell); isISO {
		return t, nil
	}
	return p.parseOther(string(cell))
}

var (
	numericDate = regexp.MustCompile(`^(\d\d?)([/.-])(\d\d?)[/.-](\d\d)(\d\d)?\b`)
	tidyTime    = strings.NewReplacer(",", " ", "\u202f", " ", "\u00a0", " ", " am", " AM", " pm", " PM", "am", " AM", "pm", " PM", " at ", " ")
	namedZone   = strings.NewReplacer(" UTC", " Z", " GMT", " Z")
	weekday     = regexp.MustCompile(`^(?i)(mon|tue|wed|thu|fri|sat|sun)[a-z]* `)

	namedDates = []string{"2006-1-2", "2006/1/2", "2006.1.2", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2-Jan-2006", "2-Jan-06", "2/Jan/2006", "2006年1月2日", "20060102"}
	clocks     = []string{"", " 15:04:05", " 15:04", " 3:04:05 PM", " 3:04 PM", "T15:04:05", ":15:04:05"}
	whole      = []string{"20060102T150405", "20060102T150405Z0700", "Jan 2 15:04:05 2006", "Jan 2 15:04:05 Z0700 2006", "15:04:05", "15:04", "3:04:05 PM", "3:04 PM"}
)

func (p *dateParser) parseOther(text string) (instant, error) {
	try := func(layout string) (instant, bool) {
		t, err := time.Parse(layout, text)
		if err == nil {
			p.layout = layout
		}
		return instant{seconds: t.Unix(), nanos: int64(t.Nanosecond()), zoned: strings.Contains(layout, "Z07")}, err == nil
	}
	text = weekday.ReplaceAllString(strings.Join(strings.Fields(tidyTime.Replace(text)), " "), "")
	text = namedZone.Replace(text)
	dates := namedDates
	if m := numericDate.FindStringSubmatch(text); m != nil {
		var err error
		dates, err = p.numericDates(m[1], m[2], m[3], m[5] == "")
		if err != nil {
			return instant{}, err
		}
	}
	if slices.Contains(whole, p.layout) || slices.ContainsFunc(dates, func(d string) bool { return strings.HasPrefix(p.layout, d) }) {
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
func (p *dateParser) numericDates(first, mark, second string, shortYear bool) (layouts []string, err error) {
	if shortYear && !p.yearSettled {
		if err := p.yearLast(); err != nil {
			return nil, err
		}
		p.yearSettled = true
	}
	if p.settled == 0 && mark != "." && strings.TrimLeft(first, "0") != strings.TrimLeft(second, "0") {
		p.settled, err = p.order()
		if err != nil {
			return nil, err
		}
	}
	start := "2" + mark + "1" + mark
	if p.settled == monthFirst && mark != "." {
		start = "1" + mark + "2" + mark
	}
	return []string{start + "2006", start + "06"}, nil
}

// parseISO reads 2006-01-02 15:04:05.999Z07:00, whose later parts may be left out. It is ours
// because most large logs are written so, and time.Parse would be most of their reading.
func parseISO(b []byte) (t instant, ok bool) {
	bad := false
	two := func(at int, most byte) int64 {
		if at+2 > len(b) || b[at]-'0' > 9 || b[at+1]-'0' > 9 || (b[at]-'0')*10+b[at+1]-'0' > most {
			bad = true
			return 0
		}
		return int64((b[at]-'0')*10 + b[at+1] - '0')
	}
	if len(b) < 10 || b[4] != '-' || b[7] != '-' {
		return t, false
	}
	year, month, day, at := 100*two(0, 99)+two(2, 99), two(5, 12), two(8, 31), 10
	if len(b) >= 16 && (b[10] == 'T' || b[10] == ' ') && b[13] == ':' {
		t.seconds = 3600*two(11, 24) + 60*two(14, 59)
		at = 16
		if len(b) > 16 && b[16] == ':' {
			t.seconds += two(17, 60)
			at = 19
		}
		if at == 19 && len(b) > 20 && (b[19] == '.' || b[19] == ',') {
			for unit := int64(1e8); at+1 < len(b) && b[at+1]-'0' <= 9; unit, at = unit/10, at+1 {
				t.nanos += unit * int64(b[at+1]-'0')
			}
			at++
		}
	}
	if bad { // the text may end before at
		return t, false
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
		return t, false
	}
	date := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	t.seconds += date.Unix()
	t.zoned = at < len(b)
	return t, day <= 28 || int64(date.Day()) == day
}
