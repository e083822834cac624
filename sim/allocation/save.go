package allocation

import (
	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// save writes the tables that load reads.
func save(in *Instance, out *online.Output) error {
	addOption := out.Table("options", append([]string{"type", "value"}, in.resources...)...)
	for typ, name := range in.types.Names.List {
		first, end := in.options.Options(typ)
		for option := first; option < end; option++ {
			addOption(append([]any{name, in.options.Value(option)}, in.amountCells(option)...)...)
		}
	}
	addTier := out.Table("resources", "resource", "capacity", "cost")
	for i, name := range in.resources {
		if len(in.tiers[i]) == 0 { // a resource needs a row, even if there is none of it
			addTier(name, 0, 0)
		}
		for _, tier := range in.tiers[i] {
			addTier(name, tier.Capacity, tier.Cost)
		}
	}
	builtin.SaveTypes(out, "types", builtin.Types(in.types))
	return nil
}

// amountCells gives what an option uses of each resource.
func (in *Instance) amountCells(option int32) []any {
	cells := make([]any, len(in.resources))
	for i := range cells {
		cells[i] = 0
	}
	used, amounts := in.options.Entries(option)
	for k, i := range used {
		cells[i] = amounts[k]
	}
	return cells
}
