package table

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"

	"github.com/hindsight/hindsight/internal/testkit"
)

const (
	twoEdges = "type,node\na,1\nb,2\n"
	// twoEdgesBzip2 is spelt out because Go cannot write the format.
	twoEdgesBzip2 = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x9b\xce\x6f\x41\x00\x00\x08\x59\x80\x00\x10\x00\x04\x30\x00\x36\x01\xc4\x20\x20\x00\x31\x00\xd0\x01\x02\x7a\x9e\x93\x6a\x65\x70\x74\x82\xc5\xaf\xc8\x2c\x39\xa2\xee\x48\xa7\x0a\x12\x13\x79\xcd\xe8\x20"
	market        = "%%MatrixMarket matrix "
)

// zipOf makes an archive of names and contents, which alternate.
func zipOf(files ...string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for i := 0; i < len(files); i += 2 {
		f, _ := w.Create(files[i])
		_, _ = f.Write([]byte(files[i+1]))
	}
	_ = w.Close()
	return b.String()
}

func zstdOf(text string) string {
	w, _ := zstd.NewWriter(nil)
	return string(w.EncodeAll([]byte(text), nil))
}

// A layout is a file, the edges that it holds or a part of its error, and a part of its note if it needs one.
type layout struct{ content, want, note string }

var layouts = []layout{
	{twoEdgesBzip2, "a>1 b>2", ""},
	{zstdOf(twoEdges), "a>1 b>2", ""},
	{zipOf("d/", "", "d/e.csv", twoEdges, "__MACOSX/d/._e.csv", "x", "README.txt", "x"), "a>1 b>2", ""},
	{zipOf("a.csv", twoEdges, "b.csv", twoEdges), `error: holds ["a.csv" "b.csv"]`, ""},
	{"\xfd7zXZ\x00", "error: xz", ""},

	{`[{"type":"a","node":1},{"node":2,"type":"b"}]`, "a>1 b>2", ""},
	{"[\n {\n \"type\": \"a\",\n \"node\": 1\n }\n]\n", "a>1", ""},
	{"{\n \"type\": \"a\",\n \"node\": 1\n}\n{\n \"type\": \"b\",\n \"node\": 2\n}", "a>1 b>2", ""},
	{`[["node","type"],[1,"a"]]`, "a>1", ""},
	{`[[1,2],[3,4]]`, "1>2 3>4", ""},
	{`[{"type":"a","node":1},`, "error: cut short", ""},
	{`[{"type":"a","node":1}] x`, "error: more follows", ""},
	{`{"type":{"0":"a"},"node":{"0":1}}`, `error: orient="records"`, ""},
	{"[1] Bids\n" + twoEdges, "a>1 b>2", "header is on line 2"},

	{"\"type\" \"node\"\n\"7\" \"a\" 1\n\"3\" \"b\" 2\n", "a>1 b>2", ""},
	{"type\tnode\n1\ta\t1\n2\tb\t2\n", "a>1 b>2", "row number"},
	{"type,node,bid\n1,1,0,5\n", "error: the row has 4 cells", ""},
	{" type | node\n------+-----\n a | 1\n b | 2\n(2 rows)\n", "a>1 b>2", "marks the end"},

	{"1::7::5::100\n2::8::3::110\n", "1>7=5 2>8=3", ""},
	{"type::node\na b::1\n", "a b>1", ""},
	{"1||7\n2||8\n", "1>7 2>8", ""},
	{"1\t\t7\n2\t\t8\n", "1>7 2>8", ""},
	{"std::a std::b\n", "std::a>std::b", "no header"},
	{"1.0;7.0,2.25\n2.0;7.0,3.75\n", "1>7=2.25 2>7=3.75", "more than one separator"},
	{"type;node,bid\na;1,0.5\n", "a>1=0.5", ""},
	{"1;7;2,25\n2;7;3,75\n", "1>7=2.25 2>7=3.75", ""},

	{"1 10 11 12\n2 10\n3 10 11\n4\n", "1>10 1>11 1>12 2>10 3>10 3>11", "all its nodes"},
	{"a: x, y\nb: x\n", "a>x a>y b>x", ""},
	{"1 10\n2 10 11\n", "1>10 2>10", "adjacency list"},
	{"3 2\n2\n1 3\n2\n", "error: METIS", ""},

	{"3 3 3\n1 1 0.5\n2 1 0.25\n2 2 1\n", "1>1=0.5 2>1=0.25 2>2=1", "gives the size"},
	{"3 2\n1 2 5\n2 3 6\n", "1>2=5 2>3=6", "gives the size"},
	{"2\n1 2\n2 3\n", "1>2 2>3", "gives the size"},
	{"3 2\n1 1\n2 1\n", "3>2 1>1 2>1", "if it is a size line"},
	{"3 3\n1 1\n2 1\n", "3>3 1>1 2>1", ""},
	{"1 2\n3 4\n-1 -1\n", "1>2 3>4", "marks the end"},
	{"1 2\n3 4\nEOF\n\n", "1>2 3>4", "marks the end"},
	{"1 2\nEOF\n3 4\n", "error: x:2: an edge needs", ""},
	{"type,node,bid\na,1,$10\nb,2,$20\nTotal,,$30\n,,\n", "a>1=10 b>2=20", "holds the sums"},
	{"type,node,bid\na,1,10\nb,2,20\nTotal,7,5\n", "a>1=10 b>2=20 Total>7=5", "if it is a total"},
	{"type,node,bid\na,1,1\nTotal,2,2\nb,3,3\n", "a>1=1 Total>2=2 b>3=3", "x:3: the row"},

	{"type,node\na,1\nb,NA\n", `error: x:3: column "node": the id is missing`, ""},
	{"type,node\na,ZA\nb,NA\n", "a>ZA b>NA", ""},
	{"type,node\na,x\nb,NULL\n", "a>x b>NULL", "counts as a name"},
	{"type,node\n1e+05,1.2e+07\n1.0E7,3.000e+00\n1e5,1.25e+01\n", "100000>12000000 10000000>3 1e5>1.25e+01", ""},
	{"type,node\n1.23457E+11,1\n", "123457000000>1", "rounded"},
	{"type,node,bid\na,1,50¢\nb,2,$2\n", "error: mixes the currency signs ¢ and $", ""},
	{"type,node,bid\na,1,5 USD\nb,2,$2\n", "a>1=5 b>2=2", ""},

	{market + "coordinate pattern general\n% 4 17\n4 4 2\n2 1\n4 3\n", "2>1 4>3", ""},
	{market + "coordinate real general\n% 4 17\n4 4 1\n2 1 5\n", "2>1=5", ""},
	{market + "coordinate real general\n% 2 4\n4 4 1\n2 1 5\n", "4>4=1 2>1=5", "no size line"},
	{market + "coordinate real skew-symmetric\n2 2 1\n2 1 3\n", "error: mirror image of this entry is -3", ""},
	{market + "coordinate complex general\n2 2 1\n2 1 3 4\n", "error: imaginary part 4", ""},
	{market + "array real general\n2 2\n1\n2\n0\n4\n", "1>1=1 2>1=2 2>2=4", ""},
	{market + "array real symmetric\n2 2\n1\n2\n3\n", "1>1=1 2>1=2 2>2=3", ""},
	{market + "array real general\n2 2\n1\n", "error: ends before row 2 of column 1", ""},
}

