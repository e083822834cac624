package assign

import "math"

// Growing is the optimum of all requests so far, which one shortest augmenting path for each
// request keeps up to date. Among equal optima, its choice depends on the order of the
// requests. The zero value is ready for Reset.
//
// It cannot know the greatest value beforehand, so it counts in floating point, not in ticks.
type Growing struct {
	requests []request
	offers   []offer
	nodes    []growingNode

	queue   heap[float64]
	reached []int32          // the nodes with a distance
	scanned []entry[float64] // requests, with their distances

	bound               float64 // the length of the shortest path so far
	endRequest, endNode int32   // its last request, and where that goes: to a node, or to none
}

type request struct {
	profit         float64
	first, end     int32 // of its offers
	node           int32 // or none
	previous, next int32 // at the same node, or none
}

type offer struct {
	value float64
	node  int32
}

type growingNode struct {
	price, distance float64
	spare           int32
	requests        int32 // the first of a list, or none
	via             int32 // the request by which the search came here
}

// Reset forgets the requests, and sets the nodes' capacities.
func (g *Growing) Reset(capacities []int32) {
	g.requests, g.offers, g.nodes = g.requests[:0], g.offers[:0], g.nodes[:0]
	for _, capacity := range capacities {
		g.nodes = append(g.nodes, growingNode{distance: math.Inf(1), spare: capacity, requests: none})
	}
}

// Node gives a request's node in the present optimum, or -1. An edge of value 0 is never used.
func (g *Growing) Node(request int) int { return int(g.requests[request].node) }

// Add adds a request, with its value at each of its nodes. It copies them.
func (g *Growing) Add(nodes []int32, values []float64) {
	added := request{first: int32(len(g.offers)), node: none}
	for i, node := range nodes {
		hasCapacity := g.nodes[node].spare > 0 || g.nodes[node].requests != none
		if values[i] > 0 && hasCapacity {
			g.offers = append(g.offers, offer{values[i], node})
			added.profit = max(added.profit, values[i]-g.nodes[node].price)
		}
	}
	added.end = int32(len(g.offers))
	g.requests = append(g.requests, added)
	if added.profit > 0 {
		g.findPath(int32(len(g.requests) - 1))
		g.augment()
		g.reprice()
	}
}

func (g *Growing) findPath(from int32) {
	g.bound, g.queue = math.Inf(1), g.queue[:0]
	g.scan(from, 0)
	for len(g.queue) > 0 && g.queue[0].key < g.bound {
		nearest := g.queue.pop()
		node := &g.nodes[nearest.item]
		if nearest.key > node.distance {
			continue
		}
		for i := node.requests; i != none && nearest.key < g.bound; i = g.requests[i].next {
			g.scan(i, nearest.key)
		}
	}
}

func (g *Growing) scan(i int32, distance float64) {
	r := g.requests[i]
	g.scanned = append(g.scanned, entry[float64]{distance, i})
	if distance+r.profit < g.bound {
		g.bound, g.endRequest, g.endNode = distance+r.profit, i, none
	}
	for _, o := range g.offers[r.first:r.end] {
		node := &g.nodes[o.node]
		// Rounding must not make a slack negative, or a node could be scanned twice.
		further := distance + max(0, r.profit-(o.value-node.price))
		if further >= g.bound || further >= node.distance {
			continue
		}
		if node.spare > 0 {
			g.bound, g.endRequest, g.endNode = further, i, o.node
			continue
		}
		if math.IsInf(node.distance, 1) {
			g.reached = append(g.reached, o.node)
		}
		node.distance, node.via = further, i
		g.queue.push(further, o.node)
	}
}

// augment moves each request of the path, from its end back to the new request.
func (g *Growing) augment() {
	i, to := g.endRequest, g.endNode
	for {
		from := g.requests[i].node
		g.leave(i)
		g.join(i, to)
		if from == none {
			return
		}
		i, to = g.nodes[from].via, from
	}
}

func (g *Growing) leave(i int32) {
	r := g.requests[i]
	if r.node == none {
		return
	}
	g.nodes[r.node].spare++
	if r.previous == none {
		g.nodes[r.node].requests = r.next
	} else {
		g.requests[r.previous].next = r.next
	}
	if r.next != none {
		g.requests[r.next].previous = r.previous
	}
}

func (g *Growing) join(i, node int32) {
	r := &g.requests[i]
	r.node = node
	if node == none {
		return
	}
	r.previous, r.next = none, g.nodes[node].requests
	if r.next != none {
		g.requests[r.next].previous = i
	}
	g.nodes[node].requests = i
	g.nodes[node].spare--
}

// reprice takes the slack out of the path, and clears the search's marks.
func (g *Growing) reprice() {
	for _, each := range g.scanned {
		r := &g.requests[each.item]
		r.profit = max(0, r.profit-(g.bound-each.key))
	}
	for _, i := range g.reached {
		node := &g.nodes[i]
		node.price += max(0, g.bound-node.distance)
		node.distance = math.Inf(1)
	}
	g.scanned, g.reached = g.scanned[:0], g.reached[:0]
}
