package experiments

import (
	"strings"
	"testing"
)

func TestANoteCountsTheMarksThatALogLeavesEmpty(t *testing.T) {
	log := write(t, t.TempDir(), "log.csv", "time,size,tag", "0,7,0", "1,,0", "2,4,0")
	notes := ""
	run(t, Options{Note: func(note string) { notes += note }}, "problem=kiosk", "policies=all", "replications=2", "arrivals.file="+log)
	if !strings.Contains(notes, "1 of the 3 requests have no size, so it is drawn for them") || strings.Contains(notes, "tag") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestANoteTellsOfAMarkThatALogLacks(t *testing.T) {
	for _, header := range []string{"time,weight,tag", "time,weight,label"} {
		log := write(t, t.TempDir(), "log.csv", header, "0,7,0")
		notes := ""
		run(t, Options{Note: func(note string) { notes += note }}, "problem=kiosk", "policies=all", "replications=2", "arrivals.file="+log)
		if !strings.Contains(notes, "no column size, so that is drawn at random") {
			t.Errorf("%s: the notes are %q", header, notes)
		}
	}
}