func checkLayout(t *testing.T, l layout, spec Spec) {
	t.Helper()
	notes := ""
	spec.Note = func(note string) { notes += note + "\n" }
	got, err := readEdges(t, l.content, spec)
	if cause, refused := strings.CutPrefix(l.want, "error: "); refused {
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%q: %q, %v, want the error %s", l.content, got, err, cause)
		}
		return
	}
	if got != l.want || err != nil || !strings.Contains(notes, l.note) || l.note == "" && notes != "" {
		t.Errorf("%q: %q, %v, notes %q; want %q, note %q", l.content, got, err, notes, l.want, l.note)
	}
}

func TestLayouts(t *testing.T) {
	for _, l := range layouts {
		checkLayout(t, l, Spec{})
	}
}

func TestANumberIsAPositionOnlyWithoutAHeader(t *testing.T) {
	spec := Spec{Columns: map[string]string{"type": "2", "node": "1"}}
	checkLayout(t, layout{"2\t1\t100\n4\t5\t110\n", "error: header = false", ""}, spec)
	checkLayout(t, layout{"7,8\n", "error: header = false", ""}, spec)
	checkLayout(t, layout{"0,1,2\na,b,c\n", "c>b", ""}, spec)
	spec.NoHeader = true
	for _, content := range []string{"2\t1\t100\n4\t5\t110\n", "2::1::x y\n4::5::z\n", "2,1,type\n4,5,node\n", "[[2,1],[4,5]]"} {
		checkLayout(t, layout{content, "1>2 5>4", ""}, spec)
	}
	checkLayout(t, layout{"a,x\nb,y\n", "a>x b>y", ""}, Spec{NoHeader: true})
}

