package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A numberFormat is what a workbook's number format makes of a number.
type numberFormat uint8

const (
	showsNumber  numberFormat = iota
	showsDate                 // a date, a time of day, or both
	showsElapsed              // a length of time, such as [h]:mm
)

// builtInFormat knows the formats that a workbook names by number alone (ECMA-376, part 1, 18.8.30).
func builtInFormat(id int) numberFormat {
	switch {
	case id == 46, id == 79:
		return showsElapsed
	case id >= 14 && id <= 22, id == 45, id == 47:
		return showsDate
	case id >= 27 && id <= 36, id >= 50 && id <= 58: // Chinese, Japanese and Korean
		return showsDate
	case id >= 71 && id <= 81: // Thai
		return showsDate
	}
	return showsNumber
}

var (
	formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].`)
	formatElapsed = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	// Colours, locales, conditions, the word General, and fractions of a second.
	formatAside = regexp.MustCompile(`\[[^\]]*\]|general|g/\pL+|standard|[.,]0+`)
)

// customFormat reads a format code such as dd.mm.yyyy. Workbooks store the English letters in every language but Thai.
func customFormat(code string) numberFormat {
	code = formatLiteral.ReplaceAllString(strings.ToLower(code), "")
	code, _, _ = strings.Cut(code, ";")
	if formatElapsed.MatchString(code) {
		return showsElapsed
	}
	code = formatAside.ReplaceAllString(code, "")
	if strings.ContainsAny(code, "ymdhsวดปชนท") && !strings.ContainsAny(code, "0#?@") {
		return showsDate
	}
	return showsNumber
}

const (
	millisPerDay = 86_400_000
	lastSerial   = 2_958_466 // the day after 31 December 9999
)

// millisOf reads a count of days to the millisecond, which is all that it holds.
func millisOf(days float64) int64 { return int64(math.Round(days * millisPerDay)) }

func elapsedText(days float64) string {
	return strconv.FormatFloat(float64(millisOf(days))/1e3, 'f', -1, 64)
}

// A datedCell is a cell whose format shows a date or a time.
type datedCell struct {
	text   *string
	millis int64
}

// writeDates writes one column's dates, all in one form, so that they can be compared: as times
// of day if none has a day, as dates if none has a time, and otherwise as both.
func writeDates(cells []datedCell, from1904 bool) {
	hasDay, hasTime := false, false
	for _, c := range cells {
		hasDay = hasDay || c.millis < 0 || c.millis >= millisPerDay
		hasTime = hasTime || c.millis%millisPerDay != 0
	}
	layout := "2006-01-02 15:04:05.999"
	if !hasDay {
		layout = "15:04:05.999"
	} else if !hasTime {
		layout = time.DateOnly
	}
	start := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		start = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	for _, c := range cells {
		*c.text = time.UnixMilli(start.UnixMilli() + c.millis).UTC().Format(layout)
	}
}
