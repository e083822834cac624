// Package program names the running program in help and hints, since users build their own.
package program

import (
	"os"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
)

var (
	name    = "simulate"
	command = []string{name}
)

// Identify takes the name from the running program. Call it first, and only in a program
// that has the command line: the hints of any other must name simulate.
func Identify() {
	name = strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
	command = []string{name}
	if !Temporary() {
		return
	}
	command = []string{"go", "run", "."}
	if info, ok := debug.ReadBuildInfo(); ok && info.Path != "command-line-arguments" {
		command[2] = info.Path
	}
}

// Name is the name of the program's file.
func Name() string { return name }

// Command gives the words that run the program with some arguments.
func Command(args ...string) []string { return append(append([]string{}, command...), args...) }

// Hint gives a command for a message, such as "simulate run --resume" for "run --resume".
func Hint(args string) string { return strings.Join(Command(args), " ") }

// goRunFolder matches where go run keeps a program: in its work folder, or in the build cache.
var goRunFolder = regexp.MustCompile(`/(go-build\d+/b\d+/exe|[0-9a-f]{64}-d)$`)

// Temporary reports whether go run built the program, and so may delete it once it ends.
func Temporary() bool {
	path, err := os.Executable()
	return err == nil && goRunFolder.MatchString(filepath.ToSlash(filepath.Dir(path)))
}