func TestAFooterIsFoundWhereverTheBufferEnds(t *testing.T) {
	for _, size := range []int{headSize - 1, headSize, headSize + 1, headSize + 9, 2 * headSize} {
		rows := (size - 40) / 6
		end := fmt.Sprintf("Total,,%d\n", rows)
		content := "type,node,bid\n" + strings.Repeat("a,b,1\n", rows)
		content += strings.Repeat(" ", size-len(content)-len(end)) + end
		if got, err := readEdges(t, zipped(content), Spec{}); err != nil || strings.Count(got, ">") != rows {
			t.Errorf("%d bytes: %d edges for %d, %v", size, strings.Count(got, ">"), rows, err)
		}
	}
}

func TestTheFormatIsNamed(t *testing.T) {
	for content, want := range map[string]string{
		zipped("type;node\na;b\n"): "CSV, parted by semicolons, gzipped",
		"1::2\n":                   `an edge list, parted by "::"`,
		zstdOf(`[[1,2]]`):          "JSON, compressed with zstd",
	} {
		got := ""
		if _, err := readEdges(t, content, Spec{Inspect: func(r *Reader) { got = r.format }}); got != want || err != nil {
			t.Errorf("%q, %v, want %q", got, err, want)
		}
	}
}

func parquetOf[Row any](t *testing.T, rows ...Row) string {
	var b bytes.Buffer
	if err := parquet.Write(&b, rows); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestBytesThatAreNoTextComeInHexadecimal(t *testing.T) {
	type row struct {
		Type []byte `parquet:"type"`
		Node string `parquet:"node"`
	}
	checkLayout(t, layout{parquetOf(t, row{[]byte{0xff, 0x41}, "é"}), "ff41>é", ""}, Spec{})
}

func TestAMissingIDInParquet(t *testing.T) {
	type row struct {
		Type string `parquet:"type"`
		Node string `parquet:"node"`
	}
	checkLayout(t, layout{parquetOf(t, row{"a", "1"}, row{"b", "NA"}), "error: the id is missing", ""}, Spec{})
	checkLayout(t, layout{parquetOf(t, row{"a", "ZA"}, row{"b", "NA"}), "a>ZA b>NA", ""}, Spec{})
}

func readGrid(t testing.TB, content string) (string, error) {
	r, err := OpenGrid(&Spec{Path: testkit.File(t, "x", content), Name: "x"})
	if err != nil {
		return "", err
	}
	defer r.Close()
	var rows []string
	for r.Next() {
		rows = append(rows, string(bytes.Join(r.cells, []byte(","))))
	}
	return strings.Join(rows, " "), r.Err()
}

func TestAMatrixComesInAnyFormat(t *testing.T) {
	type row struct {
		Q     float64 `parquet:"q"`
		P     float64 `parquet:"p"`
		Index string  `parquet:"__index_level_0__"`
	}
	const named, bare = ",q,p q,0,1 p,1,0", "0,1 1,0"
	for content, want := range map[string]string{
		",q,p\nq,0,1\np,1,0\n":                          named,
		"\"q\" \"p\"\n\"q\" 0 1\n\"p\" 1 0\n":           named,
		",q,p\n1,0,1\n2,1,0\n":                          named,
		`[{"q":0,"p":1},{"q":1,"p":0}]`:                 named,
		parquetOf(t, row{0, 1, "q"}, row{1, 0, "p"}):    named,
		"0,1\n0,3\n3,0\n":                               ",0,1 0,0,3 1,3,0",
		"0,1\n1,0\n":                                    bare,
		"[[0,1],[1,0]]":                                 bare,
		market + "array real symmetric\n2 2\n0\n1\n0\n": bare,
	} {
		if got, err := readGrid(t, content); got != want || err != nil {
			t.Errorf("%.60q: %q, %v, want %q", content, got, err, want)
		}
	}
}
