package journey

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/engine/option"
)

// fullQuery returns a query in which every option has a value.
func fullQuery() Query {
	place := func(name string, stop data.StopIndex) data.End {
		return data.End{Name: name, Ref: "id:" + name, Stops: []data.StopIndex{stop}}
	}
	return Query{
		Without: data.Modes(0).With(data.Bus).With(data.Metro), Horizon: 90 * time.Minute, Access: Access{Metres: 250, Given: true},
		Walking: data.Walking{Radius: 123.5, Speed: 4.25, Change: 90 * time.Second},
		Needs: Needs{
			Via: Via{Place: place("Mill", 1), Change: true, Stay: 61 * time.Minute}, Avoid: []data.End{place("Church", 2), place("Church", 3)},
			WithoutLines: []string{"71@STIB", "6"}, WithoutOperators: []string{"TEC"}, MostRides: 1, StepFree: true, Bike: true,
		},
	}
}

func TestAQueryCanBeCopiedThroughItsOptions(t *testing.T) {
	var got Query
	want := fullQuery()
	for i, o := range got.Options() {
		o.Put(want.Options()[i].Items())
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// The memo tells queries apart by their options, so a field that no option declares would give stale answers.
func TestEveryFieldOfAQueryBelongsToAnOption(t *testing.T) {
	question := []string{"From", "To", "At", "ArriveBy", "Live"}
	var q Query
	var visit func(path string, field reflect.Value)
	visit = func(path string, field reflect.Value) {
		switch {
		case slices.Contains(question, path), path == "Access.Metres": // the metres count only once they are Given
			return
		case field.Type() == reflect.TypeFor[data.End]():
			field.Set(reflect.ValueOf(data.End{Stops: []data.StopIndex{1}}))
		case field.Kind() == reflect.Struct:
			for member, value := range field.Fields() {
				visit(strings.TrimPrefix(path+"."+member.Name, "."), value)
			}
			return
		case field.Kind() == reflect.Slice:
			field.Set(reflect.MakeSlice(field.Type(), 1, 1))
		case field.Kind() == reflect.Bool:
			field.SetBool(true)
		default:
			field.Set(reflect.ValueOf(1).Convert(field.Type()))
		}
		if slices.EqualFunc(q.Options(), new(Query).Options(), option.Option.Equal) {
			t.Errorf("no option declares Query.%s", path)
		}
		field.SetZero()
	}
	visit("", reflect.ValueOf(&q).Elem())
}

func TestTheSettingsStepOnlyToValuesWithinBounds(t *testing.T) {
	for i, o := range new(Query).Options() {
		if o.Title == "" {
			continue
		}
		for _, direction := range []int{1, -1} {
			q := fullQuery()
			shown := map[string]bool{q.Options()[i].Value.(option.Stepper).Words(): true}
			for range 20 {
				value := q.Options()[i].Value.(option.Stepper)
				value.Step(direction)
				if shown[value.Words()] = true; q.Check() != nil {
					t.Errorf("%s steps to %s: %v", o.Name, value.Words(), q.Check())
				}
			}
			if len(shown) < 2 {
				t.Errorf("%s does not step in direction %d", o.Name, direction)
			}
		}
	}
}

func TestDroppingAConditionLeavesTheOthers(t *testing.T) {
	q := fullQuery()
	all := q.Conditions()
	for _, c := range all {
		want := slices.DeleteFunc(slices.Clone(all), func(other Condition) bool { return other == c || c.Kind == ByVia && other.Kind == WithStay })
		if got := q.Dropping(c).Conditions(); len(got) != len(want) || c.Namesake == 0 && !slices.Equal(got, want) {
			t.Errorf("without %v: got %v, want %v", c, got, want)
		}
	}
	if !reflect.DeepEqual(q, fullQuery()) {
		t.Error("dropping has changed the query that it was called on")
	}
}
