package table

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/itchyny/timefmt-go"
)

var (
	errNoMatch  = errors.New("does not match time_format")
	errNoDay    = errors.New("names a day that its month does not have")
	errZoneName = errors.New("names a zone other than UTC or GMT, and such names are ambiguous; if every row has it, write it into time_format in place of %Z")
)

// A timeFormat is time_format, rewritten so that package timefmt reads it as strptime does.
type timeFormat struct {
	pattern string
	// The pattern without and with a fraction of a second, since writers leave out a fraction of 0.
	wholeSeconds, withFraction string

	dated, fullYear, offset, zoneName bool
}

var (
	// A formatPiece is a directive, with any flag for padding, or else plain text.
	formatPiece = regexp.MustCompile(`(?s)%[-_0^#]?(:*.?)|\s+|[^%\s]+`)
	fraction    = regexp.MustCompile(`[.,]\d+`)
	shorthands  = map[string]string{
		"F": "%Y-%m-%d", "D": "%m/%d/%y", "x": "%m/%d/%y", "T": "%H:%M:%S", "X": "%H:%M:%S", "R": "%H:%M",
		"r": "%I:%M:%S %p", "c": "%a %b %d %H:%M:%S %Y", "d": "%e", ":z": "%z",
	}
)

const directives = "YyCGgmBbhejUWVsAawuHkIlPpMSfZztn%"

// CheckTimeFormat names the first directive of a time_format that is not supported.
func CheckTimeFormat(format string) error {
	if format == "" {
		return nil
	}
	_, err := newTimeFormat(format)
	return err
}

func newTimeFormat(format string) (*timeFormat, error) {
	pieces, err := formatPieces(strings.TrimSpace(format))
	if err != nil {
		return nil, err
	}
	f := &timeFormat{pattern: strings.Join(pieces, "")}
	for i, piece := range pieces {
		switch piece {
		case "%Y", "%G":
			f.dated, f.fullYear = true, true
		case "%y", "%g", "%m", "%B", "%b", "%h", "%e", "%j", "%U", "%W", "%V", "%s":
			f.dated = true
		case "%z":
			f.offset = true
		case "%Z":
			f.zoneName = true
		case "%f":
			if i > 0 && (pieces[i-1] == "." || pieces[i-1] == ",") {
				pieces[i-1], pieces[i] = "", ""
			}
		}
	}
	f.wholeSeconds = strings.Join(pieces, "")
	f.withFraction = strings.NewReplacer("%%", "%%", "%S", "%S.%f", "%s", "%s.%f").Replace(f.wholeSeconds)
	return f, nil
}

// formatPieces splits a format into plain text and the directives that timefmt knows.
func formatPieces(format string) (pieces []string, err error) {
	for _, match := range formatPiece.FindAllStringSubmatch(format, -1) {
		piece, directive := match[0], match[1]
		switch {
		case strings.TrimSpace(piece) == "":
			pieces = append(pieces, "%t") // any run of blanks
		case piece[0] != '%':
			pieces = append(pieces, piece)
		case shorthands[directive] != "":
			inner, _ := formatPieces(shorthands[directive]) // these hold known directives only
			pieces = append(pieces, inner...)
		case len(directive) == 1 && strings.Contains(directives, directive):
			pieces = append(pieces, "%"+directive)
		default:
			return nil, fmt.Errorf("the directive %q is not supported; the usual ones are %s", piece, "%Y %y %m %b %B %d %j %H %I %p %M %S %f %z %Z %s")
		}
	}
	return pieces, nil
}

func (f *timeFormat) parse(text string) (instant, error) {
	text = strings.TrimSpace(text)
	t, err := parseUTC(text, f.pattern)
	if err != nil && !errors.Is(err, errNoDay) {
		t, err = f.parseOtherFraction(text)
	}
	if err != nil {
		return instant{}, err
	}
	if f.fullYear && t.Year() < 1000 { // timefmt takes 24 for the year 0024
		return instant{}, errNoMatch
	}
	if name, _ := t.Zone(); f.zoneName && !f.offset && name != "UTC" && name != "GMT" {
		return instant{}, errZoneName
	}
	return instant{seconds: t.Unix(), nanos: int64(t.Nanosecond()), zoned: f.offset || f.zoneName}, nil
}

// parseOtherFraction reads a time whose seconds have no fraction, or one of any length.
func (f *timeFormat) parseOtherFraction(text string) (time.Time, error) {
	if t, err := parseUTC(text, f.wholeSeconds); err == nil {
		return t, nil
	}
	for _, at := range fraction.FindAllStringIndex(text, 4) {
		if t, err := parseUTC(text[:at[0]]+".0"+text[at[1]:], f.withFraction); err == nil && f.withFraction != f.wholeSeconds {
			return t.Add(time.Duration(billionths(text[at[0]+1 : at[1]]))), nil
		}
	}
	return time.Time{}, errNoMatch
}

// billionths reads the digits after a decimal point.
func billionths(digits string) int64 {
	n, _ := strconv.ParseInt((digits + "000000000")[:9], 10, 64)
	return n
}

// dayAsCentury makes a pattern read the day of the month as a century, which shows the day as it was written.
var dayAsCentury = strings.NewReplacer("%%", "%%", "%e", "%C")

// parseUTC refuses 30 February, which timefmt would turn into a day in March.
func parseUTC(text, pattern string) (time.Time, error) {
	t, err := timefmt.ParseInLocation(text, pattern, time.UTC)
	if err != nil {
		return t, errNoMatch
	}
	if t.Day() > 3 || !strings.Contains(pattern, "%e") {
		return t, nil
	}
	written, err := timefmt.ParseInLocation(text, dayAsCentury.Replace(pattern), time.UTC)
	if err == nil && written.Year()/100 > 28 && written.Day() == 1 { // after a leap second, its day is 2
		return t, errNoDay
	}
	return t, nil
}
