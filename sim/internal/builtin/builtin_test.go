package builtin

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/sim/bipartite"
	"github.com/hindsight/hindsight/sim/online"
)

// gappedGraph has types without an edge at its start and in its middle, where an offset could slip.
func gappedGraph() *bipartite.Graph {
	g := bipartite.New(2, 3)
	for _, row := range [][]int32{nil, {0, 1}, nil, nil, {1}} {
		g.Add(row)
	}
	return g
}

func TestAPictureGivesEachTypeItsOwnNumbers(t *testing.T) {
	picture := GraphPicture(gappedGraph(), []string{"x", "y"}, []float64{10, 20, 30})
	// The last type is one that only a log names.
	for typ, want := range []string{"[] []", "[0 1] [10 20]", "[] []", "[] []", "[1] [30]", "[] []"} {
		if got := fmt.Sprint(picture.Edges(typ)); got != want {
			t.Errorf("type %d has %s, want %s", typ, got, want)
		}
	}
}

func TestSavedEdgesKeepTheirTypes(t *testing.T) {
	dir := t.TempDir()
	out := input.NewOutput(dir)
	SaveEdges((*online.Output)(out), gappedGraph(), []string{"a", "b", "c", "d", "e"}, []string{"x", "y"},
		ColumnOf("bid", []float64{10, 20, 30}), ColumnOf[float64]("absent", nil))
	if _, err := out.Close(); err != nil {
		t.Fatal(err)
	}
	got, err := os.ReadFile(filepath.Join(dir, "edges.csv"))
	if want := "type,node,bid\nb,x,10\nb,y,20\ne,y,30\n"; err != nil || string(got) != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}
