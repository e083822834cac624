// Package testkit holds what the tests of several packages share.
package testkit

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"pgregory.net/rapid"
)

// Shared gives the path of a reference file that lies outside the repository, in the
// folder ../shared or that named by HINDSIGHT_SHARED. Without the folder, it skips the test.
func Shared(t testing.TB, name string) string {
	t.Helper()
	root := os.Getenv("HINDSIGHT_SHARED")
	if root == "" {
		root = filepath.Join(Root(), "..", "shared")
	}
	if _, err := os.Stat(filepath.Join(root, "data")); err != nil {
		t.Skip("the reference data is not here")
	}
	return filepath.Join(root, name)
}

// Root is the repository's top folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// File writes a file into a new temporary folder, and gives its path.
func File(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// Property checks a property on so many cases, from a fixed seed unless -rapid.seed gives another.
func Property(t *testing.T, cases string, property func(*rapid.T)) {
	t.Helper()
	if flag.Lookup("rapid.seed").Value.String() == "0" {
		_ = flag.Set("rapid.seed", "1")
	}
	_ = flag.Set("rapid.checks", cases)
	_ = flag.Set("rapid.nofailfile", "true")
	rapid.Check(t, property)
}

// Close reports whether two numbers agree to 9 digits.
func Close(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-9*max(1, math.Abs(a), math.Abs(b))
}
