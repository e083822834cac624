package child

import "github.com/hindsight/hindsight/internal/system/fault"

// A Picker puts a request to one of the parent's policies as a list of options, which is many times quicker than JSON.
// It is a Session under another name.
type Picker Session

// Picking marks a problem's external policy that asks through a Picker. Such a problem has an environment for learners.
type Picking interface{ UsesPicker() }

// Picker gives nil unless the parent runs the policy.
func (s *Session) Picker() *Picker {
	if s.program.parent == nil {
		return nil
	}
	return (*Picker)(s)
}

// Knows reports whether the parent has been told of a type.
func (p *Picker) Knows(typ int) bool {
	defined := *p.child.lane.defined
	return typ < len(defined) && defined[typ]
}

// A typeSet says for each type whether it is in.
type typeSet []bool

func (s *typeSet) add(typ int) {
	for len(*s) <= typ {
		*s = append(*s, false)
	}
	(*s)[typ] = true
}

// Define tells the parent what never changes about a type. Call it when the first such request comes.
func (p *Picker) Define(typ int, definition any) {
	lane := p.child.lane
	lane.defined.add(typ)
	abortOn(lane.Tell(map[string]any{"event": "type", "type": typ, "definition": definition}))
}

// Option adds an option to the request in hand. Each must have the same number of columns.
func (p *Picker) Option(id int, columns ...float64) {
	r := &p.child.lane.group.round
	r.options = append(r.options, int32(id))
	r.columns = append(r.columns, columns...)
}

// OptionsWithSpare adds those of the nodes that have spare capacity, with no columns. It has no branch to mispredict.
func (p *Picker) OptionsWithSpare(nodes, spare []int32) {
	r := &p.child.lane.group.round
	n := len(r.options)
	options := append(r.options, nodes...)
	for _, node := range nodes {
		options[n] = node
		n += int(uint32(-spare[node]) >> 31)
	}
	r.options = options[:n]
}

// State adds a number to the request in hand. Each request must have the same number of them.
func (p *Picker) State(v float64) {
	r := &p.child.lane.group.round
	r.states = append(r.states, v)
}

// Pick ends the request, and gives the policy's answer: an id, or -1 for none. If the parent fails, it ends the run.
func (p *Picker) Pick(time float64, typ int) int {
	lane := p.child.lane
	r := &lane.group.round
	r.pickers = append(r.pickers, lane)
	r.lanes = append(r.lanes, lane.number)
	r.types = append(r.types, int32(typ))
	r.times = append(r.times, time)
	r.ends = append(r.ends, int32(len(r.options)))
	abortOn(lane.wait())
	p.answers = p.answers*0x100000001b3 + uint64(lane.picked+2)
	return lane.picked
}

func abortOn(err error) {
	if err != nil {
		panic(fault.Abort{Err: err})
	}
}
