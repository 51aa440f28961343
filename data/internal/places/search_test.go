package places_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"perron/data/internal/compile"
	"perron/data/internal/demo"
	"perron/data/internal/gtfs"
	"perron/data/internal/places"
)

// spellings returns ways to type a name: whole, in part, run together, and with a letter left out.
func spellings(name string) []string {
	texts := append(strings.Fields(name), strings.ReplaceAll(name, " ", ""), name+" 2")
	letters := []rune(name)
	for i := range letters {
		before, after := string(letters[:i]), string(letters[i+1:])
		texts = append(texts, string(letters[:i+1]), after, before+after)
	}
	return texts
}

func TestBestReturnsTheBestRankedMatchesOfSearch(t *testing.T) {
	const n = 5
	timetable, err := compile.Feeds(t.Context(), gtfs.Sources{demo.Source()}, func(float64, string) {})
	if err != nil {
		t.Fatal(err)
	}
	for _, place := range timetable.Places {
		for _, text := range spellings(timetable.Text(place.Name)) {
			all := places.Search(timetable, text, n)
			want := slices.DeleteFunc(slices.Clone(all), func(m places.Match) bool { return m.Rank != all[0].Rank })
			if got := places.Best(timetable, text, n); !reflect.DeepEqual(got, want) {
				t.Errorf("%q: got %v, want %v", text, got, want)
			}
		}
	}
}
