package table

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/hindsight/hindsight/internal/testkit"
)

// readLog gives each row's type and time from the start.
func readLog(spec Spec) (string, error) {
	spec.Name = "x"
	for {
		r, err := Open(&spec, Schema{Required: []string{"type", "time"}, Time: "time"})
		if err != nil {
			return "", err
		}
		var names []string
		var times []float64
		for r.Next() {
			names, times = append(names, string(r.ID(r.Column("type")))), append(times, r.Time(r.Column("time")))
		}
		r.Close()
		if err := r.Err(); errors.Is(err, errRestart) {
			continue
		} else if err != nil {
			return "", err
		}
		start, _ := r.Window(r.Column("time"), times[0])
		for i := range names {
			names[i] += fmt.Sprint("@", times[i]-start)
		}
		return strings.Join(names, " "), nil
	}
}

func TestSpellingsOfTimes(t *testing.T) {
	const want = "a@0 b@1.0836e+06" // from 10:00 on 2 January to 23:00 on the 14th
	for _, pair := range [][3]string{
		{"2024-01-02T10:00:00Z", "2024-01-15T00:30:00+01:30"}, {"2024-01-02 10:00", "2024-01-14 23:00:00.000"}, {"2024-01-02 05:00:00-05", "2024-01-14 23:00:00 UTC"},
		{"02/01/2024 10:00", "14/01/2024 23:00"}, {"1/2/24 10:00 AM", "1/14/24 11:00 PM"}, {"02.01.2024 10:00:00", "14.01.2024 23:00:00"},
		{"Jan 2, 2024 10:00 am", "January 14, 2024 11:00 pm"}, {"Tue, 02 Jan 2024 10:00:00 GMT", "Mon, 15 Jan 2024 00:00:00 +0100"},
		{"2024/1/2 10:00", "14-Jan-2024 23:00"}, {"02/Jan/2024:10:00:00 +0000", "20240114T230000Z"}, {"0", "1083600"},
		{"10h 2024.002", "23h 2024.014", "%Hh %Y.%j"},
	} {
		if got, err := readLog(Spec{Path: testkit.File(t, "x", fmt.Sprintf("type,time\na,%q\nb,%q", pair[0], pair[1])), TimeFormat: pair[2]}); got != want {
			t.Errorf("%q: %s, %v", pair, got, err)
		}
	}
	for cell, want := range map[string]string{"01/02/2024": "settle it with time_format", "2023-02-29": "is not a time", "2024-01-02 10:00 EST": "is not a time", "": "missing"} {
		if _, err := readLog(Spec{Path: testkit.File(t, "x", "type,time\na,"+cell)}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", cell, err)
		}
	}
}

func TestWindowsAndBadRowsInEveryFormat(t *testing.T) {
	book, workbook := excelize.NewFile(), filepath.Join(t.TempDir(), "x.xlsx")
	at := func(minute int) time.Time { return time.Date(2024, 1, 2, 10, minute, 0, 0, time.UTC) }
	for i, row := range [][]any{{"A title"}, {}, {"Type", "Time"}, {"early", at(0)}, {"a, b", at(2)}, {nil, at(3)}, {7, at(4)}, {"late", at(5)}} {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	if err := book.SaveAs(workbook); err != nil {
		t.Fatal(err)
	}
	for path, place := range map[string]string{
		workbook: "x:6",
		testkit.File(t, "x", "type,time\nearly,2024-01-02 10:00\n\"a, b\",2024-01-02 10:02\n,2024-01-02 10:03\n7,2024-01-02 10:04\nlate,2024-01-02 10:05"): "x:4",
		testkit.File(t, "x", zipped(`{"type": "early", "time": "2024-01-02T10:00", "more": {"a": [1]}}
{"time": "2024-01-02T10:02", "type": "a, b"}
{"time": "2024-01-02T10:03", "type": null}

{"time": "2024-01-02T10:04", "type": 7}`)): "x:3",
	} {
		spec := Spec{Path: path, From: "2024-01-02T10:01", To: "2024-01-02 10:05"}
		if _, err := readLog(spec); err == nil || !strings.HasPrefix(strings.ToLower(err.Error()), place+`: column "type": the cell is empty`) {
			t.Errorf("%s: %v", place, err)
		}
		notes := ""
		spec.Skip, spec.Note = new(Skipped), func(note string) { notes += note }
		if got, err := readLog(spec); got != "a, b@60 7@180" || !strings.Contains(notes, "1 bad rows are skipped") {
			t.Errorf("%s: %s, %v, with the notes %q", place, got, err, notes)
		}
	}
}

func TestParquetFilesReadAsOtherReadersHaveThem(t *testing.T) {
	var files map[string]struct {
		Rows    json.Number       `json:"num_rows"`
		NonNull map[string]string `json:"non_null"`
		First   []map[string]any  `json:"first_rows"`
	}
	text, err := os.ReadFile(testkit.Shared(t, "data/parquet/expected.json"))
	err = errors.Join(err, json.Unmarshal(text, &files))
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		r, err := Open(&Spec{Path: testkit.Shared(t, "data/parquet/"+name), Name: name}, Schema{})
		if err != nil {
			t.Fatal(err)
		}
		filled := map[string]int{}
		for r.Next() {
			for i, column := range r.Header {
				if !isFlat(r.typed.(*parquetSource).file.Root().Column(column)) {
					continue
				}
				got := string(r.cell(r.At(i)))
				if !r.typed.(*parquetSource).value(r, i).IsNull() {
					filled[column]++
				}
				if row := int(r.typed.(*parquetSource).row); row < len(want.First) && !sameCell(got, want.First[row][column], name) {
					t.Errorf("%s, row %d, %s: %q, want %v", name, row, column, got, want.First[row][column])
				}
			}
		}
		for column, n := range filled {
			if expected, listed := want.NonNull[column]; listed && expected != strconv.Itoa(n) {
				t.Errorf("%s, %s: %d values, want %s", name, column, n, expected)
			}
		}
		r.Close()
		if r.Err() != nil && name != "nulls.snappy.parquet" { // that one has only a nested column
			t.Errorf("%s: %v", name, r.Err())
		}
	}
}

func sameCell(got string, want any, file string) bool {
	switch want := want.(type) {
	case nil:
		return got == ""
	case float64:
		v, _ := strconv.ParseFloat(got, 64)
		return math.Abs(v-want) <= 1e-7*math.Abs(want)
	}
	if file == "int96_from_spark.parquet" && !strings.HasPrefix(got, "2024") { // the other readers overflow; its own notes have these
		return got == "9999-12-31 03:00:00" || got == "290000-12-30 23:00:00"
	}
	return got == strings.TrimSpace(fmt.Sprint(want))
}

func TestDamagedParquetIsAnError(t *testing.T) {
	whole, err := os.ReadFile(testkit.Shared(t, "data/parquet/rle-dict-snappy-checksum.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	spec := Spec{Path: filepath.Join(t.TempDir(), "x"), Columns: map[string]string{"type": "binary_field", "time": "long_field"}}
	for cut := 5; cut < len(whole); cut += 7 {
		flipped := slices.Clone(whole)
		flipped[cut] ^= 0xff
		for i, data := range [][]byte{whole[:cut], flipped} {
			if err := os.WriteFile(spec.Path, data, 0o600); err != nil {
				t.Fatal(err)
			}
			// A flipped byte may lie in what nobody reads, but must never bring a panic.
			if _, err := readLog(spec); err == nil && i == 0 {
				t.Errorf("a file that is cut at %d bytes is read", cut)
			}
		}
	}
}
