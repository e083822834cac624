package graphml

import (
	"math"
	"regexp"
)

// geographic matches the names of systems in longitude and latitude. A projected system's WKT holds a geographic one,
// so only the outermost counts, or the first part of a compound or bound system.
var geographic = regexp.MustCompile(`(?is)` +
	`proj['"]?\s*[=:]\s*['"]?(longlat|latlong|lonlat|latlon)\b` +
	`|^((COMPD_CS|COMPOUNDCRS)\s*[[(]\s*"[^"]*"\s*,\s*|BOUNDCRS\s*[[(]\s*SOURCECRS\s*[[(]\s*)*` +
	`(GEOGCS|GEOGCRS|GEOGRAPHICCRS|GEOD(ETIC)?CRS\b.*\bCS\s*[[(]\s*ellipsoidal)\b` +
	`|^[^[(]*\bepsg(:[\d.]*:|/0/|\W+)(` + geographicCodes + `)\b` +
	`|^(` + geographicCodes + `|WGS ?84|NAD ?83|ETRS ?89)$` +
	`|^[^[(]*\bCRS:?84\b`)

// geographicCodes are the EPSG codes of WGS 84, and of the common national systems in degrees: those of North America,
// Europe, Australia, New Zealand, France, Britain, China, South America and Japan.
const geographicCodes = `4326|4979|4269|4267|4617|6318|4258|4230|4283|7844|4167|4171|4277|4490|4674|4612|6668`

// onGlobe reports whether a map's coordinates are longitude and latitude.
func onGlobe(crs string, m *Map) bool {
	if crs != "" {
		return geographic.MatchString(crs)
	}
	return fitDegrees(m.Nodes) && !lengthsFitPlane(m)
}

// fitDegrees reports whether there are coordinates, and all could be longitude and latitude.
func fitDegrees(nodes []Node) bool {
	placed := false
	for _, node := range nodes {
		if math.Abs(node.X) > 180 || math.Abs(node.Y) > 90 {
			return false
		}
		placed = placed || !math.IsNaN(node.X+node.Y)
	}
	return placed
}

// lengthsFitPlane reports whether the edges are less than 10 times as long as the straight lines between their ends.
// A degree of latitude is 69 miles or 111,000 metres, so a map in degrees is far from that.
func lengthsFitPlane(m *Map) bool {
	var lengths, straight float64
	for _, edge := range m.Edges {
		from, to := m.Nodes[edge.From], m.Nodes[edge.To]
		line := math.Hypot(from.X-to.X, from.Y-to.Y)
		if !math.IsNaN(line + edge.Length) {
			lengths += edge.Length
			straight += line
		}
	}
	return lengths < 10*straight
}
