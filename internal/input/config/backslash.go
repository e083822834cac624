package config

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"
)

// A Windows path in double quotes is either no TOML, as "C:\Users", or another path, as "data\new".
const backslashAdvice = `in double quotes a backslash starts an escape, so write a path with / or in single quotes, as 'data\new.csv'`

var quotedBackslash = regexp.MustCompile(`"[^"]*\\`)

// hasQuotedBackslash reports whether a line of the document, from 1, has a backslash after a double quote.
func hasQuotedBackslash(document []byte, line int) bool {
	lines := bytes.Split(document, []byte("\n"))
	return line >= 1 && line <= len(lines) && quotedBackslash.Match(lines[line-1])
}

// checkPath fails a path in which an escape has left a control character, unless there is such a file.
func (s *Section) checkPath(key string, file *Node) {
	path := file.String()
	if !strings.ContainsFunc(path, unicode.IsControl) {
		return
	}
	whole := path
	if !filepath.IsAbs(path) {
		whole = filepath.Join(file.Dir, path)
	}
	if _, err := os.Stat(whole); err != nil {
		s.Fail(key, "there is no file %q, whose name holds a control character; %s", path, backslashAdvice)
	}
}
