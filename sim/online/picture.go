package online

import (
	"iter"

	"github.com/hindsight/hindsight/events"
)

// A Picture is what the report draws of an instance, under the events of a run. Every field is optional.
type Picture struct {
	// Nodes names what requests are given to, as the targets of assign events do.
	Nodes []string
	// Edges gives the nodes that can serve a type, by their index in Nodes. With it, the report steps
	// through a small run on the graph. The numbers are nil, or have one for each node, such as its bid.
	Edges func(typ int) (nodes []int32, numbers []float64)
	// NodeNote gives a few words to stand beside a node, such as "capacity 3", or "".
	NodeNote func(node int) string
	// Budgets has, for each node, the most that its assign events can be worth together.
	// With it, the report draws each node's spending over time.
	Budgets []float64
	// Streets lie under the problem's Paths. Each is x and y of one end, and then of the other.
	Streets iter.Seq[[4]float64]
}

// Paths says which events show things that move. A mover goes straight from the place of one of
// its events to that of the next, and an arrive event with a place shows a request.
type Paths struct {
	// Mover, X and Y name event columns. Mover must be Integer.
	Mover, X, Y string
	// Served is the kind of event at which a request is done.
	Served events.Kind
}
