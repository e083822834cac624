package roads

import (
	"cmp"
	"math"
	"slices"
)

// A Snapper finds the nearest of some points. Goroutines may share it.
//
// It is a k-d tree. That of gonum has no rule for ties, and splits on each axis in turn, though a map is flat.
type Snapper struct {
	tree      []site     // the root of any stretch is in its middle, with the lesser points before it
	low, high [3]float64 // the box round all points
}

type site struct {
	point [3]float64
	index int32
	axis  int32 // on which this site splits its stretch
}

// NewSnapper takes finite points: unit vectors for the globe, or points with z = 0 for the plane.
func NewSnapper(points [][3]float64) *Snapper {
	sites := make([]site, len(points))
	for i, p := range points {
		sites[i] = site{point: p, index: int32(i)}
	}
	// Of equal points only the first can be an answer, and a query would have to visit them all.
	slices.SortFunc(sites, func(a, b site) int {
		return cmp.Or(slices.Compare(a.point[:], b.point[:]), cmp.Compare(a.index, b.index))
	})
	sites = slices.CompactFunc(sites, func(a, b site) bool { return a.point == b.point })
	split(sites)
	low, high := box(sites)
	return &Snapper{sites, low, high}
}

// Nearest gives the point at the least Euclidean distance, the first among equals. With no points it gives -1 and +Inf.
func (s *Snapper) Nearest(p [3]float64) (index int, distance float64) {
	best := candidate{-1, math.Inf(1)}
	var closest [3]float64
	for axis := range closest {
		closest[axis] = max(s.low[axis], min(p[axis], s.high[axis]))
	}
	best.improve(s.tree, p, closest)
	return int(best.index), math.Sqrt(best.square)
}

func split(sites []site) {
	if len(sites) < 2 {
		return
	}
	axis := widestAxis(sites)
	slices.SortFunc(sites, func(a, b site) int { return cmp.Compare(a.point[axis], b.point[axis]) })
	middle := len(sites) / 2
	sites[middle].axis = int32(axis)
	split(sites[:middle])
	split(sites[middle+1:])
}

func box(sites []site) (low, high [3]float64) {
	for axis := range low {
		least, most := math.Inf(1), math.Inf(-1)
		for i := range sites {
			least, most = min(least, sites[i].point[axis]), max(most, sites[i].point[axis])
		}
		low[axis], high[axis] = least, most
	}
	return low, high
}

func widestAxis(sites []site) int {
	low, high := box(sites)
	widths := [3]float64{high[0] - low[0], high[1] - low[1], high[2] - low[2]}
	return max(0, slices.Index(widths[:], slices.Max(widths[:])))
}

// A candidate is the nearest site so far, with the square of its distance.
type candidate struct {
	index  int32
	square float64
}

// improve looks in a tree for a site nearer to p. Closest is the nearest point of the box that the tree lies in.
func (c *candidate) improve(tree []site, p, closest [3]float64) {
	if len(tree) == 0 || squareDistance(p, closest) > c.square {
		return
	}
	middle := len(tree) / 2
	root := &tree[middle]
	square := squareDistance(p, root.point)
	if c.index < 0 || square < c.square || square == c.square && root.index < c.index {
		*c = candidate{root.index, square}
	}
	near, far := tree[:middle], tree[middle+1:]
	if p[root.axis] > root.point[root.axis] {
		near, far = far, near
	}
	c.improve(near, p, closest)
	closest[root.axis] = root.point[root.axis]
	c.improve(far, p, closest)
}

// squareDistance rounds each product, so that a processor that would fuse it with the sum breaks ties as others do.
func squareDistance(p, q [3]float64) float64 {
	x, y, z := p[0]-q[0], p[1]-q[1], p[2]-q[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}
