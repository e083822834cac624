package report

import (
	"regexp"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/internal/output/program"
)

// replayCommand leaves the commands of external policies for the reader to fill in.
func (r *Report) replayCommand() []string {
	if r.summary.UnknownProblem {
		return []string{"PROGRAM", "replay", Operand(r.dir)}
	}
	words := program.Command("replay", Operand(r.dir))
	for _, name := range r.summary.Own {
		words = append(words, "--external", name+"=COMMAND")
	}
	return words
}

// Operand keeps a path from being read as a flag.
func Operand(path string) string {
	if strings.HasPrefix(path, "-") {
		return "./" + path
	}
	return path
}

// shellLine quotes words for a POSIX shell.
func shellLine(words []string) string {
	plain := regexp.MustCompile(`^[\w./,:@+-]+$`)
	quoted := slices.Clone(words)
	for i, word := range words {
		if !plain.MatchString(word) {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}
