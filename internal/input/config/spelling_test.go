package config

import (
	"fmt"
	"strings"
	"testing"
)

func TestOnlyACloseSpellingIsSuggested(t *testing.T) {
	valid := []string{"rate", "to", "n", "policies", "capacity", "edges", "ranking", "replications", "1", "東京"}
	for typed, meant := range map[string]string{
		"rates": "rate", "RATE": "rate", "nn": "n", "policy": "policies", "capacities": "capacity", "egdes": "edges",
		"rankng": "ranking", "replicatons": "replications",
		"duration": "", "foo": "", "x": "", "id": "", "size": "", "random": "", "nodes": "", "17": "", "北京": "", "": "",
	} {
		want := fmt.Sprintf("unknown key %q: did you mean %q?", typed, meant)
		if meant == "" {
			want = fmt.Sprintf("unknown key %q: choose another, out of %s", typed, strings.Join(valid, ", "))
		}
		if got := Unknown("key", typed, valid).Error(); got != want {
			t.Errorf("got %s\nwant %s", got, want)
		}
	}
}

func TestALongListOfNamesIsCut(t *testing.T) {
	var valid []string
	for i := range 1000 {
		valid = append(valid, fmt.Sprint("zone", i))
	}
	if got := Unknown("type", "airport", valid).Error(); !strings.HasSuffix(got, "zone8, zone9 and 990 more") {
		t.Error(got)
	}
}
