package table

import "errors"

// A badRow is an error that concerns one row alone.
type badRow struct{ error }

func (e badRow) Unwrap() error { return e.error }

func (e badRow) Error() string { return e.error.Error() + " (skip_bad_rows = true skips such rows)" }

// Skipped is the bad rows of a table that have been found so far. A reading that finds new ones ends
// with an error, and its loader must start afresh, with the same Skipped, to pass over them.
type Skipped struct {
	rows    map[int]bool
	first   error
	fresh   bool // the reading in hand has found new ones
	restart bool // a reading has ended for that reason
}

var errRestart = errors.New("the table must be read again")

// Restarting reports whether the last reading ended because it found new bad rows. s may be nil.
func (s *Skipped) Restarting() bool { return s != nil && s.restart }

// TakeRestart is like Restarting, and has the caller take charge of reading again.
func (s *Skipped) TakeRestart() bool {
	restart := s.restart
	s.restart = false
	return restart
}

func (r *Reader) skipped() bool { return r.spec.Skip != nil && r.spec.Skip.rows[r.read] }

// forgive notes the row in hand as bad, if that is all that is wrong, and such rows are to be skipped.
func (r *Reader) forgive() bool {
	bad, isRow := errors.AsType[badRow](r.err)
	s := r.spec.Skip
	if s == nil || !isRow {
		return false
	}
	if s.rows == nil {
		s.rows, s.first = map[int]bool{}, bad.error
	}
	if !s.rows[r.read] {
		s.rows[r.read], s.fresh = true, true
	}
	r.err = nil
	return true
}
