package places

import (
	"slices"
	"strings"

	"perron/data/internal/spelling"
	"perron/data/internal/table"
)

// role is what a word after a town's name says of a place.
type role uint8

const (
	noRole role = iota
	station
	mainStation
	airport
)

var roles = map[role][]string{
	station:     strings.Fields("gare station stn bahnhof bhf bf central centrale centraal cs main"),
	mainStation: strings.Fields("hauptbahnhof hbf hb"),
	airport:     strings.Fields("airport aeroport luchthaven flughafen"),
}

// rolesIn returns the role of each word in the table's dictionary that has a role.
func rolesIn(t *table.Table) map[table.WordIndex]role {
	found := map[table.WordIndex]role{}
	for role, words := range roles {
		for _, text := range words {
			if w, ok := spelling.Find(&t.Words, text); ok {
				found[w] = role
			}
		}
	}
	return found
}

// rankInTown ranks a name that starts with the typed words, such as a town, by the words in the rest of the name.
func (q *query) rankInTown(place *table.Place, rest []table.WordIndex) Rank {
	switch {
	case slices.ContainsFunc(rest, func(w table.WordIndex) bool { return q.roles[w] == airport }):
		return Words
	case q.roles[rest[0]] == mainStation:
		return MainStation
	case place.Modes.Has(table.Train), !slices.ContainsFunc(rest, func(w table.WordIndex) bool { return q.roles[w] != station }):
		return Station
	}
	return Words
}
