package demand

import (
	"regexp"
	"slices"

	"github.com/hindsight/hindsight/internal/input/table"
)

// keepFirstOfEachType drops a type's later rows from a sorted log.
func (l *log) keepFirstOfEachType(types int) {
	seen := make([]bool, types)
	l.keepIf(func(typ int32) bool {
		first := !seen[typ]
		seen[typ] = true
		return first
	})
}

// bidColumn matches the folded names of columns that belong to a bid, and not to a request.
var bidColumn = regexp.MustCompile(`^bid|bids?$|bidder|^node$|advertiser|buyer|^offer`)

// noteBidLog tells the user if types repeat in a log that seems to have one row for each bid.
// Its columns may say so. Or it has columns to spare, and each type's rows stand together.
func (b *builder) noteBidLog(l *log, header []string, time *table.Column) {
	used := 1
	if time != nil {
		used += len(time.Positions())
	}
	if len(header) <= used {
		return
	}
	named := slices.ContainsFunc(header, func(name string) bool { return bidColumn.MatchString(table.Fold(name)) })
	last, example, types := slices.Repeat([]int{-1}, b.typeCount()), int32(-1), 0
	for row, typ := range l.Types {
		switch {
		case last[typ] < 0:
			types++
		case !named && !l.together(last[typ], row):
			return
		case example < 0:
			example = typ
		}
		last[typ] = row
	}
	if example >= 0 {
		names := slices.Concat(b.types.Names.List, b.unknownTypes.List)
		b.file.Notef("each of its %d rows arrives as a request, so %.60q arrives more than once; if a row is a bid, set arrivals.once = true, "+
			"and each of the %d types arrives once (false keeps every row, without this note)", len(l.Types), names[example], types)
	}
}

// together reports whether two rows have the same time or, in a log without times, are neighbours.
func (l *log) together(earlier, later int) bool {
	if l.Times == nil {
		return later == earlier+1
	}
	return l.Times[earlier] == l.Times[later]
}
