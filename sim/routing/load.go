package routing

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
)

func within(limit float64) config.Rule {
	return config.Rule{Wants: fmt.Sprintf("degrees from -%v to %v", limit, limit), Holds: func(v float64) bool { return math.Abs(v) <= limit }}
}

var (
	latitude, longitude = within(90), within(180)

	columns = []input.Column{
		{Name: "x", Default: input.Required, Rule: config.Finite},
		{Name: "y", Rule: config.Finite},
		{Name: "lat", Default: input.Required, Rule: latitude},
		{Name: "lon", Default: input.Required, Rule: longitude},
		{Name: "release", Rule: config.NonNegative, Time: true},
		{Name: "penalty", Default: math.Inf(1), Rule: config.MaybeInfinite},
		{Name: "prize", Default: 1, Rule: config.NonNegative},
	}
)

type loader struct {
	section                 *config.Section
	env                     *input.Env
	requests, matrix, graph *table.Spec
	types                   *input.Entities
	origin                  []*config.Node
	scale                   float64
	settings                Instance
}

// data is what a file or a family gives, beside the columns that types has read.
type data struct {
	columns map[string][]float64
	origin  []float64                      // unless the scenario gives one
	signed  bool                           // a line's requests may lie on both sides, even if these do not
	start   func(earliest float64) float64 // gives the release that is time 0, or is nil
	timed   bool                           // the requests have releases of their own, if only the default

	network *atlas
	sites   []int // each type's vertex
}

func load(s *config.Section, env *input.Env) (input.Source[*Instance], error) {
	l := &loader{
		section: s, env: env, requests: env.Table(s, "requests", true),
		matrix: env.Table(s, "distances", false), graph: env.Table(s, "graph", false),
		types: input.NewTypes(s, env, columns...), scale: s.Float("penalty_scale", 1, config.Positive),
		settings: Instance{
			speed: s.Float("speed", 1, config.Positive), servers: s.Int("servers", 1, 1, 1000),
			quota: s.Float("quota", 0, config.NonNegative), realTime: s.Bool("real_time", false),
		},
	}
	if origin := s.Node("origin"); origin.IsTable() {
		o := s.Section("origin")
		l.origin = slices.DeleteFunc([]*config.Node{o.Node("x"), o.Node("y"), o.Node("lat"), o.Node("lon")}, func(n *config.Node) bool { return n == nil })
	} else {
		l.origin = origin.List()
	}
	generate, redraw := input.ReadFamily(s, "requests", families)
	if l.matrix != nil && l.graph != nil || generate != nil && (l.matrix != nil || l.graph != nil) {
		s.Fail("", "give only one of distances, graph and family")
	}
	if err := s.Close(); err != nil {
		return input.Source[*Instance]{}, err
	}
	if generate == nil && l.requests == nil && l.matrix == nil && l.graph == nil {
		return input.Source[*Instance]{}, input.NoInstance(s, "requests")
	}
	if generate != nil && env.EveryTypeArrives {
		if err := checkFamilySize(s); err != nil {
			return input.Source[*Instance]{}, err
		}
	}
	return input.Source[*Instance]{Redraw: redraw, Draw: func(r *rand.Rand) (*Instance, error) {
		if generate == nil {
			return l.fromFiles()
		}
		return l.fromFamily(generate(r))
	}}, nil
}

func (l *loader) fromFiles() (*Instance, error) {
	d, err := l.read()
	if err != nil {
		return nil, err
	}
	if err := l.types.Seal(); err != nil {
		return nil, err
	}
	return l.build(d)
}

func (l *loader) fromFamily(d *data) (*Instance, error) {
	if len(l.types.Names.List) == 0 { // only the first draw has to name the types
		if err := l.types.Generated(len(d.columns["x"])); err != nil {
			return nil, err
		}
	}
	return l.build(d)
}

