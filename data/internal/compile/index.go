package compile

import (
	"bytes"
	"cmp"
	"hash/fnv"
	"slices"

	"perron/data/internal/mapped"
	"perron/data/internal/table"
)

// index sorts what is looked up by binary search, and lists each station's stops.
func index(t *table.Table) {
	t.Platforms = table.Group(len(t.Stations), func(add func(table.StationIndex, table.StopIndex)) {
		for i, s := range t.Stops {
			if s.Station != table.None {
				add(s.Station, table.StopIndex(i))
			}
		}
	})
	type coded struct {
		code string
		node table.Node
	}
	var codes []coded
	for n := -table.Node(len(t.Stations)); n < table.Node(len(t.Stops)); n++ {
		if t.Identity(n).ID != 0 && !sharesItsStationsID(t, n) {
			t.ByID = append(t.ByID, n)
		}
		if t.Identity(n).Code != 0 {
			codes = append(codes, coded{t.CodeOf(n), n})
		}
	}
	slices.SortFunc(codes, func(a, b coded) int { return cmp.Or(cmp.Compare(a.code, b.code), cmp.Compare(a.node, b.node)) })
	for _, c := range codes {
		t.ByCode = append(t.ByCode, c.node)
	}
	slices.SortFunc(t.ByID, func(a, b table.Node) int {
		x, y := t.Identity(a), t.Identity(b)
		return cmp.Or(bytes.Compare(t.Texts.Of(x.ID), t.Texts.Of(y.ID)), cmp.Compare(x.Feed, y.Feed))
	})
}

// sharesItsStationsID reports whether n is the stop that was made for calls that name a station.
func sharesItsStationsID(t *table.Table, n table.Node) bool {
	if _, isStation := n.Station(); isStation {
		return false
	}
	stop := &t.Stops[n]
	return stop.Station != table.None && stop.ID == t.Stations[stop.Station].ID
}

// hashStops returns a hash that is the same for two tables in which each index means the same stop. It is never 0.
func hashStops(t *table.Table) uint64 {
	hash := fnv.New64a()
	hash.Write(mapped.Bytes(t.Points()))
	for i := range t.Stops {
		hash.Write(t.Texts.Of(t.Stops[i].ID))
		hash.Write([]byte{0, byte(t.Stops[i].Feed)})
	}
	return hash.Sum64() | 1
}
