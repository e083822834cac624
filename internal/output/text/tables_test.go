package text

import (
	"slices"
	"testing"
)

func TestSweptTablesShowWhatDiffers(t *testing.T) {
	for _, c := range [][2][]any{
		{{`{"a":{"n":1000000},"b":2}`, `{"a":{"n":3},"b":2}`}, {"{a.n=1000000}", "{a.n=3}"}},
		{{"zipf", `{"name":"zipf","n":3}`, 7}, {"zipf", "{n=3, name=zipf}", 7}},
		{{`{"file":"a"}`, `{"file":"b","columns":{"type":"x"}}`}, {"{file=a}", "{file=b}"}},
		{{`{"file":"a","columns":{"type":"x"}}`, `{"file":"a","columns":{"type":"y"}}`}, {"{columns.type=x}", "{columns.type=y}"}},
	} {
		if got := ReadableTables(c[0]); !slices.Equal(got, c[1]) {
			t.Errorf("%v shows as %v, want %v", c[0], got, c[1])
		}
	}
}
