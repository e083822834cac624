package table

import (
	"cmp"
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A part is one file of a folder that is a table.
type part struct {
	path      string            // within the folder
	partition map[string]string // the columns that the folder holds for it, such as day=3
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Parts lists the files that a copy of a table needs: itself, or a folder's parts and its Delta Lake log.
// Stored results hold a hash of the files in this order, so the order must stay.
func Parts(path string) ([]string, error) {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return nil, err
	}
	if !isFolder(path) {
		return []string{path}, nil
	}
	parts, err := partsOf(path)
	if err != nil {
		return nil, err
	}
	files := deltaCommits(path)
	for _, p := range parts {
		files = append(files, filepath.Join(path, p.path))
	}
	slices.SortFunc(files, func(a, b string) int {
		return cmp.Or(cmp.Compare(filepath.Dir(a), filepath.Dir(b)), len(a)-len(b), cmp.Compare(a, b))
	})
	return files, nil
}

// partsOf lists a folder's parts in the order of reading, without hidden files and markers like _SUCCESS.
func partsOf(folder string) ([]part, error) {
	if isDelta(folder) {
		return deltaParts(folder)
	}
	var parts []part
	err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case path != "." && isHidden(entry):
			if entry.IsDir() {
				return fs.SkipDir
			}
		case entry.IsDir():
			return refuseVersioned(filepath.Join(folder, path))
		default:
			parts = append(parts, part{path: filepath.FromSlash(path), partition: partitionOf(path)})
		}
		return nil
	})
	slices.SortStableFunc(parts, func(a, b part) int { return compareNumbered(a.path, b.path) })
	return parts, err
}

func isHidden(entry fs.DirEntry) bool {
	isPartition := entry.IsDir() && strings.Contains(entry.Name(), "=")
	return entry.Name()[0] == '.' || entry.Name()[0] == '_' && !isPartition
}

// refuseVersioned refuses a folder whose files include rows that were deleted or replaced.
func refuseVersioned(folder string) error {
	const remedy = ", whose files may include deleted rows; export it as plain Parquet"
	switch {
	case isDelta(folder):
		return errors.New("the folder holds a Delta Lake table; name that table's own folder")
	case isFolder(filepath.Join(folder, ".hoodie")):
		return errors.New("this is an Apache Hudi table" + remedy)
	case isIceberg(folder), filepath.Base(folder) == "data" && isIceberg(filepath.Dir(folder)):
		return errors.New("this is an Apache Iceberg table" + remedy)
	}
	for strings.Contains(filepath.Base(folder), "=") {
		folder = filepath.Dir(folder)
	}
	if isDelta(folder) {
		return errors.New("this is a partition of a Delta Lake table, and may include deleted rows; name the table's own folder")
	}
	return nil
}

func isIceberg(folder string) bool {
	entries, _ := os.ReadDir(filepath.Join(folder, "metadata")) // most folders have none
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return strings.Contains(e.Name(), ".metadata.json") })
}

// partitionOf reads the columns in a path such as year=2024/city=New%20York/part-0.csv.
func partitionOf(path string) map[string]string {
	columns := map[string]string{}
	folders := strings.Split(path, "/")
	for _, folder := range folders[:len(folders)-1] {
		name, value, ok := strings.Cut(folder, "=")
		if value == "__HIVE_DEFAULT_PARTITION__" {
			value = ""
		}
		if ok && name != "" {
			columns[unescapePath(name)] = unescapePath(value)
		}
	}
	return columns
}

func unescapePath(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		text = plain
	}
	return string(toUTF8([]byte(text)))
}

// A run is a number, or one other character. Only a partition's value has a sign or a fraction.
var nameRun = regexp.MustCompile(`(?s)=-?\d+(?:\.\d+)?[/\\]|\d+|.`)

// compareNumbered orders paths with their numbers by value, so that part-2 comes before part-10.
func compareNumbered(a, b string) int {
	return slices.CompareFunc(nameRun.FindAllString(a, -1), nameRun.FindAllString(b, -1), func(x, y string) int {
		u, xIsNumber := runValue(x)
		v, yIsNumber := runValue(y)
		if xIsNumber && yIsNumber && (x[0] == '=') == (y[0] == '=') {
			return cmp.Or(cmp.Compare(u, v), cmp.Compare(x, y))
		}
		return cmp.Compare(x, y)
	})
}

func runValue(run string) (float64, bool) {
	v, err := strconv.ParseFloat(strings.Trim(run, `=/\`), 64)
	return v, err == nil
}
