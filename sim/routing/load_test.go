package routing

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
)

// loadText loads a file of the given content as the table under key.
func loadText(t *testing.T, dir, key, content string) (in *Instance, notes []string, err error) {
	path := filepath.Join(dir, "file")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	env := &input.Env{Note: func(note string) { notes = append(notes, note) }}
	root := config.ParseValue(fmt.Sprintf("{%s = %q}", key, path), config.Origin{})
	source, err := load(config.Read(root, "instance"), env)
	if err != nil {
		t.Fatal(err)
	}
	drawn, err := source.Draw(nil)
	if err != nil {
		return nil, notes, err
	}
	return drawn, notes, nil
}

// A fileCase wants the requests, each as "name:distance from the origin@release", or else an
// error. It wants a note with the given words, or else no note.
type fileCase struct{ content, want, note string }

func checkFiles(t *testing.T, key string, cases []fileCase) {
	t.Helper()
	for _, c := range cases {
		in, notes, err := loadText(t, t.TempDir(), key, c.content)
		if err != nil {
			if !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s\nfails with %v, want %s", c.content, err, c.want)
			}
			continue
		}
		var requests []string
		for i, p := range in.places {
			requests = append(requests, fmt.Sprintf("%s:%v@%v", in.types.Names.List[i], in.space.distance(in.origin, p), in.types.Release[i]))
		}
		got, told := strings.Join(requests, " "), strings.Join(notes, "; ")
		if got != c.want || !strings.Contains(told, c.note) || c.note == "" && told != "" {
			t.Errorf("%s\ngives %s with the notes %q, want %s and %q", c.content, got, told, c.want, c.note)
		}
	}
}

const (
	cities  = "DIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\n"
	demands = "DEMAND_SECTION\n1 0\n2 1\n3 1\n"
	windows = "TIME_WINDOW_SECTION\n1 0 99\n3 8 99\n2 7 99\n"
	solomon = "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n\n1 30 40 0 0 500 0\n2 33 44 0 7 100 0\n"
)

var tsplibCases = []fileCase{
	{"TYPE : TSP\n" + cities + "EOF", "2:5@0 3:3@0", ""},
	{"TYPE : CVRP\n" + cities + demands + "DEPOT_SECTION\n1\n-1\nEOF", "2:5@0 3:3@0", vehicleRoutingNote},
	{"TYPE : CVRP\n" + cities + demands + "DEPOT_SECTION\n 3\n -1\nEOF", "1:3@0 2:4@0", vehicleRoutingNote},
	{"TYPE : MDVRP\n" + cities + "DEPOT_SECTION\n2\n1\n", "3:4@0", "2 depots"},
	{"TYPE : CVRP\n" + cities + "DEPOT_SECTION\n2 3\n-1", "must hold one city", ""},
	{"TYPE : VRPTW\n" + cities + windows, "2:5@7 3:3@8", vehicleRoutingNote},
	{"TYPE : CVRPTW\n" + cities + windows + "RELEASE_TIME_SECTION\n1 0\n2 9\n3 1", "2:5@9 3:3@8", vehicleRoutingNote},
	{"TYPE : VRPTW\n" + cities + "TIME_WINDOW_SECTION\n1 0 9", "has 1 cities", ""},
	{"TYPE : TSP\n" + cities + windows, "2:5@0 3:3@0", "TIME_WINDOW_SECTION is ignored"},
	{cities + "FIXED_EDGES_SECTION\n1 2\n-1", "2:5@0 3:3@0", "fixed edges are ignored"},
	{cities + "COLOUR_SECTION\n1 red", "2:5@0 3:3@0", "COLOUR_SECTION is ignored"},
	{cities + "RELEASE_DATES\n0 5 6", "2:5@0 3:3@0", "RELEASE_DATES is ignored"},
	{cities + "EDGE_WEIGHT_SECTION\n1 1 1", "2:5@0 3:3@0", "EDGE_WEIGHT_SECTION is ignored"},
	{"EDGE_DATA_FORMAT: EDGE_LIST\n" + cities + "EDGE_DATA_SECTION\n1 3\n3 2\n-1", "2:7@0 3:3@0", ""},
	{"EDGE_DATA_FORMAT: ADJ_LIST\n" + cities + "EDGE_DATA_SECTION\n2 1 3 -1\n-1", "2:5@0 3:9@0", ""},
	{"TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n0 2\n3 x", "ATSP cannot be read", ""},
}

