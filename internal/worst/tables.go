package worst

import (
	"cmp"
	"path"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/sim/online"
)

// An Instance is a candidate as a scenario has it.
type Instance struct {
	// Keys are numbers under [instance], each with its name.
	Keys   [][2]string
	Tables []Table
}

// A Table is one that a scenario names under Key. Its first row is the header.
type Table struct {
	Key  string
	Rows [][]string
}

// File is the table's name beside the scenario.
func (t Table) File() string {
	if t.Key == logKey {
		return "arrivals.csv"
	}
	return strings.TrimPrefix(path.Ext(t.Key), ".") + ".csv"
}

const logKey, typesKey = "arrivals.file", "instance.types"

// Scenario adds the instance to a scenario that has none.
func (in *Instance) Scenario(root *config.Node) *config.Node {
	for _, key := range in.Keys {
		root = root.With([]string{"instance", key[0]}, config.ParseValue(key[1], config.Origin{}))
	}
	for _, t := range in.Tables {
		root = root.With(strings.Split(t.Key, "."), &config.Node{Value: t.File()})
	}
	return root
}

func (c *candidate) instance() *Instance {
	in, requests := new(Instance), c.requests()
	nodes := c.nodes(requests)
	for i, v := range c.at(c.ofKeys()) {
		in.Keys = append(in.Keys, [2]string{c.Keys[i].Name, format(v)})
	}
	if c.Edges.Key != "" {
		in.Tables = append(in.Tables, c.edgeTable(requests, nodes))
	}
	if len(c.Requests.Columns) > 0 {
		in.Tables = append(in.Tables, c.requestTable(requests, nodes))
	}
	if in.Tables == nil {
		in.Keys = append(in.Keys, [2]string{"count", strconv.Itoa(len(requests))})
	}
	if len(c.Nodes.Columns) > 0 {
		in.Tables = append(in.Tables, c.nodeTable(nodes))
	}
	if c.listsTypes {
		in.Tables = append(in.Tables, typeTable(len(requests)))
	}
	return in
}

func format(v float64) string {
	return strings.Replace(strconv.FormatFloat(v+0, 'f', -1, 64), "+Inf", "inf", 1)
}

func header(ranges []online.Range, first ...string) []string {
	for _, r := range ranges {
		first = append(first, r.Name)
	}
	return first
}

func cells(numbers []float64, first ...string) []string {
	for _, v := range numbers {
		first = append(first, format(v))
	}
	return first
}

// wide reports whether the edges stand in the table of requests.
func (l *layout) wide() bool { return l.hasEdges() && l.Edges.Key == "" }

func (l *layout) nodeColumn() string { return cmp.Or(l.NodeColumn, "node") }

// nodeName starts with a letter where it heads a column.
func (l *layout) nodeName(number int) string {
	if l.wide() {
		return "r" + strconv.Itoa(number)
	}
	return strconv.Itoa(number)
}

func (c *candidate) edgeTable(requests, nodes []int) Table {
	rows := [][]string{header(c.Edges.Columns, "type", c.nodeColumn())}
	for i, request := range requests {
		for j, node := range nodes {
			if c.row(request)[node] {
				rows = append(rows, cells(c.at(c.ofEdge(request, node)), strconv.Itoa(i), c.nodeName(j)))
			}
		}
	}
	return Table{c.Edges.Key, rows}
}

func (c *candidate) requestTable(requests, nodes []int) Table {
	rows := [][]string{header(c.Requests.Columns, "type")}
	for i, request := range requests {
		rows = append(rows, cells(c.at(c.ofRequest(request)), strconv.Itoa(i)))
	}
	for j, node := range nodes {
		if !c.wide() {
			break
		}
		rows[0] = append(rows[0], c.nodeName(j))
		for i, request := range requests {
			amount := 0.0
			if c.row(request)[node] {
				amount = c.at(c.ofEdge(request, node))[0]
			}
			rows[i+1] = append(rows[i+1], format(amount))
		}
	}
	if c.Requests.Key == logKey && c.Edges.Key == "" { // its requests are all of the instance's one type
		for i := range rows {
			rows[i] = rows[i][1:]
		}
	}
	return Table{c.Requests.Key, rows}
}

func (c *candidate) nodeTable(nodes []int) Table {
	rows := [][]string{header(c.Nodes.Columns, c.nodeColumn())}
	for j, node := range nodes {
		rows = append(rows, cells(c.at(c.ofNode(node)), c.nodeName(j)))
	}
	return Table{c.Nodes.Key, rows}
}

func typeTable(types int) Table {
	rows := [][]string{{"type"}}
	for i := range types {
		rows = append(rows, []string{strconv.Itoa(i)})
	}
	return Table{typesKey, rows}
}
