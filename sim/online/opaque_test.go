package online_test

import (
	"reflect"
	"testing"

	"github.com/hindsight/hindsight/sim/adwords"
	"github.com/hindsight/hindsight/sim/online"
)

// These types are defined on internal ones. A field that is exported there would reach users, and be promised for good.
func TestTypesOnInternalOnesShowNoField(t *testing.T) {
	for _, typ := range []reflect.Type{
		reflect.TypeFor[online.Input](), reflect.TypeFor[online.Output](), reflect.TypeFor[online.Params](),
		reflect.TypeFor[online.Table](), reflect.TypeFor[online.Remote](), reflect.TypeFor[adwords.Instance](),
	} {
		for _, field := range reflect.VisibleFields(typ) {
			if field.IsExported() {
				t.Errorf("%v shows the field %s", typ, field.Name)
			}
		}
	}
}