var customerCases = []fileCase{
	{solomon, "2:5@7", vehicleRoutingNote},
	{solomon + "999 0.00 0.00 0.00 0.00 0.00 0.00\n", "2:5@7", vehicleRoutingNote},
	{solomon + "EOF\n", "2:5@7", vehicleRoutingNote},
	{solomon + "998 30 41 0 0 9 0\n999 0 0 0 0 0 0", "2:5@7 998:1@0 999:50@0", vehicleRoutingNote},
	{solomon + "999 0 0 0 0 0 0\n3 1 1 0 0 9 0", "goes on after the end marker", ""},
	{strings.ReplaceAll(solomon, ".", ""), "2:5@7", vehicleRoutingNote},
	{"25\t200\t1\n0\t30\t40\t0\t0\t500\t0\t0\t0\n1\t33\t44\t10\t7\t99\t90\t0\t2\n2\t33\t40\t-10\t8\t99\t90\t1\t0\n", "1:5@7 2:3@8", "each pickup and each delivery"},
	{"<DIMENSION> 3\n<VERTICES> EAST - NORTH - READY </VERTICES>\n0 0 0\n3 4 2", "no header names the columns", ""},
}

var matrixCases = []fileCase{
	{"0,3,5\n3,0,4\n5,4,0", "1:3@0 2:5@0", ""},
	{"0,0,5\n0,0,5\n5,5,0", "1:0@0 2:5@0", ""},
	{"0,1,2\n1,0,1\n2,1,0", "1:1@0 2:2@0", ""},
	{"0,1,2\n1,0,3\n2,3,0", "1:1@0 2:2@0", "if they number the locations"},
	{"0,1,2\n0.0,3.0,5.0\n3.0,0.0,4.0\n5.0,4.0,0.0", "1:3@0 2:5@0", ""},
	{"7,4,9\n0,3,5\n3,0,4\n5,4,0", "4:3@0 9:5@0", ""},
	{"p,q,r\n0,3,5\n3,0,4\n5,4,0", "q:3@0 r:5@0", ""},
	{"p,0,3,5\nq,3,0,4\nr,5,4,0", "q:3@0 r:5@0", ""},
	{"1,0,3,5\n2,3,0,4\n3,5,4,0", "2:3@0 3:5@0", ""},
	{"0,0,3,5\n1,3,0,4\n2,5,4,0", "1:3@0 2:5@0", ""},
	{",0,1,2\n0,0,3,5\n1,3,0,4\n2,5,4,0", "1:3@0 2:5@0", ""},
	{"id,0,1,2\n0,0,3,5\n1,3,0,4\n2,5,4,0", "1:3@0 2:5@0", ""},
	{",p,q,r\n0,0,3,5\n1,3,0,4\n2,5,4,0", "q:3@0 r:5@0", ""},
	{"id,p,q,r\n0,0,3,5\n1,3,0,4\n2,5,4,0", "q:3@0 r:5@0", ""},
	{",V1,V2,V3\np,0,3,5\nq,3,0,4\nr,5,4,0", "q:3@0 r:5@0", ""},
	{",X7,New.York,r\n7,0,3,5\nNew York,3,0,4\nr,5,4,0", "New York:3@0 r:5@0", ""},
	{",p,q,r\nq,0,3,5\np,3,0,4\nr,5,4,0", "in the order of the columns", ""},
	{",2,1,3\n1,0,3,5\n2,3,0,4\n3,5,4,0", "in the order of the columns", ""},
	{"p,0,3\np,3,0", "named twice", ""},
}

func TestTSPLIBAndCVRPLIBFiles(t *testing.T) { checkFiles(t, "requests", tsplibCases) }
func TestListsOfCustomers(t *testing.T)      { checkFiles(t, "requests", customerCases) }
func TestLabelsOfAMatrix(t *testing.T)       { checkFiles(t, "distances", matrixCases) }

func TestANoteNamesTheNumbersThatRoadsIgnore(t *testing.T) {
	checkFiles(t, "graph", []fileCase{
		{"from,to,length,minutes\na,b,2,9", "b:2@0", `column "minutes"`},
		{"from,to,length,street\na,b,2,High", "b:2@0", ""},
	})
}

// fuzzFiles checks that any file gives either an error that names it, or requests with sound numbers.
func fuzzFiles(f *testing.F, key string, seeds []fileCase) {
	for _, c := range seeds {
		f.Add(c.content)
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, content string) {
		in, _, err := loadText(t, dir, key, content)
		if err != nil {
			if !strings.Contains(err.Error(), dir) && !strings.Contains(err.Error(), "instance.") {
				t.Fatalf("the error names no place: %v", err)
			}
			return
		}
		for i, p := range in.places {
			d, release := in.space.distance(in.origin, p), in.types.Release[i]
			if !(d >= 0 && release >= 0) || math.IsInf(d+release, 0) {
				t.Fatalf("request %d has the distance %v and the release %v", i, d, release)
			}
		}
	})
}

func FuzzTSPLIB(f *testing.F) {
	explicit := fileCase{content: "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n3 5\n4"}
	fuzzFiles(f, "requests", append([]fileCase{explicit}, tsplibCases...))
}

func FuzzSolomon(f *testing.F) { fuzzFiles(f, "requests", customerCases) }
func FuzzMatrix(f *testing.F)  { fuzzFiles(f, "distances", matrixCases) }
