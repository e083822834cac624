package table

// Describe tells whoever inspects the file what a loader with a format of its own has understood,
// as in Describe("TSPLIB", "52 locations", "distances are EUC_2D").
func (s *Spec) Describe(format string, facts ...string) {
	if s.Inspect != nil {
		s.Inspect(&Reader{spec: s, format: format, src: description(facts)})
	}
}

// A description stands in for the rows of a file that is no table.
type description []string

func (description) next() ([][]byte, error) { return nil, nil }
func (description) place() string           { return "" }
func (description) close()                  {}
