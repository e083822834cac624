package tour

import "slices"

// A list of neighbours holds at most mostNeighbours, and is made afresh below fewestNeighbours.
const (
	mostNeighbours   = 12
	fewestNeighbours = 7
)

// A neighbour is a site, and the time of travel to it.
type neighbour struct {
	site int32
	time float64
}

// neighbours lists the sites that are nearest to one, the nearest first.
type neighbours []neighbour

// nearest gives the neighbours of site a among the sites from 0 to n-1.
func nearest(a int32, n int, time func(a, b int32) float64) neighbours {
	list := make(neighbours, 0, mostNeighbours)
	for b := range int32(n) {
		if b == a {
			continue
		}
		t := time(a, b)
		if len(list) < mostNeighbours || list.reaches(t) {
			list = list.with(neighbour{b, t})
		}
	}
	return list
}

// reaches reports whether a site at this time is nearer than the last of the list.
func (list neighbours) reaches(time float64) bool {
	return len(list) > 0 && time < list[len(list)-1].time
}

// with puts a neighbour in its place. A full list loses its last.
func (list neighbours) with(x neighbour) neighbours {
	list = list[:min(len(list), mostNeighbours-1)]
	i := len(list)
	for i > 0 && x.time < list[i-1].time {
		i--
	}
	return slices.Insert(list, i, x)
}

// renumbered appends the list to another, with each site's new number. Those with -1 are left out.
func (list neighbours) renumbered(into neighbours, number []int32) neighbours {
	for _, x := range list {
		if site := number[x.site]; site >= 0 {
			into = append(into, neighbour{site, x.time})
		}
	}
	return into
}

// A neighbourhood keeps each request's neighbours from one problem to the next. It takes linear
// memory, and a request that comes or goes takes linear time.
type neighbourhood struct {
	ids  []int
	near []neighbours
}

// update moves on to a problem whose requests have these ids, in increasing order.
// It gives the requests that the last problem did not have.
func (h *neighbourhood) update(p *Problem, ids []int) (added []int) {
	number := make([]int32, len(h.ids))
	for old, id := range h.ids {
		number[old] = -1
		if v, stays := slices.BinarySearch(ids, id); stays {
			number[old] = int32(v)
		}
	}
	near := make([]neighbours, len(ids))
	for old, list := range h.near {
		if v := number[old]; v >= 0 {
			near[v] = list.renumbered(list[:0], number)
		}
	}
	for v, list := range near {
		if list == nil {
			added = append(added, v)
		}
	}
	time := func(a, b int32) float64 { return p.Time(int(a), int(b)) }
	for v, list := range near {
		if len(list) < fewestNeighbours {
			near[v] = nearest(int32(v), len(ids), time)
			continue
		}
		for _, u := range added {
			if t := p.Time(v, u); near[v].reaches(t) {
				near[v] = near[v].with(neighbour{int32(u), t})
			}
		}
	}
	h.ids, h.near = append(h.ids[:0], ids...), near
	return added
}
