package report

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// policiesKey is swept like any other, but makes no axis: its policies are the curves.
const policiesKey = "policies"

// A dimension is something over which the rows can be drawn: a swept key, or a parameter in the policies' labels.
type dimension struct {
	name string
	// key is the swept one, or "" for a parameter in the labels.
	key     string
	numeric bool
	// values are in order, if they are numbers.
	values []any
	// place gives a row's curve and its value. The value is nil for a policy that lacks the parameter.
	place func(Row) (curve string, value any)
}

func (d *dimension) isParameter() bool { return d.key == "" || strings.HasPrefix(d.key, "policy.") }

// A curve is one policy over a dimension.
type curve struct {
	name  string
	style int
	rows  map[any]Row // by value
}

// at gives the row of a value. A policy without the parameter has the same at all.
func (c *curve) at(value any) (Row, bool) {
	if row, level := c.rows[nil]; level {
		return row, true
	}
	row, found := c.rows[value]
	return row, found
}

func (c *curve) isLevel() bool {
	_, level := c.rows[nil]
	return level
}

// A view is the curves over one dimension, at one setting of the other keys.
type view struct {
	*dimension
	setting string
	curves  []*curve
	rows    []Row
}

func number(v any) (float64, bool) {
	if n, ok := v.(int); ok {
		return float64(n), true
	}
	f, ok := v.(float64)
	return f, ok
}

// dimensions puts first the one that the finding is about: a swept number, or else a parameter, and the more values the better.
func (r *Report) dimensions() []*dimension {
	var all []*dimension
	for k, key := range r.study.Swept {
		if key != policiesKey {
			all = append(all, &dimension{name: shortKey(key), key: key, place: func(row Row) (string, any) { return row.Policy, row.Swept[k] }})
		}
	}
	all = append(all, r.parameters()...)
	for _, d := range all {
		d.findValues(r.summary.Rows)
	}
	rank := func(d *dimension) int {
		switch {
		case !d.numeric:
			return 2
		case d.key == "":
			return 1
		}
		return 0
	}
	slices.SortStableFunc(all, func(a, b *dimension) int { return cmp.Or(rank(a)-rank(b), len(b.values)-len(a.values)) })
	return slices.DeleteFunc(all, func(d *dimension) bool { return len(d.values) < 2 })
}

func (d *dimension) findValues(rows []Row) {
	seen := map[any]bool{nil: true}
	for _, row := range rows {
		if _, value := d.place(row); !seen[value] {
			seen[value] = true
			d.values = append(d.values, value)
		}
	}
	_, isNumber := number(d.values[0])
	d.numeric = isNumber && d.key != "seed" // nothing lies between two seeds
	if d.numeric {
		slices.SortFunc(d.values, func(a, b any) int {
			x, _ := number(a)
			y, _ := number(b)
			return cmp.Compare(x, y)
		})
	}
}

// parameters finds the numbers in which alone some labels differ, such as epsilon in dpa:epsilon=0.1.
// Two such labels side by side are two rivals, and it takes three to make a curve, unless the labels are swept.
func (r *Report) parameters() (found []*dimension) {
	type family struct{ parameter, rest string }
	least := 3
	if slices.Contains(r.study.Swept, policiesKey) {
		least = 2
	}
	values, curved := map[family][]float64{}, map[string]map[string]bool{}
	for _, row := range r.summary.Rows {
		for _, part := range strings.Split(row.Policy, ":")[1:] {
			parameter, _, _ := strings.Cut(part, "=")
			rest, value, ok := takeParameter(row.Policy, parameter)
			f := family{parameter, rest}
			if !ok || len(values[f]) >= least || slices.Contains(values[f], value) {
				continue
			}
			values[f] = append(values[f], value)
			if len(values[f]) < least {
				continue
			}
			if curved[parameter] == nil {
				curved[parameter] = map[string]bool{}
				found = append(found, parameterDimension(parameter, curved[parameter]))
			}
			curved[parameter][rest] = true
		}
	}
	return found
}

// parameterDimension draws as curves the labels that, less the parameter, are in curved.
func parameterDimension(parameter string, curved map[string]bool) *dimension {
	return &dimension{name: parameter, place: func(row Row) (string, any) {
		rest, value, ok := takeParameter(row.Policy, parameter)
		switch {
		case ok && curved[rest]:
			return rest, value
		case curved[row.Policy]:
			return row.Policy + " (default)", nil
		}
		return row.Policy, nil
	}}
}

// takeParameter splits a number off a label of the form name:key=value:key=value.
func takeParameter(label, parameter string) (rest string, value float64, ok bool) {
	parts := strings.Split(label, ":")
	for i := 1; i < len(parts); i++ {
		if text, has := strings.CutPrefix(parts[i], parameter+"="); has {
			value, err := strconv.ParseFloat(text, 64)
			return strings.Join(slices.Delete(parts, i, i+1), ":"), value, err == nil && finite(value)
		}
	}
	return label, 0, false
}

// views groups the rows by the setting of the other keys.
func (r *Report) views(d *dimension) (views []*view) {
	bySetting := map[string]*view{}
	for _, row := range r.summary.Rows {
		setting := r.setting(row, d.key, policiesKey)
		v := bySetting[setting]
		if v == nil {
			v = &view{dimension: d, setting: setting}
			bySetting[setting] = v
			views = append(views, v)
		}
		if !v.add(row) {
			r.omit("The curves, and the finding, are of only the first %d policies.", maxPolicies)
		}
	}
	for _, v := range views {
		var names []string
		for _, c := range v.curves {
			names = append(names, c.name)
		}
		for i, style := range r.styles(names) {
			v.curves[i].style = style
		}
	}
	return views
}

// add reports whether there was room for the row's curve.
func (v *view) add(row Row) bool {
	name, value := v.place(row)
	at := slices.IndexFunc(v.curves, func(c *curve) bool { return c.name == name })
	if at < 0 && len(v.curves) == maxPolicies {
		return false
	}
	if at < 0 {
		at = len(v.curves)
		v.curves = append(v.curves, &curve{name: name, rows: map[any]Row{}})
	}
	if _, again := v.curves[at].rows[value]; !again { // a policy may stand in several swept lists
		v.curves[at].rows[value] = row
		v.rows = append(v.rows, row)
	}
	return true
}
