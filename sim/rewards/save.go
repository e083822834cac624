package rewards

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// save writes the tables and keys that load reads.
func save(in *Instance, out *online.Output) error {
	builtin.SaveEdges(out, in.edges.Graph, in.types.Names.List, in.names, builtin.ColumnOf("probability", in.edges.Probability))
	builtin.SaveNodes(out, in.names)
	builtin.SaveTypes(out, "types", builtin.Types(in.types))
	if in.stochastic {
		out.Key("benchmark", "s-opt")
	}
	if in.budgets {
		out.Key("outcomes", "budgets")
	}
	return nil
}
