package auction

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// Save writes the tables and keys that Load reads.
func (in *Instance) Save(out *online.Output) error {
	var usage, stock builtin.Column
	if !in.Short { // the problem is assignment
		usage, stock = builtin.ColumnOf("usage", in.Usages.Shown), builtin.ColumnOf("stock", in.Stocks.Shown)
		out.Key("fractional", in.Fractional)
	}
	if in.decimals >= 0 {
		out.Key("decimals", in.decimals)
	}
	builtin.SaveEdges(out, in.Graph, in.TypeNames(), in.Nodes, builtin.ColumnOf("bid", in.Bids.Shown), usage)
	builtin.SaveNodes(out, in.Nodes, builtin.ColumnOf("budget", in.Budgets.Shown))
	builtin.SaveTypes(out, "types", builtin.Types(in.types), stock)
	return nil
}
