package input

import (
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/system/memory"
)

// A Footprint is the bytes that a problem needs for each part of a generated instance. Each figure is
// the growth of the peak resident memory of `simulate run` with the problem's simplest policy, over
// some millions of the thing counted.
type Footprint struct {
	Edge, WorkerEdge float64 // for each edge or option: once, and in each worker
	Word             float64 // for each 64 nodes among which a type has a neighbour
	Amount           float64 // for each resource that an option uses
}

// A name is a type, a node or a resource, with its columns.
const bytesPerName, workerBytesPerName = 105, 25

func (f Footprint) need(size Size, family *config.Section) memory.Need {
	names, words := size.Types+size.Nodes, min(size.Edges, size.Types*size.Nodes/64)
	return memory.Need{
		Shared:    names*bytesPerName + size.Edges*f.Edge + words*f.Word + size.Amounts*f.Amount,
		PerWorker: names*workerBytesPerName + size.Edges*f.WorkerEdge,
		Blame:     func(err error) error { return family.Errorf(size.Key, "%w", err) },
	}
}

// ReserveFamily sets InstanceNeed from the keys of [instance.family]. Call it before ReadFamily,
// which may allocate for each name. It refuses only if the names alone cannot fit, so that
// otherwise a wrong key is reported first. The engine checks the whole need before it draws.
func (e *Env) ReserveFamily(instance *config.Section, families []Entry, f Footprint) error {
	family := instance.Fresh().Shorthand("family")
	size := FamilySize(family, families)
	e.InstanceNeed = f.need(size, family)
	if memory.Available().Check(f.need(Size{Types: size.Types, Nodes: size.Nodes}, family)) != nil {
		return memory.Available().Check(e.InstanceNeed)
	}
	return nil
}
