package chart

import (
	"strings"
	"sync"
	"unicode"

	"github.com/rivo/uniseg"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/font/liberation"
)

const (
	textSize = 12
	// LineHeight is the distance between two lines of text, in pixels.
	LineHeight = 14
	// mostLines bounds a text that a user made, such as a label with a whole table in it.
	mostLines = 8
)

// face has the widths of Arial and Helvetica, so a browser with any of the three shows the same layout.
var face = sync.OnceValue(func() font.Face {
	return font.NewCache(liberation.Collection()).Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, textSize)
})

// TextWidth is that of the longest line, in pixels.
func TextWidth(text string) (widest float64) {
	f := face()
	for line := range strings.SplitSeq(text, "\n") {
		width := float64(f.Width(line))
		for _, c := range line {
			if c > unicode.MaxLatin1 && uniseg.StringWidth(string(c)) > 1 { // the font lacks it, and a browser draws it wider
				width += textSize * 0.3
			}
		}
		widest = max(widest, width)
	}
	return widest
}

// Lines counts those of a text.
func Lines(text string) int { return 1 + strings.Count(text, "\n") }

// Wrap breaks a text into lines that fit a width: after a space, a colon or a comma if it can.
func Wrap(text string, width float64) string {
	rest := []rune(strings.Map(printable, text))
	var lines []string
	for len(rest) > 0 && len(lines) < mostLines {
		end := lineEnd(rest, width)
		lines = append(lines, strings.TrimRight(string(rest[:end]), " "))
		rest = rest[end:]
	}
	if len(rest) > 0 {
		lines[mostLines-1] += "…"
	}
	return strings.Join(lines, "\n")
}

// printable replaces what XML cannot hold.
func printable(c rune) rune {
	if unicode.IsGraphic(c) {
		return c
	}
	return ' '
}

// lineEnd is the number of letters that go on the next line. It is at least 1.
func lineEnd(text []rune, width float64) int {
	lastBreak := 0
	for i := 1; i < len(text); i++ {
		if strings.ContainsRune(" :,", text[i-1]) && text[i] != ' ' {
			lastBreak = i
		}
		if text[i] == ' ' || TextWidth(string(text[:i+1])) <= width {
			continue
		}
		if lastBreak > 0 {
			return lastBreak
		}
		return i
	}
	return len(text)
}
