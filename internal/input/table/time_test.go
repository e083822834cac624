package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hindsight/hindsight/internal/testkit"
)

func joining(parts ...string) Spec {
	return Spec{Columns: map[string]string{"time": parts[0]}, Joined: map[string][]string{"time": parts}}
}

func (s Spec) formatted(format string) Spec {
	s.TimeFormat = format
	return s
}

func TestTimesOfALog(t *testing.T) {
	const twoDays = "Date,Time,type|03/14/2022,09:00 PM,a|03/15/2022,06:30 AM,b"
	const clocks = "type,time|a,08:00:00|b,08:30:00|c,09:00:00"
	for _, c := range []struct {
		rows string // parted by |
		spec Spec
		want string // the times, or a part of the error
		note string // a part of the notes, or empty if there must be none
	}{
		{twoDays, Spec{}, "a@0 b@34200", ""},
		{twoDays, joining("Date", "Time"), "a@0 b@34200", ""},
		{twoDays, joining("Date", "Time").formatted("%m/%d/%Y %I:%M %p"), "a@0 b@34200", ""},
		{twoDays, Spec{TimeFormat: "%m/%d/%Y %I:%M %p"}, "a@0 b@34200", ""},
		{twoDays, Spec{TimeFormat: "%I:%M %p"}, `time = ["Date", "Time"]`, ""},
		{twoDays, Spec{From: "2022-03-15"}, "b@23400", ""},
		{twoDays, Spec{From: "06:00"}, "need a date", ""},
		{twoDays, joining("Time"), "a@0 b@-52200", ""},
		{twoDays, joining("Date", "Tim"), `did you mean "Time"`, ""},
		{"date,time,type|2022-03-14 00:00:00,21:00,a|2022-03-15 00:00:00,1899-12-30 06:30:00,b", Spec{}, "a@0 b@34200", ""},
		{"date,time,type|20220314,21:00,a|20220315,6:30,b", Spec{}, "a@0 b@34200", ""},
		{"date,time,type|01/02/2022,21:00,a|13/02/2022,21:00,b", Spec{}, "a@0 b@1.0368e+06", ""},
		{"date,time,type|01/02/2022,21:00,a|01/02/2022,22:00,b", Spec{}, "a@0 b@3600", ""},
		{"date,time,type|2022-03-14,21:00,a|2022-03-15,,b", Spec{}, "the time is missing", ""},
		{"date,time,type|2022-03-14,2022-03-14 21:00,a|2022-03-19,2022-03-14 22:00,b", Spec{}, "a@0 b@3600", ""},
		{"born,time,type|1980-03-14,21:00,a|1975-03-15,22:00,b", Spec{}, `time = ["born", "time"]`, ""},
		{"date,time,type|2022-03-14,2100,a|2022-03-15,0630,b", Spec{}, "a@2100 b@630", `"date" is ignored`},
		{"y,m,d,type|2022,2,28,a|2022,3,1,b", joining("y", "m", "d").formatted("%Y %m %d"), "a@0 b@86400", ""},

		{"type,time|a,1700000000|b,1700000010", Spec{}, "a@1.7e+09 b@1.70000001e+09", `time_unit = "s"`},
		{"type,time|a,1700000000|b,1700000010", Spec{From: "1700000000"}, "a@0 b@10", ""},
		{"type,time|a,1700000000000", Spec{}, "a@1.7e+12", `time_unit = "ms"`},
		{"type,time|a,45305.5", Spec{}, "a@45305.5", `time_unit = "days"`},
		{"type,time|a,20240114", Spec{}, "a@2.0240114e+07", `time_format = "%Y%m%d"`},
		{"type,time|a,45305|b,86000", Spec{}, "a@45305 b@86000", ""},
		{"type,time|a,1700000000|b,1700000010.25", Spec{TimeUnit: "s", From: "2023-11-14 22:13"}, "a@20 b@30.25", ""},
		{"type,time|a,1.7e12|b,1700000000250", Spec{TimeUnit: "ms", From: "1699999999000"}, "a@1 b@1.25", ""},
		{"type,time|a,1700000000000000000|b,1700000000000000001", Spec{TimeUnit: "ns"}, "a@0 b@1e-09", ""},
		{"type,time|a,45305.3958333333|b,45305.4034722222", Spec{TimeUnit: "days", From: "2024-01-14 09:00"}, "a@1800 b@2460", ""},
		{"type,time|a,1700000000000", Spec{TimeUnit: "s"}, "too far from the epoch", ""},

		{clocks, Spec{From: "08:15", To: "24:00"}, "b@900 c@2700", ""},
		{clocks, Spec{From: "8:15 am", To: "09:00:00", TimeFormat: "%T"}, "b@900", ""},
		{clocks, Spec{From: "2024-01-14 08:15"}, "only times of day", ""},
		{"type,time|a,2024-01-14 08:00|b,2024-01-14 08:30", Spec{From: "08:15"}, "b@900", ""},
		{"type,time|a,2024-01-14 08:00-05", Spec{From: "2024-01-14 08:00"}, "a@18000", "from has none"},

		{"type,time|a,24-01-14 23:59:50|b,24-01-15 00:00:10", Spec{}, "could start with the year", ""},
		{"type,time|a,24/01/31|b,24/02/01", Spec{Skip: new(Skipped)}, "could start with the year", ""},
		{"type,time|a,14/01/24|b,15/01/24", Spec{}, "a@0 b@86400", "end with the year"},
		{"type,time|a,14.01.24|b,15.01.24", Spec{}, "a@0 b@86400", ""},
		{"type,time|a,01/14/24|b,01/15/24", Spec{}, "a@0 b@86400", ""},
		{"type,time|a,14/01/99|b,15/01/99", Spec{}, "a@0 b@86400", ""},
	} {
		notes := ""
		c.spec.Path = testkit.File(t, "x", strings.ReplaceAll(c.rows, "|", "\n"))
		c.spec.Note = func(note string) { notes += note }
		got, err := readLog(c.spec)
		if err == nil && got != c.want || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %q, %v; want %q", c.rows, got, err, c.want)
		}
		if !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s: the notes are %q, want %q", c.rows, notes, c.note)
		}
	}
}

