package assignment_test

import (
	"testing"

	"github.com/hindsight/hindsight/sim/assignment"
	"github.com/hindsight/hindsight/sim/online/onlinetest"
)

func TestTheContract(t *testing.T) {
	const family = `instance.family={name="complete", n=8, nodes=3, max_bid=4, usage_spread=2}`
	for _, settings := range [][]string{
		{family, "instance.stock=6", "arrivals.process=iid", "arrivals.count=30"},
		{family, "instance.stock=6", "arrivals.process=iid", "arrivals.count=30", "instance.fractional=true"},
		{`arrivals={process="adversarial", adversary="large-bid"}`},
		{`arrivals={process="adversarial", adversary="random-groups", n=1, base=3}`},
	} {
		onlinetest.Check(t, assignment.Definition, nil, settings...)
	}
}
