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
	bearers   mapped.Lists[names.Index, entryIndex] // those that have it as their own, or as a town
	weights   mapped.Array[table.WordIndex, int32]  // how many bearers it leads to
	shortest  mapped.Array[names.Index, uint8]      // the fewest words that a variant has
}

// Parts returns its arrays.
func (g *Gazetteer) Parts() mapped.Parts {
	return mapped.Parts{g.names.Parts(), &g.entries, &g.houses, &g.words, &g.letters, &g.spelt, &g.namesWith, &g.bearers, &g.weights, &g.shortest}
}

// Addresses returns how many there are.
func (g *Gazetteer) Addresses() int { return g.houses.Items.Len() }

// entry is a street within one municipality, a town, or a well-known place.
type entry struct {
	point plane.Point
	name  names.Index
	kind  kindIndex
	towns towns
}

// towns are those by which people may say where something is. Any may be names.None.
type towns [5]names.Index

// The places in towns. Those from nearbyTown on are not its own.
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
