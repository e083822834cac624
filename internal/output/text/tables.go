package text

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// ReadableTables rewrites those values of a swept key that are whole tables, which the summary has
// as JSON. Each becomes a list of its settings, such as {n=30}, less those that are the same in all.
func ReadableTables(values []any) []any {
	tables := map[any][]string{}
	var common []string
	for _, value := range values {
		if _, seen := tables[value]; seen {
			continue
		}
		settings, isTable := readTable(value)
		if !isTable {
			continue
		}
		if len(tables) == 0 {
			common = slices.Clone(settings)
		}
		common = slices.DeleteFunc(common, func(s string) bool { return !slices.Contains(settings, s) })
		tables[value] = settings
	}
	// The names of a file's columns are left out too, unless two tables would then look alike.
	names := nameTables(tables, common, isColumnName)
	if len(slices.Compact(slices.Sorted(maps.Values(names)))) < len(names) {
		names = nameTables(tables, common, func(string) bool { return false })
	}
	readable := slices.Clone(values)
	for i, value := range values {
		if name, isTable := names[value]; isTable {
			readable[i] = name
		}
	}
	return readable
}

func nameTables(tables map[any][]string, common []string, hidden func(string) bool) map[any]string {
	names := map[any]string{}
	for value, settings := range tables {
		own := slices.DeleteFunc(slices.Clone(settings), func(s string) bool { return slices.Contains(common, s) })
		if len(own) == 0 {
			own = slices.Clone(common)
		}
		names[value] = "{" + strings.Join(slices.DeleteFunc(own, hidden), ", ") + "}"
	}
	return names
}

func isColumnName(setting string) bool {
	key, _, _ := strings.Cut(setting, "=")
	return strings.Contains("."+key, ".columns.")
}

func readTable(value any) (settings []string, isTable bool) {
	text, _ := value.(string)
	if !strings.HasPrefix(text, "{") {
		return nil, false
	}
	d := json.NewDecoder(strings.NewReader(text))
	d.UseNumber()
	var table map[string]any
	if d.Decode(&table) != nil {
		return nil, false
	}
	return settingsOf("", table), true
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
