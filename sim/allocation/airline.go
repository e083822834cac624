package allocation

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/solver/lp"
)

// isAirline tells one of Topaloglu's files by its start: two counts, and then a leg.
func isAirline(head [][]byte) bool {
	var widths []int
	for _, line := range head {
		if fields := bytes.Fields(line); len(fields) > 0 && fields[0][0] != '#' {
			if _, err := strconv.Atoi(string(fields[0])); err != nil || len(widths) == 3 {
				break
			}
			widths = append(widths, len(fields))
		}
	}
	return slices.Equal(widths, []int{1, 1, 3})
}

// An airlineFile gives its lines as numbers. After an error it gives zeros.
type airlineFile struct {
	lines *table.Lines
	err   error
}

func (f *airlineFile) fail(format string, args ...any) {
	if f.err == nil {
		f.err = f.lines.Errorf(format, args...)
	}
}

// next reads a line, which should hold what, in so many numbers, or in any number if width is 0.
func (f *airlineFile) next(what string, width int) (numbers []float64) {
	for f.err == nil && numbers == nil {
		line, ok := f.lines.Next()
		f.err = f.lines.Err()
		if !ok {
			f.fail("the file ends where %s should be", what)
		}
		text, _, _ := strings.Cut(string(line), "#")
		for field := range strings.FieldsSeq(strings.NewReplacer("[", " ", "]", " ").Replace(text)) {
			v, err := strconv.ParseFloat(field, 64)
			numbers = append(numbers, v)
			if err != nil || !config.NonNegative.Holds(v) {
				f.fail("%.40q, in %s, is not a number of 0 or more: 0, or from 1e-100 to 1e100", field, what)
			}
		}
	}
	if width > 0 && len(numbers) != width {
		f.fail("%s should be %d numbers, not %d", what, width, len(numbers))
	}
	if f.err != nil {
		return make([]float64, max(width, 1))
	}
	return numbers
}

func (f *airlineFile) count(what string) int {
	n := f.next(what, 1)[0]
	if !config.Whole.Holds(n) || n == 0 {
		f.fail("%s must be a whole number above 0", what)
		return 0
	}
	return int(n)
}

// readAirline reads a hub-and-spoke problem. Place 0 is the hub, and a trip between spokes uses two legs.
func readAirline(spec *table.Spec) (*data, error) {
	lines, err := table.OpenLines(spec)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	f, d := &airlineFile{lines: lines}, &data{}
	var legs, trips input.Names
	legName := func(from, to float64) []byte { return fmt.Appendf(nil, "%v to %v", from, to) }
	tripName := func(v []float64) []byte { return fmt.Appendf(legName(v[0], v[1]), " class %v", v[2]) }

	periods := f.count("the number of periods")
	for i, n := 0, f.count("the number of legs"); i < n && f.err == nil; i++ {
		v := f.next("a leg's ends and capacity", 3)
		d.tiers = append(d.tiers, []Tier{{Capacity: v[2]}})
		if int(legs.Add(legName(v[0], v[1]))) != i {
			f.fail("this leg is listed twice")
		}
	}
	d.options = lp.New(len(d.tiers))
	for i, n := 0, f.count("the number of itineraries"); i < n && f.err == nil; i++ {
		v := f.next("an itinerary's ends, class and fare", 4)
		if int(trips.Add(tripName(v))) != i || v[0] == v[1] {
			f.fail("this itinerary is listed twice, or goes nowhere")
		}
		d.options.Group()
		d.options.Option(v[3])
		for _, ends := range [][2]float64{{v[0], 0}, {0, v[1]}} {
			if leg := legs.Find(legName(ends[0], ends[1])); leg >= 0 {
				d.options.Use(int(leg), 1)
			} else if ends[0] != ends[1] {
				f.fail("the itinerary needs a leg from %v to %v, which is not listed", ends[0], ends[1])
			}
		}
	}
	d.resources, d.names, d.counts = legs.List, trips.List, make([]float64, len(trips.List))
	for period := 0; period < periods && f.err == nil; period++ {
		v, sum := f.next(fmt.Sprintf("period %d", period), 1+4*len(trips.List))[1:], 0.0
		for entry := range slices.Chunk(v, 4) {
			typ := trips.Find(tripName(entry))
			sum += entry[3]
			if typ < 0 || sum > 1+1e-4 {
				f.fail("[ %v %v %v ] is no itinerary, or takes the period's probabilities above 1", entry[0], entry[1], entry[2])
				break
			}
			d.periods = append(d.periods, arrivals.Step{Type: typ, From: float64(period), Expected: entry[3]})
			d.counts[typ] += entry[3]
		}
	}
	for typ, expected := range d.counts { // for the processes that need a base sequence
		d.counts[typ] = math.Round(expected)
	}
	if f.err == nil && !slices.ContainsFunc(d.periods, func(s arrivals.Step) bool { return s.Expected > 0 }) {
		f.fail("nothing can arrive, since every probability is 0")
	}
	if f.err != nil {
		return nil, f.err
	}
	f.noteRest(spec, periods)
	spec.Describe("airline (Topaloglu)",
		fmt.Sprintf("%d legs, which are the resources; the first is %s, with %v seats", len(legs.List), legs.List[0], d.tiers[0][0].Capacity),
		fmt.Sprintf("%d itineraries, which are the types; the first is %s, with the fare %v", len(trips.List), trips.List[0], d.options.Value(1)),
		fmt.Sprintf("%d periods", periods))
	return d, lines.Err()
}

// noteRest tells of what stands after the last period, and of keys that only a table heeds.
func (f *airlineFile) noteRest(spec *table.Spec, periods int) {
	if spec.Limit > 0 || spec.From+spec.To != "" {
		spec.Notef("limit, from and to apply only to a table, so the whole airline file is read")
	}
	for line, ok := f.lines.Next(); ok; line, ok = f.lines.Next() {
		if text := bytes.TrimSpace(line); len(text) > 0 && text[0] != '#' {
			spec.Notef("its first number counts %d periods, so all from line %d on is ignored", periods, f.lines.Number())
			return
		}
	}
}
