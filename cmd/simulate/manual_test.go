package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestManualCommandsRun runs each page's commands in order, but for those that need more than Go.
func TestManualCommandsRun(t *testing.T) {
	if testing.Short() {
		t.Skip()
	}
	top, _ := filepath.Abs("../..")
	pages, _ := filepath.Glob(filepath.Join(top, "docs", "*.md"))
	command, ran := regexp.MustCompile(`(?m)^(?:simulate|go run \./cmd/simulate) ([^#\n]*)`), 0
	for _, page := range append(pages, filepath.Join(top, "README.md")) {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		t.Chdir(t.TempDir())
		for _, match := range command.FindAllStringSubmatch(string(text), -1) {
			if strings.Contains(match[1], "--external") {
				continue
			}
			var out bytes.Buffer
			if ran++; simulate(t.Context(), strings.Fields(match[1]), &out, &out) != done {
				t.Errorf("%s: %s\n%s", filepath.Base(page), match[0], &out)
			}
		}
	}
	if ran == 0 {
		t.Error("no command was found")
	}
}

func TestEveryHelpHasAnExample(t *testing.T) {
	for _, name := range []string{"", "run", "submit", "replay", "summary", "report", "list", "reproduce"} {
		var out bytes.Buffer
		if simulate(t.Context(), strings.Fields(name+" --help"), &out, &out) != done || !strings.Contains(out.String(), "Examples:\n  simulate ") {
			t.Errorf("%q: %s", name, &out)
		}
	}
}
