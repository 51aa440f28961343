package table

import (
	"reflect"
	"testing"
)

// Every array of a table must be in its encoding, and hold no pointer.
func TestEveryArrayIsEncoded(t *testing.T) {
	var arrays int
	var visit func(kind reflect.Type, inArray bool)
	visit = func(kind reflect.Type, inArray bool) {
		switch k := kind.Kind(); {
		case kind == reflect.TypeFor[[]Feed]():
			arrays++
		case k == reflect.Struct:
			for field := range kind.Fields() {
				if kind != reflect.TypeFor[Edges]() || field.Name != "ends" { // those lie in its starts
					visit(field.Type, inArray)
				}
			}
		case k == reflect.Slice && !inArray:
			arrays++
			visit(kind.Elem(), true)
		case k == reflect.Array:
			visit(kind.Elem(), inArray)
		case !inArray || k > reflect.Float64 || k == reflect.Int || k == reflect.Uint:
			t.Errorf("%v cannot be mapped from a file", kind)
		}
	}
	visit(reflect.TypeFor[Table](), false)
	if sections := len(new(Table).sections(new([]byte))); sections != arrays {
		t.Errorf("%d of %d arrays are encoded", sections, arrays)
	}
}
