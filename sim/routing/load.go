package routing

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/hindsight/hindsight/internal/input"
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/input/table"
	"github.com/hindsight/hindsight/internal/problem"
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
	settings                instance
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

func load(s *config.Section, env *input.Env) (problem.Source, error) {
	l := &loader{
		section: s, env: env, requests: env.Table(s, "requests", true),
		matrix: env.Table(s, "distances", false), graph: env.Table(s, "graph", false),
		types: input.NewTypes(s, env, columns...), scale: s.Float("penalty_scale", 1, config.Positive),
		settings: instance{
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
		return problem.Source{}, err
	}
	if generate == nil && l.requests == nil && l.matrix == nil && l.graph == nil {
		return problem.Source{}, input.NoInstance(s, "requests")
	}
	if generate != nil && env.EveryTypeArrives {
		if err := checkFamilySize(s); err != nil {
			return problem.Source{}, err
		}
	}
	return problem.Source{Redraw: redraw, Draw: func(r *rand.Rand) (in problem.Instance, err error) {
		var d *data
		if generate == nil {
			if d, err = l.read(); err == nil {
				err = l.types.Seal()
			}
		} else if d = generate(r); len(l.types.Names.List) == 0 { // only the first draw has them to name
			err = l.types.Generated(len(d.columns["x"]))
		}
		if err != nil {
			return nil, err
		}
		return l.build(d)
	}}, nil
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
			if d.network, err = readTSPLIB(l.requests); err != nil {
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
	switch has := func(column string) bool { return r.Column(column) != nil }; {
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
		if l.types.Require(r, id); d.network != nil {
			v := d.network.names.Find(r.ID(location))
			if d.sites = append(d.sites, int(v)); v < 0 {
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

func (l *loader) build(d *data) (*instance, error) {
	in := l.settings
	values := func(name string) []float64 {
		v, _ := l.types.Values(name, d.columns[name]) // it is called only for columns that have a default
		return v
	}
	in.types, in.penalty, in.prize = l.types.Types(nil), values("penalty"), values("prize")
	floats.Scale(l.scale, in.penalty)
	if d.timed || l.types.Given("release") {
		if in.types.Release = values("release"); d.start != nil {
			floats.AddConst(-d.start(floats.Min(in.types.Release)), in.types.Release)
		}
	}
	if d.network != nil {
		origin, err := l.originVertex(d.network)
		if err != nil {
			return nil, err
		}
		return &in, d.network.settle(&in, origin, d.sites)
	}
	origin := d.origin
	if l.origin != nil {
		origin = nil
		for _, n := range l.origin {
			v, ok := n.Number()
			origin = append(origin, v)
			if !ok || len(origin) > 2 {
				return nil, l.section.Errorf("origin", "must be a number, [x, y] or [lat, lon]")
			}
			if !config.Finite.Takes(v) {
				return nil, l.section.Errorf("origin", "each coordinate must be %s", config.Finite.WantsInstead(v))
			}
		}
	}
	if l.types.Given("lat") && !l.types.Given("x") {
		return &in, l.placeOnGlobe(&in, origin)
	}
	xs, err := l.types.Values("x", d.columns["x"])
	if err != nil {
		return nil, err
	}
	ys, flat := values("y"), l.types.Given("y") || d.columns["y"] != nil
	if len(origin) == 1 && flat && origin[0] != 0 {
		return nil, l.section.Errorf("origin", "must be [x, y], since the requests lie in the plane")
	}
	origin = append(slices.Clip(origin), 0, 0)
	in.space, in.origin, in.shape = plane{}, place{x: origin[0], y: origin[1]}, halfLine
	in.places = make([]place, len(xs))
	for i := range xs {
		in.places[i] = place{x: xs[i], y: ys[i]}
	}
	switch {
	case floats.Min(ys) != in.origin.y || floats.Max(ys) != in.origin.y:
		in.shape = inPlane
	case d.signed || floats.Min(xs) < in.origin.x:
		in.shape = line
	}
	return &in, nil
}

func (l *loader) placeOnGlobe(in *instance, origin []float64) error {
	if len(origin) != 2 || !latitude.Holds(origin[0]) || !longitude.Holds(origin[1]) {
		return l.section.Errorf("origin", "with lat and lon, it must be given as [lat, lon], in degrees")
	}
	lats, err := l.types.Values("lat", nil)
	lons, lonErr := l.types.Values("lon", nil)
	if err = cmp.Or(err, lonErr); err != nil {
		return err
	}
	if !l.section.Has("speed") {
		l.env.Note("instance.speed is not given, so servers move at 1 km/h")
	}
	in.space, in.shape, in.origin = globe{}, onSphere, onGlobe(origin[0], origin[1])
	in.speed /= 3600 // times are seconds
	zeros := 0
	for i := range lats {
		if in.places = append(in.places, onGlobe(lats[i], lons[i])); lats[i] == 0 && lons[i] == 0 {
			zeros++
		}
	}
	if far := in.space.distance(in.origin, onGlobe(0, 0)); zeros > 0 && far > 0 {
		l.env.Note(fmt.Sprintf("%d requests lie at latitude 0 and longitude 0, %.0f km from the origin; logs often write that for an unknown place", zeros, far))
	}
	return nil
}
