package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/hindsight/hindsight/internal/input/config"
)

// maxWorkbook is the largest workbook, unzipped.
const maxWorkbook = 2 << 30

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
		name = sheets[0]
		if len(sheets) > 1 {
			spec.Notef("the first of its sheets %q is read; `sheet` names another", sheets)
		}
	case !slices.Contains(sheets, name):
		return nil, config.Unknown("sheet", name, sheets)
	}
	s := &sheet{book: book, name: name}
	if err := s.read(); err != nil {
		return nil, err
	}
	spec.workbook = true
	return s.text(), nil
}

// A sheet holds the cells of one sheet, as text.
type sheet struct {
	book *excelize.File
	name string
	rows [][]string
}

func (s *sheet) read() (err error) {
	s.rows, err = s.book.GetRows(s.name, excelize.Options{RawCellValue: true})
	if err != nil {
		return err
	}
	merged, err := s.takeMerged()
	if err != nil {
		return err
	}
	if err := s.computeFormulas(); err != nil {
		return err
	}
	if err := s.convertDates(); err != nil {
		return err
	}
	return s.fillMerged(merged)
}

// cellName gives B1 for row 0 and column 1.
func cellName(row, column int) string {
	name, _ := excelize.CoordinatesToCellName(column+1, row+1) // the library refuses an empty name in its turn
	return name
}

// volatile matches the functions that would give a replay other values.
var volatile = regexp.MustCompile(`(?i)\b(RAND\w*|NOW|TODAY)\(`)

// computeFormulas fills in the formulas that a program wrote without their values. openpyxl
// stores none. XlsxWriter stores 0, and asks for a calculation on loading.
func (s *sheet) computeFormulas() error {
	calc, err := s.book.GetCalcProps()
	if err != nil {
		return err
	}
	zeroIsStale := calc.FullCalcOnLoad != nil && *calc.FullCalcOnLoad
	for i, row := range s.rows {
		for j, cell := range row {
			if cell != "" && (cell != "0" || !zeroIsStale) {
				continue
			}
			row[j], err = s.compute(cellName(i, j), cell)
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sheet) compute(cell, stored string) (string, error) {
	formula, err := s.book.GetCellFormula(s.name, cell)
	if err != nil || formula == "" {
		return stored, err
	}
	typ, err := s.book.GetCellType(s.name, cell)
	if err != nil || typ == excelize.CellTypeFormula && !s.byProgram() { // its stored value is the empty text
		return stored, err
	}
	value, err := s.book.CalcCellValue(s.name, cell, excelize.Options{RawCellValue: true})
	if err != nil || volatile.MatchString(formula) {
		return "", fmt.Errorf("cell %s of sheet %q holds the formula =%s with no stored value, and it cannot be computed here; open the workbook in a spreadsheet, and save it", cell, s.name, clip(formula, 60))
	}
	return value, nil
}

// byProgram reports whether the workbook was written by excelize, which marks every formula as having text for its value.
func (s *sheet) byProgram() bool {
	props, err := s.book.GetAppProps()
	return err == nil && props.Application == "Go Excelize"
}

// formats gives the number format of each style.
func (s *sheet) formats() (byStyle []numberFormat) {
	styles := s.book.Styles
	if styles == nil || styles.CellXfs == nil {
		return nil
	}
	custom := map[int]numberFormat{}
	if styles.NumFmts != nil {
		for _, f := range styles.NumFmts.NumFmt {
			custom[f.NumFmtID] = customFormat(f.FormatCode)
		}
	}
	for _, style := range styles.CellXfs.Xf {
		id := 0
		if style.NumFmtID != nil {
			id = *style.NumFmtID
		}
		format, isCustom := custom[id]
		if !isCustom {
			format = builtInFormat(id)
		}
		byStyle = append(byStyle, format)
	}
	return byStyle
}

// convertDates rewrites the numbers whose format makes them dates, times or lengths of time.
func (s *sheet) convertDates() error {
	props, err := s.book.GetWorkbookProps()
	if err != nil {
		return err
	}
	formats := s.formats()
	byColumn := map[int][]datedCell{}
	for i, row := range s.rows {
		for j, cell := range row {
			days, err := strconv.ParseFloat(cell, 64)
			if err != nil || math.IsNaN(days) || math.Abs(days) >= lastSerial {
				continue
			}
			format, err := s.formatOf(cellName(i, j), formats)
			switch {
			case err != nil:
				return err
			case format == showsElapsed:
				row[j] = elapsedText(days)
			case format == showsDate:
				byColumn[j] = append(byColumn[j], datedCell{text: &row[j], millis: millisOf(days)})
			}
		}
	}
	for _, cells := range byColumn {
		writeDates(cells, props.Date1904 != nil && *props.Date1904)
	}
	return nil
}

func (s *sheet) formatOf(cell string, formats []numberFormat) (numberFormat, error) {
	style, err := s.book.GetCellStyle(s.name, cell)
	if err != nil || style < 0 || style >= len(formats) || formats[style] == showsNumber {
		return showsNumber, err
	}
	typ, err := s.book.GetCellType(s.name, cell)
	if typ == excelize.CellTypeSharedString || typ == excelize.CellTypeInlineString || typ == excelize.CellTypeBool {
		return showsNumber, err // a format does not apply to text
	}
	return formats[style], err
}

func (s *sheet) text() io.Reader {
	var text bytes.Buffer
	flatten := strings.NewReplacer("\n", " ", "\r", " ", "\t", " ", `"`, `""`)
	for _, row := range s.rows {
		for _, cell := range row {
			cell = flatten.Replace(cell)
			if strings.Contains(cell, `"`) {
				cell = `"` + cell + `"`
			}
			text.WriteString(cell + "\t")
		}
		text.WriteByte('\n')
	}
	return &text
}
