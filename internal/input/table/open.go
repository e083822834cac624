package table

// A source yields the rows of one format.
type source interface {
	// next gives nil at the end. The cells are valid until the following call.
	next() ([][]byte, error)
	// place is where the last row stands: "edges.csv:3".
	place() string
	close()
}

// A typedSource is a source whose cells have types of their own, so that they need not be parsed.
type typedSource interface {
	// text gives a cell of the current row as the user would write it.
	text(r *Reader, column int) []byte
	// number and instant give a cell if it has that type. A null number is NaN.
	number(r *Reader, column int) (v float64, typed bool)
	instant(r *Reader, column int) (t instant, typed bool)
	// rows is the number of rows that the file claims to have.
	rows() int64
}

// Open opens a table, and finds the columns of the schema.
func Open(spec *Spec, schema Schema) (*Reader, error) {
	r := &Reader{spec: spec, schema: schema, found: map[string]*Column{}}
	if err := r.open(); err != nil {
		return nil, err
	}
	err := r.bind(schema)
	if err == nil {
		err = r.openWindow()
	}
	if err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

func (r *Reader) open() error {
	if r.spec.Rows != nil {
		r.openInMemory()
		return nil
	}
	if isFolder(r.spec.Path) {
		return r.openFolder()
	}
	return r.openFile()
}

func (r *Reader) openFile() error {
	if isParquet(r.spec.Path) {
		return r.openParquet()
	}
	if sheets := sheetsOf(r.spec.Path); len(sheets) > 0 {
		return r.openWorkbook(sheets)
	}
	return r.openLines()
}

func (r *Reader) openLines() error {
	lines, err := OpenLines(r.spec)
	if err != nil {
		return err
	}
	err = r.openText(lines, r.schema)
	if err != nil {
		lines.Close()
	}
	return err
}
