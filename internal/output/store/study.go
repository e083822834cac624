// Package store writes and reads a result folder: study.json, the inputs, and the Parquet tables.
package store

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Format is the version of the folder's layout that this program writes.
const Format = 1

// A Study is the content of study.json.
type Study struct {
	Format  int    `json:"format"`
	Program string `json:"program"`
	// Build is the SHA-256 of the executable.
	Build string `json:"build,omitempty"`
	// Stamp identifies the study, and is in each of its parts. The first release wrote none.
	Stamp string `json:"stamp,omitempty"`
	// Shards is the number of shares that the study is run in, or 0.
	Shards int `json:"shards,omitempty"`
	// Scenario has the flags applied, and its paths lead to the copies of the inputs.
	Scenario json.RawMessage `json:"scenario"`
	Inputs   []Input         `json:"inputs"`
	// Trace is the number of replications whose events are stored, or -1 for all.
	Trace int `json:"trace"`

	// First is the number of the first replication. It is 0, but in the replay of a single one.
	First int `json:"first_replication"`
	// ArrivalsOf names, in the replay of an adversary, the policy whose sequences all have met.
	ArrivalsOf string `json:"arrivals_of,omitempty"`

	// The rest describes the tables, so that they can be summarised without loading the instance.
	Problem      string   `json:"problem"`
	Minimize     bool     `json:"minimize"`
	Figures      []string `json:"figures"`
	EventColumns []string `json:"event_columns"`
	// WholeColumns are those of EventColumns that hold integers.
	WholeColumns []string `json:"whole_columns"`
	// Units has the unit of each figure that has one, and Headlines the figures that the report plots first.
	Units     map[string]string `json:"units,omitempty"`
	Headlines []string          `json:"headlines,omitempty"`
	// Paths is nil unless the events show things that move.
	Paths  *Paths   `json:"paths,omitempty"`
	Swept  []string `json:"swept"`
	Points []Point  `json:"points"`
}

// Paths names the event columns that say what moves and where, and the kind of event at which a request is done.
type Paths struct {
	Mover  string `json:"mover"`
	X      string `json:"x"`
	Y      string `json:"y"`
	Served string `json:"served"`
}

// An Input is a file that the study read.
type Input struct {
	Original string `json:"original"`
	Stored   string `json:"stored"`
	SHA256   string `json:"sha256"`
	// PathsSHA256 is the hash of the paths inside a folder, which may hold partition columns.
	PathsSHA256 string `json:"paths_sha256,omitempty"`
}

// A Point is one combination of the sweep.
type Point struct {
	// Values holds one JSON value for each swept key.
	Values       []json.RawMessage `json:"values"`
	Policies     []string          `json:"policies"`
	Replications int               `json:"replications"`
	Process      string            `json:"process"`
	Drawn        bool              `json:"drawn"`
	Adaptive     bool              `json:"adaptive"`
	Facts        []string          `json:"facts"`
	// Globe says that the places of Paths are longitude and latitude.
	Globe bool `json:"globe,omitempty"`
	// Seconds says that times are known to be seconds.
	Seconds bool `json:"seconds,omitempty"`
	// Hindsight says that each traced replication also has its solution in the table hindsight.
	Hindsight bool `json:"hindsight,omitempty"`
	// Deterministic lists the policies whose runs cannot differ. It is nil in a folder of the first release.
	Deterministic []string `json:"deterministic"`
	// Exact says that the one replication holds the expectations over all cases. It has no trace.
	Exact bool `json:"exact,omitempty"`
	// With a Precision, Replications is the maximum. The point stops at the first multiple of MinReplications that reaches it.
	Precision       float64 `json:"precision,omitempty"`
	MinReplications int     `json:"min_replications,omitempty"`
}

// ReadStudy reads a folder's study.json.
func ReadStudy(dir string) (*Study, error) {
	path := filepath.Join(dir, "study.json")
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a result folder: it has no study.json", dir)
	} else if err != nil {
		return nil, err
	}
	var version struct{ Format int }
	if err := json.Unmarshal(data, &version); err == nil && version.Format > Format {
		return nil, fmt.Errorf("%s: the results are in format %d, but this program reads only up to format %d; use a newer one", path, version.Format, Format)
	}
	var s Study
	if err := json.Unmarshal(data, &s); err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", path, err)
	}
	if !s.whole() {
		return nil, fmt.Errorf("%s is damaged: it does not describe a study", path)
	}
	s.upgrade()
	return &s, nil
}

func (s *Study) whole() bool {
	for _, p := range s.Points {
		if len(p.Values) != len(s.Swept) || len(p.Policies) == 0 || p.Replications < 1 || p.Precision > 0 && p.MinReplications < 1 {
			return false
		}
	}
	return s.Format > 0 && len(s.Points) > 0
}

// Write stores study.json.
func (s *Study) Write(dir string) error {
	return WriteFile(filepath.Join(dir, "study.json"), func(w io.Writer) error {
		e := json.NewEncoder(w)
		e.SetIndent("", "  ")
		e.SetEscapeHTML(false)
		return e.Encode(s)
	})
}

// Hash gives the SHA-256 of files, one after another.
func Hash(paths ...string) (string, error) {
	h := sha256.New()
	for _, path := range paths {
		if err := copyFile(h, path); err != nil {
			return "", err
		}
	}
	return hex.EncodeToString(h.Sum(nil)), nil
}

func copyFile(w io.Writer, path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	_, err = io.Copy(w, f)
	return err
}

// Copy copies a file, which is either whole or absent.
func Copy(from, to string) error {
	return WriteFile(to, func(w io.Writer) error { return copyFile(w, from) })
}
