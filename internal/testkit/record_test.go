package testkit

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestARecordCanOnlyGainLines(t *testing.T) {
	const recorded = "a\r\nb\r\nb\r\n"
	for _, c := range []struct {
		name, lines string
		update      bool
		err, file   string
	}{
		{"the same", "a b b", false, "", recorded},
		{"new lines", "a x b b y", false, "lacks 2 new lines", recorded},
		{"new lines, updated", "a x b b y", true, "", "a\nx\nb\nb\ny\n"},
		{"a changed line", "A b b", true, "gone:\na", recorded},
		{"a changed line among new ones", "A b b x y", true, "gone:\na", recorded},
		{"a dropped line", "b b", true, "gone:\na", recorded},
		{"a dropped twin", "a b x", true, "gone:\nb", recorded},
		{"another order", "b a b", true, "gone:\nb", recorded},
		{"nothing", "", true, "gone:\na\nb\nb", recorded},
	} {
		path := File(t, "record.txt", recorded)
		err := CheckGrowing(path, strings.Fields(c.lines), c.update)
		if (err == nil) != (c.err == "") || err != nil && !strings.Contains(err.Error(), c.err) {
			t.Errorf("%s: the error is %v, want %q", c.name, err, c.err)
		}
		if got, _ := os.ReadFile(path); string(got) != c.file {
			t.Errorf("%s: the file holds %q, want %q", c.name, got, c.file)
		}
	}
}

func TestADeletedRecordIsNotMadeAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "record.txt")
	if CheckGrowing(path, []string{"a"}, true) == nil {
		t.Error("there is no error")
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("the file was written")
	}
}
