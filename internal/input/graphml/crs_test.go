package graphml

import (
	"math"
	"testing"
)

func TestTheCRSDecides(t *testing.T) {
	for crs, want := range map[string]bool{
		"epsg:4326":                      true,
		"+init=EPSG:4326":                true,
		"{'init': 'epsg:4326'}":          true,
		"urn:ogc:def:crs:EPSG::4269":     true,
		"urn:ogc:def:crs:OGC:1.3:CRS84":  true,
		"WGS84":                          true,
		"+proj=longlat +datum=WGS84":     true,
		`GEOGCS["WGS 84",DATUM["x"]]`:    true,
		`GEOGCRS["WGS 84",DATUM["x"]]`:   true,
		`GEODCRS["x",CS[ellipsoidal,2]]`: true,
		`COMPD_CS["x",GEOGCS["NAD83"]]`:  true,

		"epsg:32618":                      false,
		"epsg:43260":                      false,
		"+proj=utm +zone=18 +datum=WGS84": false,
		`GEODCRS["x",CS[Cartesian,3]]`:    false,
		`PROJCS["UTM",GEOGCS["WGS 84",AUTHORITY["EPSG","4326"]]]`: false,
		`PROJCRS["UTM",BASEGEOGCRS["WGS 84",ID["EPSG",4326]]]`:    false,
	} {
		if got := read(t, edited("EPSG:4326", crs)).Globe; got != want {
			t.Errorf("%s: globe is %v", crs, got)
		}
	}
}

func TestWithNoCRSTheNumbersDecide(t *testing.T) {
	absent := math.NaN()
	for _, c := range []struct {
		x, y, length float64
		want         bool
	}{
		{0.003, 0.004, 556, true},
		{0.003, 0.004, absent, true},
		{3, 4, 6, false},
		{3, 400, absent, false},
		{absent, absent, 5, false},
	} {
		m := &Map{
			Nodes: []Node{{X: c.x, Y: c.y}, {X: 2 * c.x, Y: 2 * c.y}},
			Edges: []Edge{{From: 0, To: 1, Length: c.length}},
		}
		if onGlobe("", m) != c.want {
			t.Errorf("%+v: globe is %v", c, !c.want)
		}
	}
}
