package experiments

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/worst"
)

// writeWorst writes a scenario with an instance, and that instance's tables.
func writeWorst(dir string, root *config.Node, in *worst.Instance) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	for _, t := range in.Tables {
		var text bytes.Buffer
		if err := csv.NewWriter(&text).WriteAll(t.Rows); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, t.File()), text.Bytes(), 0o644); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(dir, worstFile), []byte(in.Scenario(withWholePaths(root)).TOML()), 0o644)
}

// withWholePaths names the scenario's own files, such as a history, so that they are found from another folder.
func withWholePaths(root *config.Node) *config.Node {
	whole := map[*config.Node]string{}
	var visit func(n *config.Node, depth int)
	visit = func(n *config.Node, depth int) {
		for _, e := range n.Table() {
			visit(e.Node, depth+1)
		}
		name, isText := n.Value.(string)
		if !isText || depth < 2 || filepath.IsAbs(name) {
			return
		}
		path, err := filepath.Abs(filepath.Join(n.Dir, name))
		if info, statErr := os.Stat(path); err == nil && statErr == nil && !info.IsDir() {
			whole[n] = path
		}
	}
	visit(root, 0)
	return root.Replace(whole)
}
