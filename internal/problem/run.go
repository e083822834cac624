package problem

import (
	"fmt"
	"reflect"

	"github.com/hindsight/hindsight/sim/online"
)

// These are the contract's.
type (
	Setting    = online.Setting
	Run        = online.Run
	Made       = online.Generated
	Conditions = online.Conditions[Instance]
)

// As checks that a policy implements a problem's interface P.
func As[P any](policy any) (P, error) {
	p, ok := policy.(P)
	if ok {
		return p, nil
	}
	want, hint := reflect.TypeFor[P](), ""
	if policy != nil && reflect.PointerTo(reflect.TypeOf(policy)).Implements(want) {
		hint = ", but a pointer to it does"
	}
	return p, fmt.Errorf("%T does not implement %v%s", policy, want, hint)
}