func (l *loader) read() (d *data, err error) {
	d = &data{timed: true}
	switch {
	case l.matrix != nil:
		d.network, err = readMatrix(l.matrix)
	case l.graph != nil:
		d.network, err = readGraph(l.graph)
	default:
		head := table.Head(l.requests)
		customers := findCustomerList(l.requests, head)
		switch {
		case l.requests.From+l.requests.To != "" && (customers != nil || isTSPLIB(head)):
			return nil, fmt.Errorf("%s: from and to apply only to a table; use limit", l.requests.Name)
		case customers != nil:
			return l.readCustomers(customers)
		case isTSPLIB(head):
			d.network, err = readTSPLIB(l.requests)
			if err != nil {
				return nil, err
			}
			return d, l.everyVertex(d, l.requests.Limit)
		}
	}
	if err != nil {
		return nil, err
	}
	if l.requests == nil {
		return d, l.everyVertex(d, 0)
	}
	return d, l.readRequests(d)
}

// readRequests reads a table in which each row is a type.
func (l *loader) readRequests(d *data) error {
	r, err := table.Open(l.requests, table.Schema{Optional: append([]string{"type", "location"}, l.types.Columns()...), Time: "release"})
	if err != nil {
		return err
	}
	defer r.Close()
	name, location := r.Column("type"), cmp.Or(r.Column("location"), r.Column("type"))
	has := func(column string) bool { return r.Column(column) != nil }
	switch {
	case d.network != nil && location == nil:
		return r.Missing("location")
	case d.network == nil && has("lat") && !has("lon"):
		return r.Missing("lon")
	case d.network == nil && has("lon") && !has("lat"):
		return r.Missing("lat")
	case d.network == nil && !has("x") && !has("lat") && !l.section.Has("x"):
		err := fmt.Errorf("%w, or give lat and lon", r.Missing("x"))
		if name == nil && !slices.ContainsFunc(l.types.Columns(), has) {
			err = fmt.Errorf("%w; no header names the columns that routing knows, and the file is in neither TSPLIB's format nor Solomon's", err)
		}
		return err
	}
	fill := l.types.Fill(r)
	for r.Next() {
		text, row := strconv.AppendInt(nil, int64(r.Row()), 10), len(l.types.Names.List)
		if name != nil {
			text = r.ID(name)
		}
		id := l.types.Names.Add(text)
		if int(id) != row {
			r.Fail(name, "type %q has a second row; each row needs a type of its own, or ignore the column with columns = { type = \"\" }", text)
		}
		fill(id)
		l.types.Require(r, id)
		if d.network != nil {
			v := d.network.names.Find(r.ID(location))
			d.sites = append(d.sites, int(v))
			if v < 0 {
				r.Fail(location, "%w", config.Unknown("location", string(r.ID(location)), d.network.names.List))
			}
		}
	}
	if release := r.Column("release"); release != nil && !l.section.Has("release") {
		d.start = func(earliest float64) float64 { start, _ := r.Window(release, earliest); return start }
	}
	return r.Err()
}

// everyVertex makes a request of each vertex but the origin and the depots, up to a limit if that is not 0.
func (l *loader) everyVertex(d *data, limit int) error {
	origin, err := l.originVertex(d.network)
	for v, name := range d.network.names.List {
		if v != origin && !slices.Contains(d.network.depots, v) && (limit == 0 || len(d.sites) < limit) {
			l.types.Names.Add([]byte(name))
			d.sites = append(d.sites, v)
		}
	}
	if d.network.releases != nil {
		releases := make([]float64, len(d.sites))
		for i, v := range d.sites {
			releases[i] = d.network.releases[v]
		}
		d.columns = map[string][]float64{"release": releases}
	}
	if err == nil && len(d.sites) == 0 {
		err = fmt.Errorf("%s: there is no location but the origin", d.network.file)
	}
	return err
}

func (l *loader) originVertex(a *atlas) (int, error) {
	if l.origin == nil && a.depots != nil {
		return a.depots[0], nil
	}
	if l.origin == nil {
		return 0, nil
	}
	name := l.section.Node("origin").String()
	v := a.names.Find([]byte(name))
	if v < 0 {
		return 0, l.section.Errorf("origin", "%w", config.Unknown("location", name, a.names.List))
	}
	return int(v), nil
}
