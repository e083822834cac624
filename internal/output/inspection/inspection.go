// Package inspection holds what `simulate check` tells of a scenario, and prints it.
package inspection

import "encoding/json"

// Findings are how a scenario and its files were understood.
type Findings struct {
	Problem string   `json:"problem"`
	Inputs  []Input  `json:"inputs"`
	Points  []Point  `json:"points"`
	Notes   []string `json:"notes"`
}

// An Input is how one file was read. A file that a sweep reads in two ways has two.
type Input struct {
	// Key is where the scenario names the file, such as instance.edges.
	Key  string `json:"key"`
	File string `json:"file"`
	// Format is empty if the file was not read. It and Facts are for people, and their wording may change.
	Format string   `json:"format"`
	Facts  []string `json:"facts"`
	// Columns are those in use, and Ignored names the others.
	Columns []Column `json:"columns"`
	Ignored []string `json:"ignored"`
	// FirstRows holds up to five rows as they were parsed, with a cell for each of Columns.
	FirstRows [][]string `json:"first_rows"`
	// The counts are 0 for a file that is no table, such as TSPLIB's.
	RowsRead    int `json:"rows_read"`
	RowsKept    int `json:"rows_kept"`
	RowsSkipped int `json:"rows_skipped"`
	// Span is the earliest and the latest time, written as in FirstRows. It is empty if the table has no times.
	Span []string `json:"span"`
}

// A Column is a column of a file, with the part that it plays.
type Column struct {
	// Name is the file's. A time that is joined from several columns has a name such as "Date + Time".
	Name string `json:"name"`
	// Part is our name for it, such as node. It is empty for a resource's column and in a matrix.
	Part string `json:"part"`
	// Type is text, number or timestamp.
	Type string `json:"type"`
}

// A Point is what one point of the sweep would run.
type Point struct {
	// Values has the value of each swept key, as JSON.
	Values  map[string]json.RawMessage `json:"values"`
	Facts   []string                   `json:"facts"`
	Process string                     `json:"process"`
	// Arrivals is the mean number of requests in a run, or 0 if an adversary decides it.
	Arrivals float64 `json:"arrivals"`
	Horizon  float64 `json:"horizon"`
	// Replications is the most that would run. It is 0 if it is left to the default and another point failed.
	Replications int      `json:"replications"`
	Policies     []string `json:"policies"`
}
