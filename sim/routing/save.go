package routing

import (
	"fmt"

	"github.com/hindsight/hindsight/sim/internal/builtin"
	"github.com/hindsight/hindsight/sim/online"
)

// save writes the table and keys that load reads. The penalties are scaled already.
func save(in *Instance, out *online.Output) error {
	if _, flat := in.space.(plane); !flat { // families make no other space
		return fmt.Errorf("its requests lie %s, and only x and y can be written exactly", in.shape)
	}
	builtin.SaveTypes(out, "requests", builtin.Types(in.types),
		builtin.Column{Name: "x", Cell: func(typ int) any { return in.places[typ].x }},
		builtin.Column{Name: "y", Cell: func(typ int) any { return in.places[typ].y }},
		builtin.ColumnOf("penalty", in.penalty),
		builtin.ColumnOf("prize", in.prize),
	)
	out.Key("origin", []float64{in.origin.x, in.origin.y})
	out.Key("speed", in.speed)
	out.Key("servers", in.servers)
	out.Key("quota", in.quota)
	out.Key("real_time", in.realTime)
	return nil
}
