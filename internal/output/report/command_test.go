package report

import "testing"

func TestShellLine(t *testing.T) {
	if got, want := shellLine([]string{"a/b", "it's $HOME", "", "~", Operand("-x")}), `a/b 'it'\''s $HOME' '' '~' ./-x`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
