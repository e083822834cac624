package table

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/testkit"
)

var edges = Schema{Required: []string{"type", "node"}, Optional: []string{"bid"}, Bare: []string{"type", "node", "bid"}}

func readEdges(t testing.TB, content string, spec Spec) (string, error) {
	spec.Path, spec.Name = testkit.File(t, "x", content), "x"
	r, err := Open(&spec, edges)
	if err != nil {
		return "", err
	}
	defer r.Close()
	var rows []string
	for r.Next() {
		row := fmt.Sprintf("%s>%s", r.ID(r.Column("type")), r.ID(r.Column("node")))
		if c := r.Column("bid"); c != nil {
			row += fmt.Sprint("=", r.Number(c, config.MaybeInfinite))
		}
		rows = append(rows, row)
	}
	return strings.Join(rows, " "), r.Err()
}

func zipped(text string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return b.String()
}

func TestUntidyFilesReadLikeTheCleanOne(t *testing.T) {
	const clean = "type,node,bid\ncafé,1,0.5\ntea,2,1250\n"
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean)
	bare16, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(clean)
	legacy, _ := charmap.Windows1252.NewEncoder().String(clean)
	for name, content := range map[string]string{
		"clean": clean, "bom": "\ufeff" + clean, "utf-16": utf16, "utf-16 without a mark": bare16, "windows-1252": legacy, "gzip": zipped(clean),
		"crlf":       strings.ReplaceAll(clean, "\n", "\r\n"),
		"cr":         strings.ReplaceAll(clean, "\n", "\r"),
		"tabs":       strings.ReplaceAll(clean, ",", "\t"),
		"spaces":     strings.ReplaceAll(clean, ",", "   "),
		"semicolons": "type;node;bid\ncafé;1;0,5\ntea;2;1.250\n",
		"currency":   "type,node,bid\ncafé,1,$0.50\ntea,2,\"$1,250\"\n",
		"euros":      "type;node;bid\ncafé;1;0,50 €\ntea;2;1\u00a0250,00 €\n",
		"percent":    "type,node,bid\ncafé,1,50%\ntea,2,1.25e3\n",
		"title":      "Bids by type, 2024\n\n,,\n" + clean + ",,\n\n",
		"pandas":     ",Type ,NODE,b_i_d,other\n0,café,1.0,0.5,\"two\nlines\"\n1, \"tea\" ,2.00,1250,\"\"\"\"",
		"joined":     "type,node,bid\ncafé,1,0.5\n\ufefftype,node,bid\ntea,2,1250\n",
		"edge list":  "# a comment\ncafé 1 .5\n\ntea\t2 1250\n",
	} {
		if got, err := readEdges(t, content, Spec{}); got != "café>1=0.5 tea>2=1250" || err != nil {
			t.Errorf("%s: %q, %v", name, got, err)
		}
	}
}

func TestBadFilesNamePlaceAndCause(t *testing.T) {
	const banner = "%%MatrixMarket matrix coordinate pattern general\n"
	for content, want := range map[string]string{
		"":                                   "x: the file is empty",
		"type,node\n":                        "x: the table has no rows",
		"\x89PNG\x00\x01\x02":                "x: this is not a text file",
		"from,to\na,b\n":                     `x:1: no column "type"`,
		"from to\n1 2\n":                     `x:1: no column "type"`,
		"type,node,Node\n":                   "x: the table has no rows",
		"type,NODE,Node\na,b,c\n":            "x:1: columns 2 and 3 are both named",
		"type,node\na,b\nc,\n":               `x:3: column "node": the cell is empty`,
		"type,node\na,b,c\n":                 "x:2: the row has 3 cells",
		"type,node\na,b\n\"c,d\ne,f\n":       "x:3: a quote opens",
		"type,node,bid\na,b,x1\n":            `x:2: column "bid": "x1" is not a number`,
		"type,node,bid\na,b,0x10\n":          "is not a number",
		"type,node,bid\na,b,NaN\n":           "the number is missing",
		"type,node,bid\na,b,-1\n":            "0 or more",
		"type;node;bid\na;b;1.250\n":         `settle it with decimal =`,
		"type;node;bid\na;b;0.5\na;c;0,5\n":  "x:3: column \"bid\": \"0,5\" does not use the decimal mark",
		"1 2\n3\n":                           "x:2: an edge needs a type and a node",
		"1 2\n3 x\n":                         "x:2: \"3\" and \"x\" are not both numbers",
		banner + "2 2 2\n1 1\n":              "the file ends after 1 entries",
		banner + "2 2 1\n1 1\n2 2\n":         "x:4: more entries than",
		banner + "2 2 1\n1 3\n":              "x:3: index \"3\"",
		banner + "99999999999 2 1\n1 1\n":    "x:2: the size line is past the limit",
		zipped("type,node\na,b\nc,d\n")[:30]: "x: the file is cut short",
	} {
		if _, err := readEdges(t, content, Spec{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v, want %s", content, err, want)
		}
	}
}

func TestOptionsSettleWhatAFileCannot(t *testing.T) {
	spec := Spec{Columns: map[string]string{"type": "key word", "node": "Who"}, Decimal: ",", Limit: 1}
	if got, err := readEdges(t, "who;Keyword;bid\na;b;1.250\nc;d;x\n", spec); got != "b>a=1250" || err != nil {
		t.Errorf("%q, %v", got, err)
	}
}
