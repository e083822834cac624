package allocation

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/hindsight/hindsight/arrivals"
	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/solver/flow"
	"github.com/hindsight/hindsight/internal/solver/lp"
)

type loader struct {
	section               *config.Section
	options, resources    *table.Spec
	types                 *input.Entities
	ignore                []string
	value, capacity, cost float64 // each NaN, unless one number stands for the column
}

// data is what a file or a family gives.
type data struct {
	options   *lp.Problem
	resources []string
	tiers     [][]Tier
	// These are for files and families that bring their own types.
	names, groups []string
	counts        []float64
	times         func(horizon float64) map[string]arrivals.Distribution
	periods       []arrivals.Step
}

func load(s *config.Section, env *input.Env) (input.Source[*Instance], error) {
	l := &loader{
		section: s, options: env.Table(s, "options", true), resources: env.Table(s, "resources", false), types: input.NewTypes(s, env),
		value: s.Float("value", math.NaN(), config.NonNegative), capacity: s.Float("capacity", math.NaN(), config.MaybeInfinite), cost: s.Float("cost", math.NaN(), config.NonNegative),
	}
	for _, name := range s.List("ignore") {
		l.ignore = append(l.ignore, table.Fold(name.String()))
	}
	if err := env.ReserveFamily(s, input.Entries(families), input.Footprint{Edge: 30, WorkerEdge: 30, Amount: 30}); err != nil {
		return input.Source[*Instance]{}, err
	}
	generate, redraw := input.ReadFamily(s, "options", families)
	if err := s.Close(); err != nil {
		return input.Source[*Instance]{}, err
	}
	if generate == nil && l.options == nil {
		return input.Source[*Instance]{}, input.NoInstance(s, "options")
	}
	return input.Source[*Instance]{Redraw: redraw, Draw: func(r *rand.Rand) (in *Instance, err error) {
		var d *data
		switch {
		case generate != nil:
			d = generate(r)
			err = l.adopt(d)
		case isAirline(table.Head(l.options)):
			d, err = readAirline(l.options)
			if err == nil {
				err = l.adopt(d)
			}
		default:
			d, err = l.readTables()
		}
		if err != nil {
			return nil, err
		}
		return l.build(d), nil
	}}, nil
}

// adopt names the types that a file or a family brings. Only the first draw has that to do.
func (l *loader) adopt(d *data) error {
	if l.resources != nil || !math.IsNaN(l.value) {
		return l.section.Errorf("", "this instance brings its own resources and values; only capacity and cost can be set for all")
	}
	if len(l.types.Names.List) > 0 {
		return nil
	}
	if d.names == nil {
		return l.types.Generated(d.options.Groups())
	}
	for _, name := range d.names {
		l.types.Names.Add([]byte(name))
	}
	return l.types.Seal()
}

func (l *loader) build(d *data) *Instance {
	types := l.types.Types(d.counts)
	types.Periods = d.periods
	if types.Group == nil {
		types.Group, types.Times = d.groups, d.times
	}
	for i, tiers := range d.tiers {
		for k := range tiers {
			if !math.IsNaN(l.capacity) {
				tiers[k].Capacity = l.capacity
			}
			if !math.IsNaN(l.cost) {
				tiers[k].Cost = l.cost
			}
		}
		d.tiers[i] = slices.DeleteFunc(tiers, func(t Tier) bool { return t.Capacity == 0 })
	}
	return newInstance(types, d.resources, d.tiers, d.options)
}

// readResources reads a row for each tier.
func (l *loader) readResources(d *data) error {
	schema := table.Schema{Required: []string{"resource"}, Optional: []string{"capacity", "cost"}}
	r, err := table.Open(l.resources, schema)
	if err != nil {
		return err
	}
	defer r.Close()
	if r.Column("capacity") == nil && math.IsNaN(l.capacity) {
		return r.Missing("capacity")
	}
	l.noteReplaced(l.resources, r, "capacity", l.capacity)
	l.noteReplaced(l.resources, r, "cost", l.cost)
	var names input.Names
	unused := input.WatchUnused(r, l.resources, schema)
	for r.Next() {
		unused.Row()
		i, tier := int(names.Add(r.ID(r.Column("resource")))), Tier{}
		if math.IsNaN(l.capacity) {
			tier.Capacity = r.Number(r.Column("capacity"), config.MaybeInfinite)
		}
		if !r.Empty(r.Column("cost")) {
			tier.Cost = r.Number(r.Column("cost"), config.NonNegative)
		}
		if i == len(d.tiers) {
			d.tiers = append(d.tiers, nil)
		} else if before := d.tiers[i][len(d.tiers[i])-1].Cost; tier.Cost < before {
			r.Fail(r.Column("cost"), "the cost of %q falls from %v to %v, but each tier must cost at least as much as the one before", names.List[i], before, tier.Cost)
		}
		d.tiers[i] = append(d.tiers[i], tier)
	}
	d.resources = names.List
	unused.Note(l.resources, `a resource has only a capacity and a cost; to use another column, name it as in columns = { cost = "..." }`)
	return r.Err()
}

