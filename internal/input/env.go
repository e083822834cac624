package input

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/system/memory"
)

// An Env is how a loader reaches files and the user.
type Env struct {
	// Note tells the user something that is no error.
	Note func(string)
	// Inputs lists each file that the scenario has named.
	Inputs []Input
	// EveryTypeArrives says that a run holds each type as often as its count, so that a loader can
	// check a limit on requests before it allocates.
	EveryTypeArrives bool
	// InstanceNeed is the memory that the instance in hand will take, if its loader has reserved any.
	InstanceNeed memory.Need
	// Timestamps is set when a table holds some. Its times are then seconds.
	Timestamps bool
	// BuiltIn holds the files of a scenario whose folder is BuiltInDir.
	BuiltIn fs.FS
	// InMemory holds tables that stand in for the files of those names.
	InMemory map[string][][]string
	// Inspect asks for Readings, which lists each table in the order in which it was named.
	Inspect  bool
	Readings []*Reading

	readings map[string]*Reading // by a table's key and all that its section says
	skipped  map[string]*table.Skipped
	kept     map[any]any

	mu      sync.Mutex        // Close may come from another goroutine, while a stream is being copied
	spooled map[string]string // the copy of each stream
}

// BuiltInDir stands for the folder of a scenario that the program carries. No real path holds a NUL.
const BuiltInDir = "\x00built-in"

// A Reading is how the file under a key was understood. It has no Format until the file has been read.
type Reading struct {
	Key, File string
	table.Reading
}

// An Input is a file or a folder, and the value in the scenario that names it.
type Input struct {
	Name string
	Path string // where it can be read, which for a stream is a copy
	Node *config.Node
}

// Table reads how a table is given under key, and gives nil if it is not. The options
// of a section's main table may also stand directly in the section.
func (e *Env) Table(s *config.Section, key string, main bool) *table.Spec {
	spec := &table.Spec{Note: e.Note, OnTimestamps: func() { e.Timestamps = true }}
	if main {
		readOptions(s, spec)
	}
	own := s.Shorthand(key)
	spec.Name = own.String("file", "")
	if !s.Has(key) {
		return nil
	}
	readOptions(own, spec)
	if spec.Name == "" {
		own.Fail("file", "the table needs a file")
		return nil
	}
	file := own.Node("file")
	spec.Place = file.Place
	exists, err := e.locate(spec, file.Dir)
	if err != nil {
		own.Fail("file", "%w", err)
	}
	if input := (Input{spec.Name, spec.Path, file}); exists && !slices.Contains(e.Inputs, input) {
		e.Inputs = append(e.Inputs, input)
	}
	if e.Inspect {
		e.watch(spec, s.Name(key), s.JSON())
	}
	if spec.Skip != nil { // which rows are bad depends on all that the section says
		id := key + s.JSON()
		if e.skipped[id] == nil {
			if e.skipped == nil {
				e.skipped = map[string]*table.Skipped{}
			}
			e.skipped[id] = spec.Skip
		}
		spec.Skip = e.skipped[id]
	}
	return spec
}

// UntilNoRowIsBad calls load, and calls it again as long as it finds new bad rows to skip. A loader has
// often taken in half of a row before it finds the rest bad, so it must start afresh without that row.
func (e *Env) UntilNoRowIsBad(load func() error) error {
	for {
		err := load()
		again := false
		for _, skipped := range e.skipped {
			again = skipped.TakeRestart() || again
		}
		if !again {
			return err
		}
	}
}

// Keep computes a value once for all the points of a study.
func (e *Env) Keep(key any, compute func() any) any {
	value, found := e.kept[key]
	if found {
		return value
	}
	if e.kept == nil {
		e.kept = map[any]any{}
	}
	value = compute()
	e.kept[key] = value
	return value
}

// locate gives the spec the path where its file can be read, and the name by which messages
// call it. A file that is not there is an error only if something reads it.
func (e *Env) locate(spec *table.Spec, dir string) (exists bool, err error) {
	given := spec.Name
	var open func() (io.ReadCloser, error)
	switch {
	case e.InMemory[given] != nil:
		spec.Rows = e.InMemory[given]
		return false, nil
	case given == "-":
		spec.Name = "standard input"
		open = func() (io.ReadCloser, error) { return io.NopCloser(os.Stdin), nil }
	case dir == BuiltInDir:
		spec.Name = "built-in/" + given
		open = func() (io.ReadCloser, error) { return e.BuiltIn.Open(given) }
	default:
		if !filepath.IsAbs(given) {
			spec.Name = filepath.Join(dir, given)
		}
		spec.Path = spec.Name
		info, statErr := os.Stat(spec.Path)
		if statErr != nil || info.Mode().IsRegular() || info.IsDir() {
			return statErr == nil, nil
		}
		open = func() (io.ReadCloser, error) { return os.Open(spec.Name) } // a pipe
	}
	spec.Path, err = e.spool(spec.Name, open)
	return err == nil, err
}

// watch lists a table in Readings, once for each way in which its section may have it read.
func (e *Env) watch(spec *table.Spec, key, section string) {
	reading := e.readings[key+section]
	if reading == nil {
		if e.readings == nil {
			e.readings = map[string]*Reading{}
		}
		reading = &Reading{Key: key, File: spec.Name}
		e.readings[key+section] = reading
		e.Readings = append(e.Readings, reading)
	}
	spec.Watch(func(latest table.Reading) {
		if latest.Read >= reading.Read { // a loader may read the start again, to say where a row stands
			reading.Reading = latest
		}
	})
}

// spool copies standard input, a pipe or a built-in table to a temporary file, since a table is
// read more than once and then stored.
func (e *Env) spool(name string, open func() (io.ReadCloser, error)) (string, error) {
	e.mu.Lock()
	copied, done := e.spooled[name]
	e.mu.Unlock()
	if done {
		return copied, nil
	}
	in, err := open()
	if err != nil {
		return "", err
	}
	defer func() { _ = in.Close() }()
	out, err := os.CreateTemp("", "hindsight-input")
	if err != nil {
		return "", err
	}
	e.mu.Lock()
	if e.spooled == nil {
		e.spooled = map[string]string{}
	}
	e.spooled[name] = out.Name()
	e.mu.Unlock()
	_, err = io.Copy(out, in)
	return out.Name(), errors.Join(err, out.Close())
}

// Close removes the copies of streams.
func (e *Env) Close() {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, copied := range e.spooled {
		_ = os.Remove(copied)
	}
}
