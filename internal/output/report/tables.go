package report

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// withReadableTables rewrites swept values that are whole tables, which the summary has as JSON.
// Each becomes a list of its keys, less those that are the same in all.
func withReadableTables(rows []Row) []Row {
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i].Swept = slices.Clone(rows[i].Swept)
	}
	for k := range rows[0].Swept {
		tables := map[any][]string{}
		for _, row := range rows {
			tables[row.Swept[k]] = nil
		}
		if !readTables(tables) {
			continue
		}
		common := slices.Clone(tables[rows[0].Swept[k]])
		for _, settings := range tables {
			common = slices.DeleteFunc(common, func(s string) bool { return !slices.Contains(settings, s) })
		}
		for _, row := range rows {
			own := slices.DeleteFunc(slices.Clone(tables[row.Swept[k]]), func(s string) bool { return slices.Contains(common, s) })
			if len(own) == 0 {
				own = common
			}
			row.Swept[k] = "{" + strings.Join(own, ", ") + "}"
		}
	}
	return rows
}

// readTables gives each value its settings, and reports whether all are tables.
func readTables(tables map[any][]string) bool {
	for value := range tables {
		text, _ := value.(string)
		d := json.NewDecoder(strings.NewReader(text))
		d.UseNumber()
		var table map[string]any
		if d.Decode(&table) != nil {
			return false
		}
		tables[value] = settingsOf("", table)
	}
	return true
}

func settingsOf(prefix string, table map[string]any) (settings []string) {
	for _, key := range slices.Sorted(maps.Keys(table)) {
		if inner, nested := table[key].(map[string]any); nested {
			settings = append(settings, settingsOf(prefix+key+".", inner)...)
		} else {
			settings = append(settings, fmt.Sprintf("%s%s=%v", prefix, key, table[key]))
		}
	}
	return settings
}
