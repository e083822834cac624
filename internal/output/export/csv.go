// Package export writes a summary for other programs: as CSV, Markdown or LaTeX.
package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"unicode"
)

// WriteCSV writes rows that marshal as flat JSON objects, all with the same keys. A null is an empty cell.
func WriteCSV[T json.Marshaler](w io.Writer, rows []T) error {
	var records [][]string
	for _, row := range rows {
		object, err := row.MarshalJSON()
		if err != nil {
			return err
		}
		names, cells, err := members(object)
		if err != nil {
			return err
		}
		if records == nil {
			records = append(records, names)
		}
		records = append(records, cells)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// members reads by token, which keeps the order of the keys and every digit of the numbers.
func members(object []byte) (names, cells []string, err error) {
	d := json.NewDecoder(bytes.NewReader(object))
	d.UseNumber()
	if _, err := d.Token(); err != nil {
		return nil, nil, err
	}
	for d.More() {
		name, err := d.Token()
		if err != nil {
			return nil, nil, err
		}
		var value any
		if err := d.Decode(&value); err != nil {
			return nil, nil, err
		}
		names = append(names, spreadsheetCell(name))
		cells = append(cells, spreadsheetCell(value))
	}
	return names, cells, nil
}

// spreadsheetCell puts an apostrophe wherever a formula could start in a text: at its
// beginning, and after what some spreadsheets take for the end of a cell.
func spreadsheetCell(value any) string {
	if value == nil {
		return ""
	}
	text, ok := value.(string)
	if !ok {
		return fmt.Sprint(value)
	}
	var b strings.Builder
	start := true
	for _, c := range text {
		if start && strings.ContainsRune("=+-@＝＋－＠", c) {
			b.WriteByte('\'')
		}
		b.WriteRune(c)
		start = strings.ContainsRune(";\t\r\n", c) || start && (c == '"' || unicode.IsSpace(c) || !unicode.IsGraphic(c))
	}
	return b.String()
}
