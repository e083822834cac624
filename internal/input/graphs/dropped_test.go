package graphs

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/testkit"
)

var bids = Layout{Edge: []input.Column{{Name: "bid", Default: input.Required, Rule: config.NonNegative}}, Request: "auction"}

// loadEdges loads as the runner does: again and again, while bad rows turn up.
func loadEdges(t *testing.T, layout Layout, content, keys string) (d *Data, notes []string, err error) {
	env := &input.Env{Note: func(note string) { notes = append(notes, note) }}
	root := config.ParseValue(fmt.Sprintf("{edges = %q%s}", testkit.File(t, "edges", content), keys), config.Origin{})
	err = env.UntilNoRowIsBad(func() error {
		source, err := Load(config.Read(root, "instance"), env, layout, func(read *Data) (*Data, error) { return read, nil })
		if err != nil {
			t.Fatal(err)
		}
		d, err = source.Draw(nil)
		return err
	})
	return d, notes, err
}

func TestANoteNamesTheNumbersThatEdgesIgnore(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate real general\n2 2 2\n"
	for _, c := range []struct {
		layout        Layout
		content, want string
	}{
		{Layout{}, "type,node,value\na,x,1\nb,x,10", `column "value" are ignored: this problem has no weights on edges`},
		{Layout{}, "type,node,cost,score\na,x,,2\nb,x,10,3", `columns "cost", "score"`},
		{Layout{}, "type,node,city,day\na,x,Oslo,2020-01-01\nb,x,7,2020-01-02", ""},
		{Layout{}, ",type,node\n0,a,x\n1,b,x", ""},
		{Layout{}, "1 1 1\n2 1 5", "third column"},
		{Layout{}, "1 1 1\n2 1 1.0\n2 2 1e0", ""},
		{Layout{}, banner + "1 1 0.5\n2 2 3", "third column"},
		{Layout{}, banner + "1 1 3\n2 2 3", ""},
		{bids, "type,node,bid,clicks\na,x,1,7", `column "clicks" are ignored: an edge has only a bid`},
		{bids, "1 1 1\n2 1 5", ""},
		{bids, "1 1 1 100\n2 1 5 200", "column 4"},
	} {
		_, notes, err := loadEdges(t, c.layout, c.content, "")
		told := strings.Join(notes, "; ")
		if err != nil || !strings.Contains(told, c.want) || c.want == "" && strings.Contains(told, "ignored") {
			t.Errorf("%s\nhas the notes %q and the error %v, want %q", c.content, told, err, c.want)
		}
	}
}

func TestWithoutAHeaderOnlyValuesThatDifferGetANote(t *testing.T) {
	for content, want := range map[string]int{"a,x,1\nb,y,1": 0, "a,x,1\nb,y,2": 1} {
		_, notes, err := loadEdges(t, Layout{}, content, ", header = false, columns = {type = 1, node = 2}")
		if err != nil || len(notes) != want {
			t.Errorf("%s\nhas the notes %q and the error %v", content, notes, err)
		}
	}
}

func TestAnEdgeGivenTwiceIsABadRow(t *testing.T) {
	const conflicting = "type,node,bid\nbags,ann,0.65\nbags,ann,1.04\nhats,ann,2\n"
	_, _, err := loadEdges(t, bids, conflicting, "")
	if err == nil || !strings.Contains(err.Error(), "edges:3") || !strings.Contains(err.Error(), "needs the auction's id as its type") {
		t.Errorf("got %v", err)
	}
	d, notes, err := loadEdges(t, bids, conflicting+"hats,bo,dear\nhats,ann,3\n", ", skip_bad_rows = true")
	if err != nil {
		t.Fatal(err)
	}
	if got := fmt.Sprint(d.Columns["bid"]); got != "[0.65 2]" || len(notes) != 1 || !strings.Contains(notes[0], "3 bad rows") {
		t.Errorf("the bids are %s, and the notes %q", got, notes)
	}
}
