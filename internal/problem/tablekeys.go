package problem

import (
	"github.com/hindsight/hindsight/internal/config"
	"github.com/hindsight/hindsight/internal/table"
)

// readOptions reads the keys that say how to read a table.
func readOptions(s *config.Section, spec *table.Spec) {
	columns := s.Section("columns")
	for _, ours := range columns.Keys() {
		if spec.Columns == nil {
			spec.Columns = map[string]string{}
		}
		spec.Columns[ours] = columns.String(ours, "")
	}
	spec.From, spec.To = s.String("from", spec.From), s.String("to", spec.To)
	spec.Limit = s.Int("limit", spec.Limit, 1, table.MaxRows)
	spec.Encoding, spec.Sheet = s.String("encoding", spec.Encoding), s.String("sheet", spec.Sheet)
	spec.Decimal = s.Choice("decimal", spec.Decimal, ".", ",")
	spec.TimeFormat = s.String("time_format", spec.TimeFormat)
	spec.NoHeader = !s.Bool("header", !spec.NoHeader)
	if s.Bool("skip_bad_rows", false) {
		spec.Skip = new(table.Skipped)
	}
}
