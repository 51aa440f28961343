package starred

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine/journey"
)

func demo(t *testing.T) (*data.Timetable, journey.Query) {
	t.Helper()
	timetable, err := data.Load(t.Context(), data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return timetable, journey.Query{From: timetable.Place(0).End, To: timetable.Place(1).End}
}

func TestAStarKeepsEveryCondition(t *testing.T) {
	timetable, want := demo(t)
	want.Without = want.Without.With(data.Tram)
	want.Needs = journey.Needs{
		Via: journey.Via{Place: timetable.Place(2).End, Change: true, Stay: 90 * time.Second}, Avoid: []data.End{timetable.Place(3).End},
		WithoutLines: []string{"71"}, WithoutOperators: timetable.Feeds()[0].Agencies[:1], MostRides: 1, StepFree: true, Bike: true,
	}
	star := Of(timetable, want)
	if got, err := Query(timetable, star); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v (%v), want %+v", got, err, want)
	}
	if len(star.Options) > 0 {
		t.Errorf("conditions that have a field of their own are kept as options: %v", star.Options)
	}
}

func TestAConditionWithNoFieldIsKeptAsAnOption(t *testing.T) {
	timetable, q := demo(t)
	star := Of(timetable, q)
	star.Options = []store.Option{{Name: "max-changes", Value: "2"}, {Name: "avoid", Value: timetable.Place(2).Ref}}
	if got, err := Query(timetable, star); err != nil || got.Needs.MostRides != 3 || len(got.Needs.Avoid) != 1 {
		t.Errorf("got %+v (%v)", got.Needs, err)
	}
	put(&star, store.Option{Name: "by-balloon", Value: "true"})
	if _, err := Query(timetable, star); err == nil || !strings.Contains(err.Error(), `"by-balloon"`) {
		t.Errorf("got %v for a condition that no option declares", err)
	}
}
