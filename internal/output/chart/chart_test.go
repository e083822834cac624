package chart

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"testing"
)

func TestTicksSayWhereTheyAre(t *testing.T) {
	for _, s := range []Span{{0, 1, true}, {0.63211, 0.63219, true}, {-3, 80_000, true}, {20_001, 20_004, true}, {5, 5, true}, {0, 3e-7, true}} {
		var a Axis
		a.Cover(s)
		if len(a.Ticks) < 2 {
			t.Errorf("%v has the ticks %v", s, a.Ticks)
		}
		for _, tick := range a.Ticks {
			var said float64
			if _, err := fmt.Sscan(strings.Replace(tick.Text, "k", "e3", 1), &said); err != nil || math.Abs(said-tick.At) > a.Size()*1e-6 {
				t.Errorf("the tick at %v says %s", tick.At, tick.Text)
			}
		}
	}
}

func TestWrapLosesNoLetter(t *testing.T) {
	for _, text := range []string{"regularized-greedy:samples=1000:fallback=true", strings.Repeat("W", 40), "a b, c: 北京公司 and more words here"} {
		wrapped := Wrap(text, 90)
		if TextWidth(wrapped) > 90 || strings.Join(strings.Fields(wrapped), "") != strings.ReplaceAll(text, " ", "") {
			t.Errorf("%q becomes %q", text, wrapped)
		}
	}
}

func TestSeriesDifferWithoutColour(t *testing.T) {
	seen := map[Style]int{}
	for i := range SeriesStyles {
		grey := Series(i)
		grey.Colour = Ink.Colour
		if other, again := seen[grey]; again {
			t.Errorf("series %d looks like %d", i, other)
		}
		seen[grey] = i
	}
}

func wordy(text string) *Chart {
	c := &Chart{Title: text, Setting: text, Height: Height, X: Axis{Label: text}, Y: Axis{Label: text}}
	c.Add(Line, Series(1), text, Point{0, -123456}, Point{98765, 1})
	c.Keys = []Key{{Text: "short"}, {Text: text}, {Text: text}}
	c.Fit()
	return c
}

func TestEveryTextLiesOnTheSheetAndApart(t *testing.T) {
	s := wordy("regularized-greedy:samples=1000:fallback=true, with a long remark that needs a second line").layOut(true)
	type box struct{ low, high Point }
	var boxes []box
	for _, m := range s.marks {
		if m.Shape != Label {
			continue
		}
		width, height, at := TextWidth(m.Text), textHeight(m.Text)-2, m.At[0]
		b := box{Point{at.X - width*float64(m.Anchor)/2, at.Y - height/2}, Point{at.X + width*(1-float64(m.Anchor)/2), at.Y + height/2}}
		if m.Upright {
			b = box{Point{at.X - height/2, at.Y - width/2}, Point{at.X + height/2, at.Y + width/2}}
		}
		if b.low.X < 0 || b.low.Y < 0 || b.high.X > sheetWidth || b.high.Y > s.height || strings.Contains(m.Text, "…") {
			t.Errorf("%q is cut, at %v", m.Text, b)
		}
		for _, other := range boxes {
			if b.low.X < other.high.X && other.low.X < b.high.X && b.low.Y < other.high.Y && other.low.Y < b.high.Y {
				t.Errorf("%q lies on another text, at %v", m.Text, b)
			}
		}
		boxes = append(boxes, b)
	}
}

func TestSavedTextStaysText(t *testing.T) {
	c := wordy("</title><script>ε&\x01")
	c.Add(Label, Ink, "passing", Point{1, 1}).Shown = During(0, 1)
	var svg, pdf strings.Builder
	if err := errors.Join(c.Write(&svg, "svg", true), c.Write(&pdf, "pdf", true)); err != nil {
		t.Fatal(err)
	}
	var err error
	for d := xml.NewDecoder(strings.NewReader(svg.String())); err == nil; {
		_, err = d.Token()
	}
	if !errors.Is(err, io.EOF) || strings.Contains(svg.String(), "<script") || strings.Contains(svg.String(), "passing") {
		t.Errorf("%v in\n%s", err, &svg)
	}
	if !strings.HasPrefix(pdf.String(), "%PDF") {
		t.Error("the PDF is none")
	}
}

func TestASettingOutlastsTheTitle(t *testing.T) {
	c := wordy("words")
	c.Title, c.Setting = "the title", "n = 5"
	var svg strings.Builder
	if err := c.Write(&svg, "svg", false); err != nil || strings.Contains(svg.String(), "the title") || !strings.Contains(svg.String(), "n = 5") {
		t.Errorf("%v in\n%s", err, &svg)
	}
}