// noteReplaced tells of a column that is ignored, since the scenario gives one number for all.
func (l *loader) noteReplaced(spec *table.Spec, r *table.Reader, name string, constant float64) {
	if r.Column(name) != nil && !math.IsNaN(constant) {
		spec.Notef("%s = %v stands in place of the column", l.section.Name(name), constant)
	}
}

// readTables reads the resources, and then a row for each option.
func (l *loader) readTables() (*data, error) {
	d := &data{}
	if l.resources != nil {
		if err := l.readResources(d); err != nil {
			return nil, err
		}
	} else if math.IsNaN(l.capacity) {
		return nil, l.section.Errorf("resources", "name a table of resources, or give one capacity for all as instance.capacity")
	}
	if err := l.types.ReadOwn(); err != nil {
		return nil, err
	}
	schema := table.Schema{Required: []string{"type"}, Optional: slices.Concat([]string{"value"}, l.types.Columns())}
	for _, name := range d.resources {
		if slices.ContainsFunc(slices.Concat(schema.Required, schema.Optional[:4]), func(own string) bool { return table.Fold(own) == table.Fold(name) }) {
			return nil, fmt.Errorf("%s: a resource cannot be named %q, since that column of the options means something else", l.resources.Name, name)
		}
		schema.Optional = append(schema.Optional, name)
	}
	r, err := table.Open(l.options, schema)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	if r.Column("value") == nil && math.IsNaN(l.value) {
		return nil, r.Missing("value")
	}
	l.noteReplaced(l.options, r, "value", l.value)
	columns, err := l.amountColumns(r, d, schema)
	if err != nil {
		return nil, err
	}
	rows := lp.New(len(columns))
	typeOfRow := l.types.Rows(r)
	others := l.otherColumns(r, schema, columns)
	others = slices.DeleteFunc(others, func(c int) bool { return !r.Numeric(r.At(c)) })
	var rowTypes []int32
	for r.Next() {
		value := l.value
		if math.IsNaN(value) {
			value = r.Number(r.Column("value"), config.NonNegative)
		}
		rowTypes = append(rowTypes, typeOfRow())
		rows.Group()
		rows.Option(value)
		for i, c := range columns {
			if !r.Empty(c) {
				rows.Use(i, r.Number(c, config.NonNegative))
			}
		}
		for _, c := range others {
			if !r.Empty(r.At(c)) && r.IsNumber(r.At(c)) {
				r.Fail(r.At(c), "%w; if it is no resource, list it in instance.ignore", config.Unknown("resource", r.Header[c], d.resources))
			}
		}
	}
	if err := r.Err(); err != nil {
		return nil, err
	}
	d.options = byType(rows, rowTypes, l.types.Order(), len(columns))
	return d, nil
}

// amountColumns gives each resource's column, or nil. Without a table of resources, every other numeric column is one.
func (l *loader) amountColumns(r *table.Reader, d *data, schema table.Schema) (columns []*table.Column, err error) {
	for _, name := range d.resources {
		columns = append(columns, r.Column(name))
		if r.Column(name) == nil {
			l.options.Notef("it has no column for the resource %q, so no option uses that", name)
		}
	}
	if l.resources == nil {
		for _, c := range l.otherColumns(r, schema, nil) {
			if r.Numeric(r.At(c)) {
				columns = append(columns, r.At(c))
				d.resources = append(d.resources, r.Header[c])
				d.tiers = append(d.tiers, []Tier{{}})
			}
		}
		if columns == nil {
			err = r.Errorf(nil, "no column holds the amounts of a resource")
		}
	}
	return columns, err
}

// otherColumns lists the positions of the named columns that nothing accounts for.
func (l *loader) otherColumns(r *table.Reader, schema table.Schema, used []*table.Column) (others []int) {
	for _, name := range slices.Concat(schema.Required, schema.Optional) {
		used = append(slices.Clip(used), r.Column(name))
	}
	for c, name := range r.Header {
		if name != "" && !strings.HasPrefix(name, "Unnamed: ") && !slices.Contains(l.ignore, table.Fold(name)) && !slices.Contains(used, r.At(c)) {
			others = append(others, c)
		}
	}
	return others
}

// byType turns a group for each row into a group for each type.
func byType(rows *lp.Problem, rowTypes, renumbered []int32, resources int) *lp.Problem {
	options := lp.New(resources)
	for _, row := range flow.Ascending(len(rowTypes), func(row int) int32 { return renumbered[rowTypes[row]] }) {
		for options.Groups() <= int(renumbered[rowTypes[row]]) {
			options.Group()
		}
		o, _ := rows.Options(int(row))
		options.Option(rows.Value(o))
		used, amounts := rows.Entries(o)
		for k, i := range used {
			options.Use(int(i), amounts[k])
		}
	}
	for options.Groups() < len(renumbered) {
		options.Group()
	}
	return options
}
