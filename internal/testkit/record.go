package testkit

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// CheckGrowing compares lines with a file of promises, which may only gain lines. With
// update, it records the new lines. If a recorded line has changed, moved or gone, or the
// file itself has, that is an error even with update, and the file is left as it is.
func CheckGrowing(path string, lines []string, update bool) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return fmt.Errorf("the record of what is promised cannot be made again: %w", err)
	}
	recorded := strings.FieldsFunc(string(text), func(c rune) bool { return c == '\n' || c == '\r' })
	if lost := lostLines(recorded, lines); lost != nil {
		return fmt.Errorf("%s may only gain lines, but these have changed, moved or gone:\n%s", path, strings.Join(lost, "\n"))
	}
	switch {
	case len(lines) == len(recorded):
		return nil
	case update:
		return os.WriteFile(path, []byte(strings.Join(lines, "\n")+"\n"), 0o644)
	}
	return fmt.Errorf("%s lacks %d new lines; if they are meant to stay for good, run this test with -update", path, len(lines)-len(recorded))
}

// lostLines gives the recorded lines that are not among lines in the same order.
func lostLines(recorded, lines []string) (lost []string) {
	for _, line := range recorded {
		at := slices.Index(lines, line)
		if at < 0 {
			lost = append(lost, line)
			continue
		}
		lines = lines[at+1:]
	}
	return lost
}
