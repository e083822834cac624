package packing

// A part is some types, and the scarce resources that only they use.
type part struct{ types, resources []int32 }

// parts splits an instance. Only a scarce resource ties customers together: one of which they
// could use more than is free.
type parts struct {
	// By resource.
	demand  []float64 // the most that the customers could use
	largest []float64 // the largest amount among the options of the type in hand
	target  []float64 // how much is worth buying at its price
	parent  []int32   // in a union-find forest
	// Each root's types and resources, as linked lists that end in -1.
	firstType, nextType, firstResource, nextResource []int32

	alone   []int32 // the types that use nothing scarce
	current part
}

func newParts(types, resources int) parts {
	return parts{
		demand: make([]float64, resources), largest: make([]float64, resources), target: make([]float64, resources),
		parent: make([]int32, resources), firstType: make([]int32, resources), nextType: make([]int32, types),
		firstResource: make([]int32, resources), nextResource: make([]int32, resources),
	}
}

func (s *Solver) scarce(resource int32) bool { return s.demand[resource] > s.free[resource] }

func (p *parts) root(i int32) int32 {
	for p.parent[i] != i {
		p.parent[i] = p.parent[p.parent[i]]
		i = p.parent[i]
	}
	return i
}

// split finds the parts, and adopts the LP's prices for the scarce resources.
func (s *Solver) split(prices []float64) {
	s.measureDemand()
	for i := range int32(len(s.parent)) {
		s.parent[i], s.firstType[i], s.firstResource[i] = i, -1, -1
		s.prices[i], s.target[i] = 0, 0
		if s.scarce(i) {
			s.prices[i] = prices[i]
			if s.Clip { // an unpaid bid costs only itself
				s.prices[i] = min(prices[i], 1)
			}
			s.target[i] = min(s.demand[i], s.cheaperThan(i, prices[i]))
		}
	}
	// Until the forest is whole, nextType holds one of the type's scarce resources.
	for _, typ := range s.present {
		s.nextType[typ] = s.join(typ)
	}
	s.alone = s.alone[:0]
	for _, typ := range s.present {
		if s.nextType[typ] < 0 {
			s.alone = append(s.alone, typ)
			continue
		}
		root := s.root(s.nextType[typ])
		s.nextType[typ], s.firstType[root] = s.firstType[root], typ
	}
	for i := range int32(len(s.parent)) {
		root := s.root(i)
		s.nextResource[i], s.firstResource[root] = s.firstResource[root], i
	}
}

func (s *Solver) measureDemand() {
	clear(s.demand)
	for _, typ := range s.present {
		rows, amounts := s.tight.GroupEntries(int(typ))
		for k, i := range rows {
			if amounts[k] > s.largest[i] {
				s.demand[i] += s.counts[typ] * (amounts[k] - s.largest[i])
				s.largest[i] = amounts[k]
			}
		}
		for _, i := range rows {
			s.largest[i] = 0
		}
	}
}

// cheaperThan is how much of a resource costs less than a price.
func (s *Solver) cheaperThan(resource int32, price float64) (amount float64) {
	for _, t := range s.Tiers[resource] {
		if t.Cost < price {
			amount += t.Capacity
		}
	}
	return amount
}

// join unites a type's scarce resources, and gives their root, or -1 if it has none.
func (s *Solver) join(typ int32) int32 {
	root := int32(-1)
	rows, _ := s.tight.GroupEntries(int(typ))
	for _, i := range rows {
		switch {
		case s.parent[i] == root || !s.scarce(i):
		case root < 0:
			root = s.root(i)
		default:
			s.parent[s.root(i)] = root
		}
	}
	return root
}

// eachPart yields the parts. Each is valid until the next.
func (s *Solver) eachPart(yield func(part) bool) {
	for k := range s.alone {
		if !yield(part{types: s.alone[k : k+1]}) {
			return
		}
	}
	p := &s.current
	for root, first := range s.firstType {
		if first < 0 {
			continue
		}
		p.types, p.resources = p.types[:0], p.resources[:0]
		for typ := first; typ >= 0; typ = s.nextType[typ] {
			p.types = append(p.types, typ)
		}
		for i := s.firstResource[root]; i >= 0; i = s.nextResource[i] {
			p.resources = append(p.resources, i)
		}
		if !yield(*p) {
			return
		}
	}
}
