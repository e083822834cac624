package experiments

import (
	"embed"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/output/program"
)

// A study is NAME.toml, and if no family gives its instance, the table NAME.csv.
//
//go:embed studies/*.toml studies/*.csv
var studyFiles embed.FS

// studyTables is where the built-in studies find the files that they name.
var studyTables, _ = fs.Sub(studyFiles, "studies") // the name is valid

func studyNames() []string {
	files, _ := fs.Glob(studyFiles, "studies/*.toml") // the pattern is valid
	var names []string
	for _, file := range files {
		names = append(names, strings.TrimSuffix(path.Base(file), ".toml"))
	}
	slices.Sort(names)
	return names
}

// builtIn gives a built-in study's scenario, and its claims.
func builtIn(name string) (*Scenario, []*config.Node, error) {
	text, err := studyFiles.ReadFile("studies/" + name + ".toml")
	if err != nil {
		return nil, nil, fmt.Errorf("there is no file of that name, and %w ('%s' lists the studies)", config.Unknown("built-in study", name, studyNames()), program.Hint("list studies"))
	}
	return parseScenario(text, name, input.BuiltInDir)
}
