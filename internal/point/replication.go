package point

import (
	"github.com/hindsight/hindsight/internal/system/fault"
	"github.com/hindsight/hindsight/sim/online"
)

// Redrawn reports whether each replication has an instance of its own.
func (pt *Point) Redrawn() bool { return pt.source.Redraw }

// Replication gives the instance and the requests that a replication's policies meet. No adversary may be playing.
func (pt *Point) Replication(replication int) (instance any, requests online.Sequence, err error) {
	instance = pt.Instance
	if pt.source.Redraw {
		instance, err = pt.redraw(replication)
	}
	if err != nil {
		return nil, requests, err
	}
	requests, err = newDrawer(pt).draw(instance, replication)
	return instance, requests, err
}

// redraw makes a replication's own instance. Runs, replays and pictures must all get the same one.
func (pt *Point) redraw(replication int) (instance any, err error) {
	err = fault.Guard(func() (err error) {
		instance, err = pt.source.Draw(pt.stream(replication, "instance"))
		return err
	})
	return instance, err
}
