package point

import (
	"github.com/hindsight/hindsight/internal/input/config"
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/sim/online"
)

// Picture gives what the report draws of one replication's instance, and the names of its types.
// It reads no log and makes no policy. Where an adversary played, generated holds what it made up.
func (l *Loader) Picture(scenario *config.Node, replication int, generated []online.Generated) (picture online.Picture, types []string, err error) {
	top := config.Read(scenario, "")
	pt := &Point{Problem: l.Entry.Problem}
	pt.Settings, err = readSettings(top)
	if err != nil {
		return picture, nil, err
	}
	err = fault.Guard(func() (err error) {
		var instance any
		err = l.Env.UntilNoRowIsBad(func() (err error) {
			instance, types, err = l.instanceOf(pt, top, replication, generated)
			return err
		})
		if err == nil {
			picture = pt.Problem.Picture(instance)
		}
		return err
	})
	return picture, types, err
}

func (l *Loader) instanceOf(pt *Point, top *config.Section, replication int, generated []online.Generated) (any, []string, error) {
	plan, err := l.readArrivals(pt, top)
	if err != nil {
		return nil, nil, err
	}
	if plan.adversary != nil {
		if err := l.loadInputs(pt, top); err != nil {
			return nil, nil, err
		}
		game, err := pt.fixGame(generated)
		return game.instance, game.typeNames, err
	}
	loaded, err := l.loadInstance(top.Node("instance"), pt.Seed)
	if err != nil {
		return nil, nil, err
	}
	instance := loaded.first
	if loaded.source.Redraw && replication != 0 {
		pt.source = loaded.source
		instance, err = pt.redraw(replication)
	}
	return instance, loaded.types.Names.List, err
}
