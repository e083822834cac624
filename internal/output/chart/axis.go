package chart

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A Span is the range of some numbers.
type Span struct {
	Low, High float64
	Set       bool
}

// Add widens the span to hold the values.
func (s *Span) Add(values ...float64) {
	for _, v := range values {
		if !s.Set {
			*s = Span{v, v, true}
		}
		s.Low, s.High = min(s.Low, v), max(s.High, v)
	}
}

// Size is the span's length.
func (s *Span) Size() float64 { return s.High - s.Low }

// Holds reports whether a value lies in the span.
func (s *Span) Holds(v float64) bool { return s.Low <= v && v <= s.High }

// An Axis is a span with its ticks.
type Axis struct {
	Span
	Label string
	Ticks []Tick
}

// A Tick has a rule across the plot. Its text may be empty.
type Tick struct {
	At   float64
	Text string
}

// Cover sets the range, with a margin, and round ticks.
func (a *Axis) Cover(s Span) {
	margin := s.Size() * 0.05
	if size := max(math.Abs(s.Low), math.Abs(s.High)); s.Size() <= size*1e-9 {
		margin = size * 0.05
		if margin == 0 {
			margin = 1
		}
	}
	a.Span, a.Ticks = Span{s.Low - margin, s.High + margin, true}, nil
	step := math.Pow(10, math.Floor(math.Log10(a.Size()/6)))
	for _, factor := range []float64{2, 2.5, 2} {
		if a.Size()/step > 6.5 {
			step *= factor
		}
	}
	size := max(math.Abs(a.Low), math.Abs(a.High))
	unit, suffix := 1.0, ""
	for i, name := range []string{"k", "M", "G", "T"} {
		if u := math.Pow(1000, float64(i+1)); size >= 10*u && step >= u/10 {
			unit, suffix = u, name
		}
	}
	digits := max(0, int(math.Ceil(-math.Log10(step/unit)-1e-9)))
	for k := math.Ceil(a.Low / step); k*step <= a.High && len(a.Ticks) < 10; k++ {
		text := strconv.FormatFloat(k*step/unit, 'f', digits, 64) + suffix
		if k == 0 {
			text = "0"
		} else if size < 1e-4 || size > 1e16 {
			text = fmt.Sprintf("%.4g", k*step)
		}
		a.Ticks = append(a.Ticks, Tick{k * step, text})
	}
}

// KeepWholeTicks is for an axis of counts.
func (a *Axis) KeepWholeTicks() {
	a.Ticks = slices.DeleteFunc(a.Ticks, func(t Tick) bool { return math.Abs(t.At-math.Round(t.At)) > 1e-9 })
	for i, t := range a.Ticks {
		if a.Size() < 10 {
			a.Ticks[i].Text = fmt.Sprint(int(math.Round(t.At)))
		}
	}
}
