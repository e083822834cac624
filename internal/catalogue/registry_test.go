package catalogue

import (
	"testing"

	"github.com/hindsight/hindsight/sim/online"
)

func TestAPolicyThatPanicsIsStillListed(t *testing.T) {
	params := ParamsOf(Policy{Name: "broken", New: func(p *online.Params) any {
		p.Float("limit", 1, online.Positive)
		panic("no")
	}})
	if len(params) != 1 || params[0].Name != "limit" {
		t.Errorf("it takes %v", params)
	}
}
