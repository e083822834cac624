package experiments

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/config"
)

//go:embed studies/*.toml
var studyFiles embed.FS

func studyNames() []string {
	entries, _ := studyFiles.ReadDir("studies") // it is embedded, so it is there
	var names []string
	for _, e := range entries {
		names = append(names, strings.TrimSuffix(e.Name(), ".toml"))
	}
	slices.Sort(names)
	return names
}

// builtIn gives a built-in study's scenario, and its claims.
func builtIn(name string) (*Scenario, []*config.Node, error) {
	text, err := studyFiles.ReadFile("studies/" + name + ".toml")
	if err != nil {
		return nil, nil, fmt.Errorf("there is no file of that name, and %w", config.Unknown("built-in study", name, studyNames()))
	}
	root, err := config.Parse(text, name, "")
	if err != nil {
		return nil, nil, err
	}
	return &Scenario{root.With([]string{"claims"}, nil)}, root.Get("claims").List(), nil
}
