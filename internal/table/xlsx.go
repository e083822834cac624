package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/hindsight/hindsight/internal/config"
)

// maxWorkbook is the largest workbook, unzipped.
const maxWorkbook = 2 << 30

// shownAsDate matches a cell that its format shows as a date or a time.
var shownAsDate = regexp.MustCompile(`\d[/:-]\d|\d\.\d\d?\.\d|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|\d[年月]`)

// sheetAsText turns a sheet into tab-separated text, a line for each row, so that titles and
// empty rows are treated as in any table. Numbers keep all their digits, whatever is shown.
func sheetAsText(spec *Spec, file io.Reader) (_ io.Reader, err error) {
	defer func() { // the library panics on some corrupt files
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the workbook is damaged: %v", cause)
		}
	}()
	book, err := excelize.OpenReader(file, excelize.Options{UnzipSizeLimit: maxWorkbook})
	if err != nil {
		return nil, fmt.Errorf("this is a zip file, but not a workbook that can be read: %w", err)
	}
	defer func() { _ = book.Close() }()
	sheets, name := book.GetSheetList(), spec.Sheet
	switch {
	case len(sheets) == 0:
		return nil, errors.New("this is a zip file, but not a workbook")
	case name == "":
		if name = sheets[0]; len(sheets) > 1 {
			spec.Notef("the first of its sheets %q is read; `sheet` names another", sheets)
		}
	case !slices.Contains(sheets, name):
		return nil, config.Unknown("sheet", name, sheets)
	}
	raw, err := book.GetRows(name, excelize.Options{RawCellValue: true})
	shown, shownErr := book.GetRows(name)
	props, propsErr := book.GetWorkbookProps()
	if err = errors.Join(err, shownErr, propsErr); err != nil {
		return nil, err
	}
	var text bytes.Buffer
	flatten := strings.NewReplacer("\n", " ", "\r", " ", "\t", " ", `"`, `""`)
	for i, row := range raw {
		for j, cell := range row {
			if serial, err := strconv.ParseFloat(cell, 64); err == nil && i < len(shown) && j < len(shown[i]) && shown[i][j] != cell && shownAsDate.MatchString(shown[i][j]) {
				cell = fromSerial(serial, props.Date1904 != nil && *props.Date1904)
			}
			if cell = flatten.Replace(cell); strings.Contains(cell, `"`) {
				cell = `"` + cell + `"`
			}
			text.WriteString(cell + "\t")
		}
		text.WriteByte('\n')
	}
	spec.workbook = true
	return &text, nil
}

// fromSerial reads a count of days, to the millisecond, which is all that it holds.
func fromSerial(days float64, from1904 bool) string {
	start := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		start = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return time.UnixMilli(start.UnixMilli() + int64(days*864e5+0.5)).UTC().Format("2006-01-02 15:04:05.999")
}
