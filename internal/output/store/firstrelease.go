package store

import (
	"slices"
	"strings"
)

// upgrade adds to a study of the first release what later ones say of their columns and
// pictures. That release knew those of routing by their names.
func (s *Study) upgrade() {
	if s.Problem == "allocation" && slices.Equal(s.Figures, []string{"cost", "lp"}) {
		s.Figures = append(s.Figures, "online_bound") // it was not stored, and reads as null
	}
	if s.WholeColumns != nil || !slices.Contains(s.EventColumns, "server") {
		return
	}
	s.WholeColumns = []string{"server"}
	if !slices.Contains(s.Figures, "wait") {
		s.Figures = append(s.Figures, "wait") // it was not stored, and reads as null
	}
	s.Units = map[string]string{"makespan": "time", "wait": "time"}
	s.Paths = &Paths{Mover: "server", X: "x", Y: "y", Served: "serve"}
	for i := range s.Points {
		p := &s.Points[i]
		p.Globe = slices.ContainsFunc(p.Facts, func(fact string) bool { return strings.Contains(fact, "on the globe") })
		p.Seconds = p.Globe
	}
}
