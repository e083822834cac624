// Package events holds the record of something that happened in a run, and the
// priority queue of what is still to happen.
package events

// Kind says what happened. It is stored as the word itself.
type Kind string

// The kinds of event that every problem has.
const (
	Arrive Kind = "arrive"
	Assign Kind = "assign"
	Reject Kind = "reject"
)

// None stands in a Record's Request when the event concerns no request.
const None = -1

// A Record is one row of a trace, with room for four added columns.
// The engine itself uses online.Event, which has room for any number.
type Record struct {
	Time    float64
	Kind    Kind
	Request int     // position in the run's arrivals, from 0, or None
	Type    string  // the user's name for the request's type, or empty
	Target  string  // the user's name for what it was given to, or empty
	Value   float64 // what the event adds to the run's value

	// Extra holds the columns that the problem adds to its trace, in the order
	// that it lists them. NaN is stored as null.
	Extra [4]float64
}
