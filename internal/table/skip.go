package table

import "errors"

// A badRow is an error that concerns one row alone.
type badRow struct{ error }

func (e badRow) Unwrap() error { return e.error }

func (e badRow) Error() string { return e.error.Error() + " (skip_bad_rows = true skips such rows)" }

// Skipped is the bad rows of a table that have been found so far.
//
// A loader has often taken in half of a row before it finds the rest bad. So the reading that
// finds bad rows ends with ErrAgain, and the loader starts afresh, passing over them.
type Skipped struct {
	rows  map[int]bool
	first error
	fresh bool
}

// ErrAgain asks for the whole loading to be done again, with the same Skipped.
var ErrAgain = errors.New("the table must be read again")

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
