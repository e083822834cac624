//go:build integration

package experiments

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestExampleBuildsInAnotherModule(t *testing.T) {
	const module = "github.com/hindsight/hindsight"
	source, err := os.ReadFile("example_policy_test.go")
	if err != nil {
		t.Fatal(err)
	}
	root, _ := filepath.Abs("..")
	dir := t.TempDir()
	write(t, dir, "main.go", strings.NewReplacer("package experiments_test", "package main", "func ExamplePolicy", "func main").Replace(string(source)))
	var out []byte
	for _, args := range [][]string{{"mod", "init", "mine"}, {"mod", "edit", "-require=" + module + "@v0.0.0", "-replace=" + module + "=" + root}, {"run", "-mod=mod", "."}} {
		cmd := exec.Command("go", args...)
		cmd.Dir = dir
		if out, err = cmd.CombinedOutput(); err != nil {
			t.Fatalf("go %v: %v\n%s", args, err, out)
		}
	}
	if !strings.HasSuffix(string(out), "greedy 0.50\nlast 1.00\n") {
		t.Errorf("it printed %s", out)
	}
}
