package table

import (
	"bytes"
	"encoding/csv"
	"math"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"
)

// fuzzLayouts reads files that start with the prefix. None may panic, give invalid text, or be refused without its name.
func fuzzLayouts(f *testing.F, prefix string) {
	for _, l := range layouts {
		if rest, ok := strings.CutPrefix(l.content, prefix); ok {
			f.Add(rest, false)
		}
	}
	f.Fuzz(func(t *testing.T, rest string, noHeader bool) {
		got, err := readEdges(t, prefix+rest, Spec{NoHeader: noHeader})
		if !utf8.ValidString(got) || err != nil && !strings.HasPrefix(err.Error(), "x") {
			t.Errorf("%q, %v", got, err)
		}
	})
}

func FuzzTextLayouts(f *testing.F)  { fuzzLayouts(f, "") }
func FuzzBareGraph(f *testing.F)    { fuzzLayouts(f, "1") }
func FuzzJSONArray(f *testing.F)    { fuzzLayouts(f, "[") }
func FuzzJSONObjects(f *testing.F)  { fuzzLayouts(f, "{") }
func FuzzMatrixMarket(f *testing.F) { fuzzLayouts(f, market) }

func FuzzGrid(f *testing.F) {
	for _, seed := range []string{",a\na,0\n", "0,1\n0,3\n3,0\n", "a b\na 0 1\nb 1 0", `[{"a":0}]`, "[[0]]", market + "array real symmetric\n2 2\n0\n1\n0\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := readGrid(t, content); err != nil && !strings.HasPrefix(err.Error(), "x") {
			t.Error(err)
		}
	})
}

// FuzzSplit holds our splitting of a row against the standard library's writing of it.
func FuzzSplit(f *testing.F) {
	f.Add(`a,"b"`, " c\n")
	f.Fuzz(func(t *testing.T, a, b string) {
		var line bytes.Buffer
		_ = csv.NewWriter(&line).WriteAll([][]string{{a, b}})
		cells, open := split(nil, bytes.TrimSuffix(line.Bytes(), []byte("\n")), ',')
		if open || len(cells) != 2 || !bytes.Equal(cells[0], trim([]byte(a))) || !bytes.Equal(cells[1], trim([]byte(b))) {
			t.Errorf("%q is split into %q", line.String(), cells)
		}
	})
}

// FuzzNumber holds numbers and numeric ids against the standard library's reading of them.
func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.25", "-0", "1e+05", "1.0E7", "($1,250.5)", "7%"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		r := &Reader{spec: &Spec{Decimal: "."}}
		got, err := r.number(r.At(0), []byte(cell))
		want, wantErr := strconv.ParseFloat(cell, 64)
		if wantErr != nil || math.Abs(want) < 1e-100 {
			return
		}
		if err == nil && got != want {
			t.Errorf("%q is %v, not %v", cell, got, want)
		}
		if len(cell) > 2 {
			id := r.wholeNumber(r.At(0), []byte(cell))
			if v, _ := strconv.ParseFloat(string(id), 64); v != want && !math.IsNaN(want) {
				t.Errorf("the id %q became %q", cell, id)
			}
		}
	})
}