var formatCases = [][3]string{ // format, text, and the time in UTC or a part of the error
	{"%Y_%m_%d", "2024_03_04", "2024-03-04 00:00:00"},
	{"%d/%m/%Y %H:%M:%S,%f", "04/03/2024  13:05:06,250", "2024-03-04 13:05:06.25"},
	{"%D %T:%f", "03/04/24 13:05:06:5", "2024-03-04 13:05:06.5"},
	{"%-d %b %Y %I%p %Z", "4 MAR 2024 1pm GMT", "2024-03-04 13:00:00"},
	{"%s", "1700000000", "2023-11-14 22:13:20"},
	{"%FT%T%:z", "2024-03-04T13:05:06-05:00", "2024-03-04 18:05:06"},
	{"%d.%m.%Y %T.%f", "04.03.2024 13:05:06", "2024-03-04 13:05:06"},
	{"%d.%m.%Y %T", "04.03.2024 13:05:06.123456789", "2024-03-04 13:05:06.123456789"},
	{"%F %T", "2016-12-31 23:59:60", "2017-01-01 00:00:00"},
	{"Jan 2 %Y 100%%", "Jan 2 2024 100%", "2024-01-01 00:00:00"},
	{"%F", "2023-02-29", "its month does not have"},
	{"%F %T", "2023-04-31 10:00:00.5", "does not match"},
	{"%F", "24-01-14", "does not match"},
	{"%F %Z", "2024-01-14 EST", "ambiguous"},
	{"%F %Q", "", `"%Q" is not supported`},
	{"%F %", "", `"%" is not supported`},
}

