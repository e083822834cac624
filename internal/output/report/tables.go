package report

import (
	"slices"

	"github.com/hindsight/hindsight/internal/output/text"
)

// withReadableTables rewrites swept values that are whole tables, which the summary has as JSON.
func withReadableTables(rows []Row) []Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Swept = slices.Clone(rows[i].Swept)
	}
	for k := range rows[0].Swept {
		var values []any
		for _, row := range rows {
			values = append(values, row.Swept[k])
		}
		for i, value := range text.ReadableTables(values) {
			rows[i].Swept[k] = value
		}
	}
	return rows
}
