package table

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// writeBook saves rows as Sheet1, after edit has had its way with the workbook.
func writeBook(t *testing.T, rows [][]any, edit func(*excelize.File) error) string {
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "x.xlsx")
	var err error
	for i, row := range rows {
		err = errors.Join(err, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	err = errors.Join(err, edit(book), book.SaveAs(path))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func TestDatesAreToldByTheNumberFormat(t *testing.T) {
	for _, c := range []struct {
		format   any
		values   []any
		from1904 bool
		want     string
	}{
		{"hh.mm", []any{45000.75}, false, "2023-03-15 18:00:00"},
		{"yyyymmdd", []any{45000}, false, "2023-03-15"},
		{"yyyymmdd", []any{"45000"}, false, "45000"},
		{`[$-407]d\. mmmm yyyy;@`, []any{43538}, true, "2023-03-15"},
		{31, []any{45000}, false, "2023-03-15"},
		{"h AM/PM", []any{0.34375}, false, "08:15:00"},
		{"mm:ss.0", []any{0.5 / 86400}, false, "00:00:00.5"},
		{20, []any{0.75, 1.25}, false, "1899-12-30 18:00:00|1899-12-31 06:00:00"},
		{"[h]:mm", []any{1.25}, false, "108000"},
		{46, []any{0.5}, true, "43200"},
		{"# ?/?", []any{0.5}, false, "0.5"},
		{"00000-0000", []any{123456789}, false, "123456789"},
		{`[Red]General" days"`, []any{3}, false, "3"},
		{`0.0\ \m`, []any{3}, false, "3"},
	} {
		var rows [][]any
		for _, v := range c.values {
			rows = append(rows, []any{v})
		}
		path := writeBook(t, rows, func(book *excelize.File) error {
			var style excelize.Style
			if code, custom := c.format.(string); custom {
				style.CustomNumFmt = &code
			} else {
				style.NumFmt = 14
			}
			id, err := book.NewStyle(&style)
			if builtIn, ok := c.format.(int); ok {
				book.Styles.CellXfs.Xf[id].NumFmtID = &builtIn
			}
			return errors.Join(err, book.SetCellStyle("Sheet1", "A1", "A2", id), book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &c.from1904}))
		})
		text, err := ReadText(&Spec{Path: path})
		if got := strings.ReplaceAll(strings.TrimSpace(string(text)), "\t\n", "|"); got != c.want {
			t.Errorf("%v as %v: %q, %v; want %q", c.values, c.format, got, err, c.want)
		}
	}
}

func TestMergedCellsAndFormulas(t *testing.T) {
	rows := [][]any{{"type", "time"}, {"a", 1}, {nil, 2}, {"b"}}
	withFormula := func(formula string) string {
		return writeBook(t, rows, func(book *excelize.File) error {
			return errors.Join(book.MergeCell("Sheet1", "A2", "A3"), book.SetCellFormula("Sheet1", "B4", formula))
		})
	}
	if got, err := readLog(Spec{Path: withFormula("SUM(B2:B3)*2")}); got != "a@1 a@2 b@6" {
		t.Errorf("%s, %v", got, err)
	}
	for _, formula := range []string{"NOSUCH(B2)", "RAND()"} {
		if _, err := readLog(Spec{Path: withFormula(formula)}); err == nil || !strings.Contains(err.Error(), "B4 of sheet \"Sheet1\" holds the formula ="+formula) {
			t.Errorf("%s: %v", formula, err)
		}
	}
}

func TestDataOnALaterSheet(t *testing.T) {
	withSheets := func(names ...string) string {
		return writeBook(t, [][]any{{"Arrivals in March"}}, func(book *excelize.File) (err error) {
			for _, name := range names {
				_, sheetErr := book.NewSheet(name)
				err = errors.Join(err, sheetErr, book.SetSheetRow(name, "A1", &[]any{"type", "time"}), book.SetSheetRow(name, "A2", &[]any{name, 1}))
			}
			return err
		})
	}
	notes := ""
	got, err := readLog(Spec{Path: withSheets("Data"), Note: func(note string) { notes += note }})
	if got != "Data@1" || !strings.Contains(notes, `sheet = "Data"`) {
		t.Errorf("%s, %v, with the notes %q", got, err, notes)
	}
	if _, err := readLog(Spec{Path: withSheets("Old", "New")}); err == nil || !strings.Contains(err.Error(), `["Old" "New"]`) {
		t.Errorf("two sheets that fit: %v", err)
	}
}

func FuzzNumberFormat(f *testing.F) {
	f.Add(`[$-407]d\. mmmm yyyy;@`)
	f.Add("[h]:mm:ss.00")
	f.Fuzz(func(t *testing.T, code string) {
		if !strings.Contains(code, `"`) && customFormat(`"`+code+`"`) != showsNumber {
			t.Errorf("the quoted text %q counts as a date", code)
		}
		if customFormat(`"day"`+code) != customFormat(code) {
			t.Errorf("quoted text before %q changes its meaning", code)
		}
	})
}
