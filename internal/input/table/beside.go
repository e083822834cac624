package table

// TimeBeside is like Time for a second column of times, such as a ride's end beside its start.
// It counts from the same moment as the first column, whose cell must have been read.
func (r *Reader) TimeBeside(c, first *Column) float64 {
	t := r.Time(c)
	if r.err != nil {
		return 0
	}
	own, other := &c.times, &first.times
	switch {
	case own.form() != other.form():
		r.refuse(c, "it holds %s, but %q holds %s; both must be written alike", own.form(), r.Header[first.index], other.form())
	case own.zoned != other.zoned && own.naive != other.naive:
		r.refuse(c, "only one of it and %q has a time zone; both must be written alike", r.Header[first.index])
	}
	return t + float64(own.epoch-other.epoch)
}

func (s *timeStyle) form() string {
	switch {
	case !s.stamped:
		return "plain numbers"
	case s.clockOnly:
		return "times of day"
	}
	return "dates with times"
}
