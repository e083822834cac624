package input

import (
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

// readOptions reads the keys that say how to read a table.
func readOptions(s *config.Section, spec *table.Spec) {
	readColumns(s.Section("columns"), spec)
	spec.From, spec.To = s.String("from", spec.From), s.String("to", spec.To)
	spec.Limit = s.Int("limit", spec.Limit, 1, table.MaxRows)
	spec.Encoding, spec.Sheet = s.String("encoding", spec.Encoding), s.String("sheet", spec.Sheet)
	spec.Decimal = s.Choice("decimal", spec.Decimal, ".", ",")
	readTimeKeys(s, spec)
	spec.NoHeader = !s.Bool("header", !spec.NoHeader)
	if s.Bool("skip_bad_rows", false) {
		spec.Skip = new(table.Skipped)
	}
}

func readColumns(columns *config.Section, spec *table.Spec) {
	for _, ours := range columns.Keys() {
		if spec.Columns == nil {
			spec.Columns, spec.Joined = map[string]string{}, map[string][]string{}
		}
		delete(spec.Joined, ours)
		list, _ := columns.Node(ours).Value.([]*config.Node)
		if len(list) == 0 {
			spec.Columns[ours] = columns.String(ours, "")
			continue
		}
		for _, theirs := range list {
			spec.Joined[ours] = append(spec.Joined[ours], theirs.String())
		}
		spec.Columns[ours] = list[0].String()
	}
}

func readTimeKeys(s *config.Section, spec *table.Spec) {
	spec.TimeFormat = s.String("time_format", spec.TimeFormat)
	if err := table.CheckTimeFormat(spec.TimeFormat); err != nil {
		s.Fail("time_format", "%w", err)
	}
	spec.TimeUnit = s.Choice("time_unit", spec.TimeUnit, table.TimeUnits...)
	if spec.TimeUnit != "" && spec.TimeFormat != "" {
		s.Fail("time_unit", "is for times that are numbers, and time_format for times that are text; give only one")
	}
}
