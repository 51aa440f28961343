package gazetteer

import (
	"cmp"
	"slices"
	"strings"

	"perron/data/internal/streetmap/osm"
)

type kindIndex int32

// kind is a sort of entry.
type kind struct {
	word string
	// tags has the tags that give an object this kind: for each key, its values with spaces between them.
	tags map[string]string
	// radius is, for a settlement, how many metres from its centre people use its name.
	radius float64
}

func settlement(word, values string, radius float64) kind {
	return kind{word, map[string]string{"place": values}, radius}
}

func sight(word, key, values string) kind {
	return kind{word: word, tags: map[string]string{key: values}}
}

// The words for what is no settlement and no sight.
const (
	streetWord  = "street"
	addressWord = "address"
)

// kinds are in the order in which entries of the same name are offered.
var kinds = []kind{
	settlement("city", "city", 10_000),
	settlement("town", "town", 4000),
	settlement("village", "village", 2000),
	settlement("district", "suburb borough quarter", 1500),
	sight("airport", "aeroway", "aerodrome"),
	{word: streetWord},
	sight("square", "place", "square"),
	sight("hospital", "amenity", "hospital clinic"),
	sight("university", "amenity", "university college"),
	sight("museum", "tourism", "museum gallery"),
	sight("zoo", "tourism", "zoo aquarium"),
	sight("stadium", "leisure", "stadium"),
	sight("park", "leisure", "park garden nature_reserve"),
	sight("theatre", "amenity", "theatre arts_centre"),
	sight("cinema", "amenity", "cinema"),
	sight("town hall", "amenity", "townhall"),
	sight("court", "amenity", "courthouse"),
	sight("library", "amenity", "library"),
	sight("school", "amenity", "school kindergarten"),
	sight("place of worship", "amenity", "place_of_worship"),
	{word: "sight", tags: map[string]string{"tourism": "attraction theme_park", "historic": "castle monument"}},
	sight("hall", "amenity", "conference_centre exhibition_centre events_venue community_centre"),
	{word: "shops", tags: map[string]string{"shop": "mall", "amenity": "marketplace"}},
	sight("sports centre", "leisure", "sports_centre"),
	sight("hotel", "tourism", "hotel hostel"),
	sight("police", "amenity", "police"),
	sight("cemetery", "landuse", "cemetery"),
	settlement("hamlet", "hamlet neighbourhood", 500),
}

func kindCalled(word string) kindIndex {
	return kindIndex(slices.IndexFunc(kinds, func(k kind) bool { return k.word == word }))
}

var street, city, town, village = kindCalled(streetWord), kindCalled("city"), kindCalled("town"), kindCalled("village")

var kindsByTag = func() map[osm.Tag]kindIndex {
	all := map[osm.Tag]kindIndex{}
	for i, k := range kinds {
		for key, values := range k.tags {
			for value := range strings.FieldsSeq(values) {
				all[osm.Tag{Key: key, Value: value}] = kindIndex(i)
			}
		}
	}
	return all
}()

// kindOf returns the kind of a settlement or a sight. It reports false for any other object.
func kindOf(tags osm.Tags) (first kindIndex, found bool) {
	if tags.Get("name") == "" {
		return 0, false
	}
	for _, tag := range tags {
		if k, ok := kindsByTag[tag]; ok && (!found || k < first) {
			first, found = k, true
		}
	}
	return first, found
}

// Keys are the keys of the tags that the gazetteer reads, besides names.
var Keys = []string{
	"place", "aeroway", "amenity", "tourism", "leisure", "historic", "shop", "landuse", "boundary", "admin_level",
	"addr:housenumber", "addr:street", "addr:place", "addr:city",
}

// Needs says how much of an object the gazetteer needs. It does not cover streets, which are kept for walking anyway.
func Needs(tags osm.Tags) osm.Need {
	_, isKnown := kindOf(tags)
	switch {
	case isKnown, isMunicipality(tags):
		return osm.Whole
	case streetOfAddress(tags) != "":
		return osm.Position
	}
	return osm.Nothing
}

func isMunicipality(tags osm.Tags) bool {
	return tags.Get("admin_level") == "8" && tags.Get("boundary") == "administrative" && tags.Get("name") != ""
}

// streetOfAddress returns the street in an object's address, or "" if the object has no address.
func streetOfAddress(tags osm.Tags) string {
	if tags.Get("addr:housenumber") == "" {
		return ""
	}
	return cmp.Or(tags.Get("addr:street"), tags.Get("addr:place"))
}
