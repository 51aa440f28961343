// Package gazetteer has the streets, addresses, towns and well-known places of a map, and finds them by name.
package gazetteer

import (
	"perron/data/internal/mapped"
	"perron/data/internal/spelling"
	"perron/data/internal/streetmap/names"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

type entryIndex int32

// Gazetteer is the index of a map's names.
type Gazetteer struct {
	entries mapped.Array[entryIndex, entry] // the best known first
	houses  mapped.Lists[entryIndex, house] // by number
	names   names.Table

	words   mapped.Lists[table.WordIndex, byte]
	letters mapped.Array[table.WordIndex, spelling.Letters]
	spelt   mapped.Lists[names.VariantIndex, table.WordIndex]

	namesWith mapped.Lists[table.WordIndex, names.Index]
	bearers   mapped.Lists[names.Index, entryIndex] // the entries that have the name as their own, or as a town's
	weights   mapped.Array[table.WordIndex, int32]  // how many bearers the word leads to
	shortest  mapped.Array[names.Index, uint8]      // the fewest words that a variant has
}

// Parts returns the gazetteer's arrays, for the map's file.
func (g *Gazetteer) Parts() mapped.Parts {
	return mapped.Parts{g.names.Parts(), &g.entries, &g.houses, &g.words, &g.letters, &g.spelt, &g.namesWith, &g.bearers, &g.weights, &g.shortest}
}

// Addresses returns the number of addresses.
func (g *Gazetteer) Addresses() int { return g.houses.Items.Len() }

// entry is a street within one municipality, a town, or a well-known place.
type entry struct {
	point plane.Point
	name  names.Index
	kind  kindIndex
	towns towns
}

// towns are the names by which people may say where an entry is. Any of the names may be names.None.
type towns [5]names.Index

// The indices into towns. An entry only lies near its nearbyTown and its nearbyCity, and need not belong to them.
const (
	shownTown = iota
	municipality
	locality
	nearbyTown
	nearbyCity
)

type house struct {
	number number
	point  plane.Point
}
