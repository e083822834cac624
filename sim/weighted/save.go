package weighted

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// save writes the tables and keys that load reads.
func save(in *Instance, out *online.Output) error {
	builtin.SaveEdges(out, in.graph, in.types.Names.List, in.names, builtin.ColumnOf("value", in.values))
	builtin.SaveNodes(out, in.names, builtin.ColumnOf("capacity", in.capacity))
	builtin.SaveTypes(out, "types", builtin.Types(in.types))
	out.Key("disposal", in.disposal)
	return nil
}
