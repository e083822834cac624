package table

import (
	"encoding/base64"
	"math"
	"strings"
	"testing"
	"unicode/utf8"
)

func firstRowOf(t testing.TB, file string) *Reader {
	r, err := Open(&Spec{Path: "testdata/typed/" + file + ".parquet", Name: file}, Schema{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	if !r.Next() {
		t.Fatal(r.Err())
	}
	return r
}

func columnNamed(t *testing.T, r *Reader, name string) *Column {
	at := indices(r.Header, func(h string) bool { return h == name })
	if len(at) != 1 {
		t.Fatalf("no column %q among %q", name, r.Header)
	}
	return r.At(at[0])
}

func TestParquetTypesReadAsTheirWritersMeantThem(t *testing.T) {
	for file, cells := range map[string]map[string]string{
		"arrow": {
			"s": "90", "ms": "90", "us": "90", "ns": "90", "half": "-1.5", "time32": "08:15:00.5", "time64": "08:15:00.5",
			"date": "2024-01-02", "naive": "2024-01-02 10:00:00", "u32": "4294967295", "u64": "18446744073709551615",
			"decimal": "-1.25", "binary": "ff00", "unmarked": "é", "latin": "café",
		},
		"polars": {"span": "90", "clock": "08:15:00.5"},
		"duckdb": {"id": "00000000-0000-4000-8000-0000000000e1", "span": "86401.5", "choice": "b", "doc": "[1]"},
		"spark":  {"span": "90"},
	} {
		r := firstRowOf(t, file)
		for name, want := range cells {
			if got := string(r.cell(columnNamed(t, r, name))); got != want || r.Failed() {
				t.Errorf("%s, %s: %q, %v; want %q", file, name, got, r.err, want)
			}
		}
	}
}

func TestParquetTimestampsKnowWhetherTheyHaveAZone(t *testing.T) {
	r := firstRowOf(t, "arrow")
	for name, zoned := range map[string]bool{"zoned": true, "naive": false} {
		got, _ := r.typed.instant(r, columnNamed(t, r, name).index)
		if got.seconds != 1704189600 || got.zoned != zoned {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestMonthsAreRefused(t *testing.T) {
	for file, name := range map[string]string{"duckdb": "months", "pandas": "month"} {
		r := firstRowOf(t, file)
		r.Time(columnNamed(t, r, name))
		if err := r.Err(); err == nil || !strings.Contains(err.Error(), "no fixed length") {
			t.Errorf("%s: %v", file, err)
		}
	}
}

func TestARangeIndexIsAColumn(t *testing.T) {
	if got, err := readLog(Spec{Path: "testdata/typed/pandas.parquet"}); got != "a@5 b@15 c@25" {
		t.Errorf("%s, %v", got, err)
	}
}

func TestHalfPrecision(t *testing.T) {
	for bits, want := range map[uint16]float64{0x3c00: 1, 0xc000: -2, 0x7bff: 65504, 1: 0x1p-24, 0x0400: 0x1p-14, 0xfc00: math.Inf(-1)} {
		if got := float16(bits); got != want {
			t.Errorf("%04x: %v, want %v", bits, got, want)
		}
	}
}

func FuzzWriterHints(f *testing.F) {
	for _, name := range []string{"polars", "pandas", "spark"} {
		for _, entry := range firstRowOf(f, name).typed.(*parquetSource).file.Metadata().KeyValueMetadata {
			data, err := base64.StdEncoding.DecodeString(entry.Value)
			if err != nil {
				data = []byte(entry.Value)
			}
			f.Add(data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		h := writerHints{types: map[string]cellType{}}
		h.readPandas(string(data))
		h.readSpark(string(data))
		_ = h.readArrow(data)
		_ = h.index.length() // it must not divide by zero
		for name, k := range h.types {
			if k.meaning == asDuration && k.perSecond <= 0 {
				t.Errorf("%q is a duration without a unit", name)
			}
		}
		if !utf8.ValidString(h.index.Name) {
			t.Errorf("the index is named %q", h.index.Name)
		}
	})
}

func FuzzOldLZ4(f *testing.F) {
	f.Add([]byte("\x00\x00\x00\x02\x00\x00\x00\x03\x20ab"))
	f.Fuzz(func(_ *testing.T, data []byte) { _, _ = new(oldLZ4).Decode(nil, data) }) // it must end, and not panic
}
