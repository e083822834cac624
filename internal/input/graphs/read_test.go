package graphs

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/testkit"
)

func TestTinyNumbersAndEmptyRows(t *testing.T) {
	layout := Layout{Edge: []input.Column{ProbabilityColumn}, Node: []input.Column{{Name: "weight", Default: 1, Rule: config.NonNegative}}}
	const header, banner = "type,node,probability,weight,other\n", "%%MatrixMarket matrix coordinate real general\n"
	for content, want := range map[string]string{
		header + "a,x,0.5,1e-100,1e-300":           "read [0.5]",
		header + "a,x,0.5,1e-300,0":                `edges:2: column "weight": must be 0, or at least 1e-100 in size, not 1e-300`,
		header + "a,x,0.5,1e-400,0":                "at least 1e-100",
		header + "a,x,0.5,1e101,0":                 "at most 1e100",
		header + "a,x,0.5,1e400,0":                 "at most 1e100",
		header + "a,x,0.5,1,0\na,y,1e-300,1,0":     "1 rows have a probability below 1e-100, which counts as 0; read [0.5 0]",
		header + "a,x,0,1,0\na,y,1e-300,1,0":       `edges:3: column "probability": 1e-300 is too small`,
		banner + "100000 100000 2\n1 1 1\n2 2 1\n": "nearly all rows or columns are empty",
	} {
		var told []string
		env := &input.Env{Note: func(note string) { told = append(told, note) }}
		root := config.ParseValue(fmt.Sprintf("{edges = %q}", testkit.File(t, "edges", content)), config.Origin{})
		source, err := Load(config.Read(root, "instance"), env, layout, func(d *Data) (any, error) {
			told = append(told, fmt.Sprint("read ", d.Columns["probability"]))
			return nil, nil
		})
		if err != nil {
			t.Fatal(err)
		}
		if _, err := source.Draw(nil); err != nil {
			told = append(told, err.Error())
		}
		if got := strings.Join(told, "; "); !strings.Contains(got, want) {
			t.Errorf("%s: %s, want %s", content, got, want)
		}
	}
}