func parseWithFormat(format, text string) (instant, error) {
	f, err := newTimeFormat(format)
	if err != nil {
		return instant{}, err
	}
	return f.parse(text)
}

func TestTimeFormat(t *testing.T) {
	for _, c := range formatCases {
		at, err := parseWithFormat(c[0], c[1])
		if got := string(at.append(nil)); err == nil && got != c[2] || err != nil && !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q: got %s, %v", c, got, err)
		}
	}
}

// Any format and text give a time or an error, and a plain date is read as package time reads it.
func FuzzTimeFormat(f *testing.F) {
	for _, c := range formatCases {
		f.Add(c[0], c[1])
	}
	plainDate := regexp.MustCompile(`^[1-9]\d{3}-\d\d-\d\d$`)
	f.Fuzz(func(t *testing.T, format, text string) {
		if at, err := parseWithFormat(format, text); err == nil && (at.nanos < 0 || at.nanos >= 1e9) {
			t.Errorf("%v", at)
		}
		at, err := parseWithFormat("%F", text)
		want, wantErr := time.Parse(time.DateOnly, text)
		if plainDate.MatchString(text) && ((err == nil) != (wantErr == nil) || err == nil && at.seconds != want.Unix()) {
			t.Errorf("%v, %v; want %v, %v", at, err, want, wantErr)
		}
	})
}

func FuzzISOAndClock(f *testing.F) {
	f.Add("2024-02-29T10:00:00.25+01:30")
	f.Add("11:05:06 PM")
	f.Add("23:05:06")
	f.Fuzz(func(t *testing.T, text string) {
		at, isISO := parseISO([]byte(text))
		if want, err := time.Parse(time.RFC3339Nano, text); isISO && err == nil && at != (instant{want.Unix(), int64(want.Nanosecond()), true}) {
			t.Errorf("%v, want %v", at, want)
		}
		seconds, isClock := parseClock(text)
		for _, layout := range []string{time.TimeOnly, "3:04:05 PM"} {
			want, err := time.Parse(layout, text)
			if isClock && err == nil && math.Abs(seconds-want.Sub(time.Date(0, 1, 1, 0, 0, 0, 0, time.UTC)).Seconds()) > 1e-6 {
				t.Errorf("%v, want %v", seconds, want)
			}
		}
	})
}

func FuzzCount(f *testing.F) {
	f.Add("1700000000.25", uint8(0))
	f.Add("-1500.5", uint8(1))
	f.Add("45305.3958333333", uint8(4))
	f.Fuzz(func(t *testing.T, text string, unit uint8) {
		unit %= uint8(len(TimeUnits))
		at, err := parseCount(text, TimeUnits[unit])
		if err != nil {
			return
		}
		v, _ := strconv.ParseFloat(text, 64)
		want := []float64{v, v / 1e3, v / 1e6, v / 1e9, (v - 25569) * 86400}[unit]
		if got := at.since(0); math.Abs(got-want) > 1e-3 {
			t.Errorf("%v, want %v", got, want)
		}
	})
}

// Any dates, times and bound give finite times or an error.
func FuzzLogTimes(f *testing.F) {
	f.Add("03/14/2022", "09:00 PM", "2022-03-15", "06:30", "08:15")
	f.Add("24-01-14", "1700000000", "Jan 14, 2024", "14.01.24 10:00", "")
	f.Fuzz(func(t *testing.T, date1, time1, date2, time2, from string) {
		path := testkit.File(t, "x", fmt.Sprintf("date,time,type\n%q,%q,a\n%q,%q,b", date1, time1, date2, time2))
		for _, spec := range []Spec{{}, {TimeUnit: "ms"}, joining("date", "time")} {
			spec.Path, spec.From = path, from
			if got, _ := readLog(spec); strings.Contains(got, "@NaN") || strings.Contains(got, "@+Inf") {
				t.Error(got)
			}
		}
	})
}
