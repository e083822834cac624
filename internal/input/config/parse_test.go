package config

import (
	"strings"
	"testing"
	"unicode"
)

func TestAWindowsPathInDoubleQuotesIsExplained(t *testing.T) {
	for path, refused := range map[string]bool{
		`"data\new\table.csv"`: true, `"C:\Users\me\e.csv"`: true, `"data\edges.csv"`: true, `"data\"`: true, `{ file = "a\bids.csv" }`: true,
		`'data\new\table.csv'`: false, `"data\\new.csv"`: false, `"data/new.csv"`: false,
	} {
		root, err := Parse([]byte("\nedges = "+path+"\n"), "a.toml", t.TempDir())
		if err == nil {
			s := Read(root, "instance")
			s.Shorthand("edges").String("file", "")
			err = s.Close()
		}
		if (err != nil) != refused {
			t.Errorf("%s: got %v", path, err)
		}
		if err == nil {
			continue
		}
		message := err.Error()
		if !strings.HasPrefix(message, "a.toml:2") || !strings.Contains(message, backslashAdvice) || strings.ContainsFunc(message, unicode.IsControl) {
			t.Errorf("%s: got %q", path, message)
		}
	}
}

// A scenario is stored as JSON, so whatever parses must come back from that.
func FuzzParse(f *testing.F) {
	f.Add("problem = 'matching'\npolicies = ['greedy', {name = 'x'}]\n[instance]\nedges = {file = \"a.csv\", limit = 3}\n")
	f.Add("[sweep]\n\"instance.n\" = [1, 2.5, inf, 2020-01-01T00:00:00Z]\n[[claims]]\na.b = true # why\n")
	f.Add(`edges = "C:\Users"`)
	f.Fuzz(func(t *testing.T, text string) {
		ParseValue(text, Origin{}).List()
		SplitKey(text)
		root, err := Parse([]byte(text), "a.toml", "")
		if err != nil {
			if !strings.HasPrefix(err.Error(), "a.toml:") {
				t.Fatalf("the error names no file: %v", err)
			}
			return
		}
		stored, err := root.MarshalJSON()
		if err != nil {
			t.Fatal(err)
		}
		back, err := ParseJSON(stored, Origin{})
		if err != nil || len(back.Table()) != len(root.Table()) {
			t.Fatalf("%s comes back as %v, %v", stored, back, err)
		}
	})
}
