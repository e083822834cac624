package graphml

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/hindsight/hindsight/internal/testkit"
)

const town = `<?xml version="1.0" encoding="utf-8"?>
<!-- a <town> -->
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="node" attr.name="x"/><key id="d1" attr.name="y"/><key id="d2" for="node" attr.name="length"/>
<key id="d3" for="edge" attr.name="length"/><key id="d4" for="edge" attr.name="x"/>
<key id="d5" for="edge" attr.name="travel_time"><default>9</default></key><key id="d6" for="graph" attr.name="crs"/>
<graph edgedefault="directed">
<edge source="b" target="é"><data key="d3"> 1.5e1 </data><data key="d4">east</data></edge>
<node id="é"><data key="d0">-74</data><data key="d1"><![CDATA[40]]>.5</data><data key="d2">long</data></node>
<node id="b"/>
<edge source="é" target="b" directed="false"><data key="d5">0</data></edge>
<data key="d6">EPSG:4326</data>
</graph>
</graphml>`

const townRead = "{[{é -74 40.5 9} {b NaN NaN 10}] [{1 0 15 9 8} {0 1 NaN 0 11} {1 0 NaN 0 11}] true}"

func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(town) }

func read(t *testing.T, text string) *Map {
	t.Helper()
	m, err := Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSpellingsOfOneMap(t *testing.T) {
	encoded := func(name string, e encoding.Encoding) string {
		text, err := e.NewEncoder().String(edited("utf-8", name))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	prefixed := regexp.MustCompile(`<(/?)(\w)`).ReplaceAllString(edited("xmlns", "xmlns:g"), "<${1}g:$2")
	for name, text := range map[string]string{
		"plain":              town,
		"BOM":                "\ufeff" + town,
		"CRLF":               edited("\n", "\r\n"),
		"prefix":             prefixed,
		"document type":      edited("<!-- a <town> -->", `<!DOCTYPE graphml SYSTEM "graphml.dtd">`),
		"extension":          edited(">east<", `><y:line><y:node/></y:line><`, `<node id="b"`, `<node y:id="c" id="b"`),
		"undirected":         edited(`"directed"`, `"undirected"`, ` directed="false"`, "", `target="é"`, `target="é" directed="true"`),
		"two keys":           edited(`<key id="d4"`, `<key id="d7" for="edge" attr.name="travel_time"/><key id="d4"`, `key="d5"`, `key="d7"`),
		"nan and empty":      edited(`<node id="b"/>`, `<node id="b"><data key="d0">nan</data><data key="d1"/></node>`),
		"ISO 8859-1":         encoded("ISO-8859-1", charmap.ISO8859_1),
		"latin-1":            encoded("latin-1", charmap.ISO8859_1),
		"UTF-16":             encoded("UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16 with no BOM": encoded("UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
	} {
		t.Run(name, func(t *testing.T) {
			if got := fmt.Sprint(*read(t, text)); got != townRead {
				t.Errorf("got %s", got)
			}
			cut := len(text) / 9 // within the root's tag
			if !Is([]byte(text[:cut])) {
				t.Errorf("%q is not taken for GraphML", text[:cut])
			}
		})
	}
}

func TestOtherFilesAreNotGraphML(t *testing.T) {
	for _, head := range []string{"", "<", "from,to\n<graphml>", "<!-- <graphml> --><osm>", "<graphmlx>", "<a><graphml>"} {
		if Is([]byte(head)) {
			t.Errorf("%q is taken for GraphML", head)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, text := range map[string]string{
		`line 1: this is not GraphML: the file has no`:         "",
		`line 2: this is not GraphML: there is text`:           "\nfrom,to\n1,2\n",
		`line 1: this is not GraphML: it begins with <osm>`:    "<osm/>",
		`line 1: <graphml> holds no <graph>`:                   "<graphml/>",
		`line 1: the encoding "klingon" is unknown`:            edited("utf-8", "klingon"),
		`line 13: the file ends before </graphml>`:             edited("\n</graphml>", ""),
		`line 14: <graphml> comes after </graphml>`:            town + "<graphml/>",
		`line 13: the XML is not well formed`:                  edited("</graph>", "</grape>"),
		`line 13: a second graph begins, after that of`:        edited("</graph>", "</graph><graph/>"),
		`line 13: <edge> lies outside the <graph>`:             edited("</graph>", "</graph><edge/>"),
		`line 13: key "k" comes after the graph`:               edited("</graph>", `</graph><key id="k"/>`),
		`line 5: key "d3" is declared twice`:                   edited(`id="d4"`, `id="d3"`),
		`line 7: the graph has no edgedefault`:                 edited(` edgedefault="directed"`, ""),
		`line 7: edgedefault is "both"`:                        edited(`"directed"`, `"both"`),
		`line 11: directed is "no"`:                            edited(`"false"`, `"no"`),
		`line 10: node "é" is declared twice, first on line 9`: edited(`id="b"`, `id="é"`),
		`line 10: a node has no id`:                            edited(` id="b"`, ""),
		`line 10: this node holds <graph>`:                     edited(`id="b"/>`, `id="b"><graph/></node>`),
		`line 10: the graph holds a <hyperedge>`:               edited(`<node id="b"/>`, `<hyperedge/>`),
		`line 8: an edge needs both`:                           edited(` source="b"`, ""),
		`line 11: an edge names node "c", which is never`:      edited(`target="b"`, `target="c"`),
		`line 8: no <key> declares "d0" for this edge`:         edited(`key="d4"`, `key="d0"`),
		`line 8: this edge has length twice`:                   edited(`key="d4"`, `key="d3"`),
		`line 8: length is -1, but cannot be negative`:         edited("1.5e1", "-1"),
		`line 8: length is 1e999, but must be finite`:          edited("1.5e1", "1e999"),
		`line 8: length is "[1, 2]", which is not a number`:    edited("1.5e1", "[1, 2]"),
		`line 8: length is "1_5", which is not a number`:       edited("1.5e1", "1_5"),
		`line 8: expected a plain value, but found <b>`:        edited("1.5e1", "<b>1</b>"),
		`line 6: travel_time is -9, but cannot be negative`:    edited(">9<", ">-9<"),
		`line 9: x is -inf, but must be finite`:                edited("-74", "-inf"),
	} {
		_, err := Read(strings.NewReader(text))
		if err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEveryTruncationIsRefused(t *testing.T) {
	broken := errors.New("broken disk")
	for cut := range len(town) {
		if _, err := Read(strings.NewReader(town[:cut])); err == nil {
			t.Errorf("the first %d bytes were accepted", cut)
		}
		_, err := Read(io.MultiReader(strings.NewReader(town[:cut]), iotest.ErrReader(broken)))
		if !errors.Is(err, broken) {
			t.Errorf("a failure to read after %d bytes gives %v", cut, err)
		}
	}
}

func TestNootdorp(t *testing.T) {
	text, err := os.ReadFile(testkit.Shared(t, "data/roads/nootdorp.graphml"))
	if err != nil {
		t.Fatal(err)
	}
	m := read(t, string(text))
	loops := 0
	for _, edge := range m.Edges {
		if edge.From == edge.To {
			loops++
		}
	}
	if len(m.Nodes) != 533 || len(m.Edges) != 1283 || loops != 26 || !m.Globe {
		t.Errorf("%d nodes, %d edges, %d loops, globe %v", len(m.Nodes), len(m.Edges), loops, m.Globe)
	}
	if node := m.Nodes[0]; math.Round(node.X) != 4 || math.Round(node.Y) != 52 {
		t.Errorf("%v is not in Holland", node)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(town)
	f.Add(edited("utf-8", "latin1", "EPSG:4326", ""))
	placed := regexp.MustCompile(`^line [1-9]\d*: `)
	f.Fuzz(func(t *testing.T, text string) {
		Is([]byte(text))
		m, err := Read(strings.NewReader(text))
		if err != nil {
			if !placed.MatchString(err.Error()) {
				t.Fatalf("the error has no line: %v", err)
			}
			return
		}
		for _, e := range m.Edges {
			if min(e.From, e.To) < 0 || int(max(e.From, e.To)) >= len(m.Nodes) || e.Length < 0 || e.Time < 0 {
				t.Fatalf("a bad edge was accepted: %v", e)
			}
		}
	})
}
