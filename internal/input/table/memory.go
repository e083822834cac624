package table

import "fmt"

// inMemory is a table that a search has made up. Its first row is the header.
type inMemory struct {
	name  string
	rows  [][]string
	at    int
	cells [][]byte
}

func (r *Reader) openInMemory() {
	r.Header, r.format = r.spec.Rows[0], "in memory"
	r.src = &inMemory{name: r.spec.Name, rows: r.spec.Rows}
}

func (m *inMemory) next() ([][]byte, error) {
	if m.at+1 == len(m.rows) {
		return nil, nil
	}
	m.at++
	m.cells = m.cells[:0]
	for _, cell := range m.rows[m.at] {
		m.cells = append(m.cells, []byte(cell))
	}
	return m.cells, nil
}

func (m *inMemory) place() string { return fmt.Sprintf("%s:%d", m.name, m.at+1) }

func (*inMemory) close() {}
