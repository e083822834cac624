package online

// A SearchSpace says how a problem's small instances vary, so that `simulate worst` can search them. The
// search fills in these tables and keys, and hands them to Load as a scenario would.
//
// Each request is a type of its own, and they come in the order of their rows. With Edges, the search also
// writes the table of types, if Load takes one. A log without Edges has no column type, so its requests are
// all of one type. So they are if there is no table of requests or edges, and only their number then varies.
type SearchSpace struct {
	// Name is what --space calls this space, if the problem has several.
	Name string
	// Requests has a row for each request, which the column type names. Nodes has a row for each node,
	// and Edges for some of the pairs, with the columns type and node.
	Requests, Nodes, Edges SearchTable
	// NodeColumn names the nodes in the tables of nodes and edges. The default is "node".
	NodeColumn string
	// Keys are numbers under [instance].
	Keys []Range
	// WhyBoundCounts, if set, lets a benchmark count that is not the optimum, and says in a sentence why.
	WhyBoundCounts string
}

// A SearchTable is one of a SearchSpace's tables. The zero SearchTable is none.
type SearchTable struct {
	// Key is where the scenario names it, such as "instance.edges", or "arrivals.file" for a log with marks.
	// Edges without a Key, and with one column, stand in the table of requests: each node has a column there.
	Key string
	// Columns are the numbers that vary. A table of requests or nodes is written only if it has some.
	Columns []Range
}

// A Range is a column or a key, with the numbers that the search tries. It does not vary if the
// scenario gives one number for it under [instance].
type Range struct {
	Name     string
	Min, Max float64
	Integer  bool
	// Optional has it vary only if --vary names it.
	Optional bool
	// Infinite lets it be +Inf too.
	Infinite bool
	// Time marks the column of arrival times, by which the requests are sorted.
	Time bool
}
