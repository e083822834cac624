package experiments

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/config"
)

// A study is NAME.toml, and if no family gives its instance, the table NAME.csv.
//
//go:embed studies/*.toml studies/*.csv
var studyFiles embed.FS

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
		return nil, nil, fmt.Errorf("there is no file of that name, and %w", config.Unknown("built-in study", name, studyNames()))
	}
	root, err := config.Parse(text, name, unpackTable(name+".csv"))
	if err != nil {
		return nil, nil, err
	}
	return &Scenario{root.With([]string{"claims"}, nil)}, root.Get("claims").List(), nil
}

// unpackTable puts a study's table on disk, since loaders read only files, and gives its
// folder, or "" if the study has no table. The folder is named by the table's content, so
// that a resumed run finds the same path, and two versions of the program do not clash.
//
// If no folder can be written, the study can still be listed. A run then names the missing file.
func unpackTable(name string) (dir string) {
	data, err := studyFiles.ReadFile("studies/" + name)
	if err != nil {
		return ""
	}
	folder := fmt.Sprintf("hindsight-study-%.8x", sha256.Sum256(data))
	parents := []string{os.TempDir()}
	if cache, err := os.UserCacheDir(); err == nil {
		parents = []string{cache, os.TempDir()}
	}
	for _, parent := range parents {
		dir = filepath.Join(parent, folder)
		if ensureFile(filepath.Join(dir, name), data) == nil {
			break
		}
	}
	return dir
}

// ensureFile writes a file unless it already holds the data. Other processes never see half of it.
func ensureFile(file string, data []byte) error {
	if old, err := os.ReadFile(file); err == nil && bytes.Equal(old, data) {
		return nil
	}
	if err := os.MkdirAll(filepath.Dir(file), 0o700); err != nil {
		return err
	}
	draft, err := os.CreateTemp(filepath.Dir(file), "draft")
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(data)
	if err := cmp.Or(err, draft.Close()); err != nil {
		return err
	}
	return os.Rename(draft.Name(), file)
}
