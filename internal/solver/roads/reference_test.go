package roads

import (
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/hindsight/hindsight/internal/input/graphml"
	"github.com/hindsight/hindsight/internal/testkit"
)

// The figures in this file come from SciPy and NetworkX.

const manhattanJunctions = 4411

func openShared(t testing.TB, name string) *os.File {
	file, err := os.Open(testkit.Shared(t, name))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { file.Close() })
	return file
}

func manhattan(t testing.TB) (roads []Road) {
	rows, err := csv.NewReader(openShared(t, "data/roads/manhattan_edges.csv")).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		var fields [3]int
		for i := range fields {
			fields[i], err = strconv.Atoi(row[i])
			if err != nil {
				t.Fatal(err)
			}
		}
		roads = append(roads, Road{int32(fields[0] - 1), int32(fields[1] - 1), float64(fields[2])})
	}
	return roads
}

func TestManhattan(t *testing.T) {
	roads := manhattan(t)
	for _, tabled := range []bool{true, false} {
		r := newNetwork(manhattanJunctions, roads, tabled).NewRouter()
		for _, trip := range []struct {
			from, to  int32
			out, back float64
		}{{184, 2448, 840, 832}, {2448, 1184, 124, 123}, {1184, 644, 890, 875}, {184, 2786, 2505, 2508}} {
			out, back := r.Time(trip.from-1, trip.to-1), r.Time(trip.to-1, trip.from-1)
			if out != trip.out || back != trip.back {
				t.Errorf("tabled %v: got %v and %v, want %+v", tabled, out, back, trip)
			}
		}
	}
}

func TestNootdorp(t *testing.T) {
	m, err := graphml.Read(openShared(t, "data/roads/nootdorp.graphml"))
	if err != nil {
		t.Fatal(err)
	}
	var roads []Road
	for _, edge := range m.Edges {
		roads = append(roads, Road{edge.From, edge.To, edge.Length})
	}
	if slices.Contains(LargestPart(len(m.Nodes), roads), false) {
		t.Fatal("a junction was dropped")
	}
	junction := func(id string) int32 {
		return int32(slices.IndexFunc(m.Nodes, func(node graphml.Node) bool { return node.ID == id }))
	}
	a, b := junction("45008896"), junction("45035529")
	for _, tabled := range []bool{true, false} {
		r := newNetwork(len(m.Nodes), roads, tabled).NewRouter()
		if out, back := r.Time(a, b), r.Time(b, a); math.Abs(out-3336.201) > 1e-9 || math.Abs(back-3263.968) > 1e-9 {
			t.Errorf("tabled %v: %v m out, and %v m back", tabled, out, back)
		}
	}
}
