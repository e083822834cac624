package export

import (
	"encoding/csv"
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestCSVHoldsNoFormula(t *testing.T) {
	var b strings.Builder
	check(t, WriteCSV(&b, []json.RawMessage{[]byte(`{"=k":"=1+1","b":" @x","c":"a;-2","d":-0.10000000000000002,"e":null,"f":"dpa:epsilon=-1,\"x\""}`)}))
	got, err := csv.NewReader(strings.NewReader(b.String())).ReadAll()
	check(t, err)
	if want := []string{"'=1+1", " '@x", "a;'-2", "-0.10000000000000002", "", `dpa:epsilon=-1,"x"`}; got[0][0] != "'=k" || !slices.Equal(got[1], want) {
		t.Errorf("got %q", got)
	}
}
