package table

import (
	"cmp"
	"errors"
	"reflect"
	"strings"

	"github.com/xuri/excelize/v2"
)

// takeMerged gives the sheet's merged ranges, such as A2:A3, and makes the library forget them.
// Its own methods compare every range with every other, and search them all for each cell,
// which takes minutes on a long table from pandas. So this reaches into the loaded sheet.
func (s *sheet) takeMerged() (areas []string, _ error) {
	if _, err := s.book.GetCellStyle(s.name, "A1"); err != nil { // which loads this sheet alone
		return nil, err
	}
	for _, loaded := range s.book.Sheet.Range {
		merged := reflect.ValueOf(loaded).Elem().FieldByName("MergeCells")
		if merged.IsNil() {
			continue
		}
		for _, cell := range merged.Elem().FieldByName("Cells").Seq2() {
			areas = append(areas, cell.Elem().FieldByName("Ref").String())
		}
		merged.SetZero()
	}
	return areas, nil
}

// fillMerged repeats a merged cell's value in each of its rows that holds anything else.
// Only a number is repeated to the right too, since text that spans columns is a title.
func (s *sheet) fillMerged(merged []string) error {
	for _, area := range merged {
		start, end, _ := strings.Cut(area, ":")
		left, top, startErr := excelize.CellNameToCoordinates(start)
		right, bottom, endErr := excelize.CellNameToCoordinates(cmp.Or(end, start))
		if err := errors.Join(startErr, endErr); err != nil {
			return err
		}
		if top > len(s.rows) || left > len(s.rows[top-1]) {
			continue
		}
		value := s.rows[top-1][left-1]
		if !isNumber([]byte(value)) {
			right = left
		}
		for i := top - 1; i < min(bottom, len(s.rows)); i++ {
			if len(s.rows[i]) == 0 {
				continue
			}
			s.rows[i] = append(s.rows[i], make([]string, max(0, right-len(s.rows[i])))...)
			for j := left - 1; j < right; j++ {
				s.rows[i][j] = value
			}
		}
	}
	return nil
}
