package fleet

import (
	"cmp"
	"slices"
	"sort"

	"github.com/hindsight/hindsight/internal/solver/flow"
)

// A link is the empty drive to a ride from a node. The nodes are the rides, and then the vehicles.
type link struct {
	from, to int32
	drive    float64
}

// nearCount is how many links in, and how many out, are kept for each node.
const nearCount = 12

// linkWindow is how many rides that end before a release are tried as its predecessors.
const linkWindow = 2500

// nodes lists the rides, and then each vehicle as a ride that ends at its start at time 0.
func nodes(p *Problem) []Ride {
	all := slices.Clone(p.Rides)
	for _, v := range p.Vehicles {
		all = append(all, Ride{Dropoff: v.Start})
	}
	return all
}

// nearLinks lists the links that a good plan is likely to use: those into and out of each node
// that waste the least time. They are sorted by the ride that they lead to.
func nearLinks(p *Problem) []link {
	all := nodes(p)
	end := func(i int) float64 { return all[i].Release + all[i].Duration }
	byEnd := flow.Ascending(len(all), end)
	endedBy := func(t float64) int {
		return sort.Search(len(byEnd), func(i int) bool { return !InTime(end(int(byEnd[i])), t) })
	}

	var links []link
	var in minHeap
	out := make([]minHeap, len(all))
	for j, r := range p.Rides {
		middle := endedBy(r.Release)
		first := max(0, middle-linkWindow-len(p.Vehicles))
		last := min(endedBy(r.deadline()), middle+linkWindow)
		in = in[:0]
		for _, i := range byEnd[first:last] {
			free := end(int(i))
			arrival := p.arrival(all[i].Dropoff, r.Pickup, free, r.deadline())
			if int(i) == j || !InTime(arrival, r.deadline()) {
				continue
			}
			idle := max(0, r.Release-arrival-all[i].Patience/2)
			delay := max(0, arrival-r.Release)
			waste := arrival - free + 0.3*(idle+delay)
			in.keepLargest(nearCount, -waste, i)
			out[i].keepLargest(nearCount, -waste, int32(j))
		}
		for _, from := range in {
			links = append(links, link{from: from.item, to: int32(j)})
		}
	}
	for i := range out {
		for _, to := range out[i] {
			links = append(links, link{from: int32(i), to: to.item})
		}
	}

	slices.SortFunc(links, func(a, b link) int { return cmp.Or(cmp.Compare(a.to, b.to), cmp.Compare(a.from, b.from)) })
	links = slices.Compact(links)
	for i, l := range links {
		links[i].drive = p.Time(all[l.from].Dropoff, all[l.to].Pickup, lenient(all[l.to].deadline()))
	}
	return links
}
