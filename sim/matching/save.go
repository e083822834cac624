package matching

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// save writes the tables that load reads.
func save(in *Instance, out *online.Output) error {
	builtin.SaveEdges(out, in.graph, in.types.Names.List, in.names)
	builtin.SaveNodes(out, in.names, builtin.ColumnOf("weight", in.weight), builtin.ColumnOf("capacity", in.capacity))
	builtin.SaveTypes(out, "types", builtin.Types(in.types))
	return nil
}
