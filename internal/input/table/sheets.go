package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
)

// sheetsOf lists a workbook's sheets without reading them. Any other file has none.
func sheetsOf(path string) (names []string) {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return nil
	}
	defer func() { _ = archive.Close() }()
	file, err := archive.Open("xl/workbook.xml")
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	var book struct {
		Sheets []struct {
			Name string `xml:"name,attr"`
		} `xml:"sheets>sheet"`
	}
	_ = xml.NewDecoder(io.LimitReader(file, MaxLine)).Decode(&book) // reading a sheet reports the damage
	for _, sheet := range book.Sheets {
		names = append(names, sheet.Name)
	}
	return names
}

// openWorkbook reads the sheet that is named. Without a name it reads the first, unless
// that lacks the columns and just one other has them.
func (r *Reader) openWorkbook(sheets []string) error {
	if r.spec.Sheet == "" && len(sheets) > 1 {
		if err := r.chooseSheet(sheets); err != nil {
			return err
		}
	}
	err := r.openLines()
	r.format = "workbook, sheet " + sheets[0]
	if r.spec.Sheet != "" {
		r.format = "workbook, sheet " + r.spec.Sheet
	}
	return err
}

func (r *Reader) chooseSheet(sheets []string) error {
	usable, err := r.tryFirstSheet()
	if usable {
		return nil
	}
	fitting := slices.DeleteFunc(slices.Clone(sheets), func(sheet string) bool { return !r.hasHeader(sheet) })
	switch {
	case len(fitting) == 0 && err == nil:
		return nil
	case len(fitting) == 0 || err != nil && fitting[0] == sheets[0]:
		return fmt.Errorf("%w; that is in the first of the sheets %q, and sheet = %q reads the next", err, sheets, sheets[1])
	case len(fitting) > 1:
		return fmt.Errorf("%s: the first sheet lacks the columns, and the sheets %q have them; choose one, as with sheet = %q", r.spec.Name, fitting, fitting[0])
	}
	chosen := *r.spec
	chosen.Sheet = fitting[0]
	r.spec = &chosen
	r.spec.Notef("of its sheets %q, only one has the columns, so it is read as with sheet = %q", sheets, chosen.Sheet)
	return nil
}

// tryFirstSheet reports whether the first sheet holds a table that the caller can use.
func (r *Reader) tryFirstSheet() (bool, error) {
	first := &Reader{spec: r.spec.quiet(), schema: r.schema, found: map[string]*Column{}}
	if err := first.openLines(); err != nil {
		return false, err
	}
	defer first.src.close()
	if err := first.bind(r.schema); err != nil {
		return false, err
	}
	// The words of a cover's title can pass for an edge list.
	isProse := first.comma == blanks && len(first.Sample(0)) > 0 && !isNumber(first.Sample(0)[0])
	return len(first.found) > 0 && !isProse, nil
}

// hasHeader reports whether one of a sheet's first rows names every required column, and at least one column.
func (r *Reader) hasHeader(sheet string) bool {
	spec := r.spec.quiet()
	spec.Sheet = sheet
	return slices.ContainsFunc(Head(spec), func(line []byte) bool {
		cells := bytes.Split(line, []byte("\t"))
		has := func(name string) bool {
			theirs := Fold(spec.theirs(name))
			return theirs != "" && slices.ContainsFunc(cells, func(cell []byte) bool { return Fold(string(cell)) == theirs })
		}
		lacks := func(name string) bool { return !has(name) }
		return slices.ContainsFunc(r.schema.names(), has) && !slices.ContainsFunc(r.schema.Required, lacks)
	})
}
