package allocation

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/testkit"
)

const onePeriod = "# periods\n1\n2\n1 0 5\n0 2 5\n2\n1 0 0 10\n1 2 0 30\n0 [ 1 0 0 ] 0.5 [ 1 2 0 ] 0.5\n"

func TestANoteTellsOfWhatIsIgnored(t *testing.T) {
	const options = "type,value,cpu\na,3,1"
	for _, c := range []struct{ options, resources, keys, want string }{
		{options, "resource,capacity,unit\ncpu,4,core", "", ""},
		{options, "resource,capacity,price\ncpu,4,2", "", `column "price"`},
		{options, "resource,capacity\ncpu,4", ", value = 1", "instance.value = 1 stands in place"},
		{options, "resource,capacity\ncpu,4", ", capacity = 1", "instance.capacity = 1 stands in place"},
		{onePeriod + "# the end\n", "", "", ""},
		{onePeriod + "1 [ 1 0 0 ] 0.5 [ 1 2 0 ] 0.5\n", "", "", "from line 10 on is ignored"},
		{onePeriod, "", ", limit = 1", "the whole airline file is read"},
	} {
		keys := fmt.Sprintf("options = %q%s", testkit.File(t, "options", c.options), c.keys)
		if c.resources != "" {
			keys += fmt.Sprintf(", resources = %q", testkit.File(t, "resources", c.resources))
		}
		notes := ""
		env := &input.Env{Note: func(note string) { notes += note }}
		source, err := load(config.Read(config.ParseValue("{"+keys+"}", config.Origin{}), "instance"), env)
		if err == nil {
			_, err = source.Draw(nil)
		}
		if err != nil || !strings.Contains(notes, c.want) || c.want == "" && notes != "" {
			t.Errorf("%+v: the notes are %q, and the error is %v", c, notes, err)
		}
	}
}

func FuzzAirline(f *testing.F) {
	f.Add(onePeriod)
	f.Add("1\n1\n0 1 2\n1\n0 1 0 5\n0 [ 0 1 0 ] 1\n")
	path := filepath.Join(f.TempDir(), "file")
	f.Fuzz(func(t *testing.T, content string) {
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		d, err := readAirline(&table.Spec{Path: path, Name: "airline"})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "airline:") {
				t.Fatalf("the error names no file: %v", err)
			}
			return
		}
		if d.options.Groups() != len(d.names) || len(d.tiers) != len(d.resources) {
			t.Fatalf("%d options for %d itineraries, and %d capacities for %d legs", d.options.Groups(), len(d.names), len(d.tiers), len(d.resources))
		}
		for _, step := range d.periods {
			if !(step.Expected >= 0 && step.Expected <= 1.001) {
				t.Fatalf("a probability is %v", step.Expected)
			}
		}
	})
}
