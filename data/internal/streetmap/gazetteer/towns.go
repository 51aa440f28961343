package gazetteer

import (
	"cmp"

	"perron/data/internal/streetmap/names"
	"perron/geo"
)

// settlements are the settlements of one kind.
type settlements struct {
	kind   kindIndex
	names  []names.Index
	points []geo.Point
	tree   *geo.Tree[int32]
}

// placeInTowns fills in the towns of the drafts, which have only what their addresses and the borders say.
func placeInTowns(drafts []draft, keyOf func(names.Index) keyIndex) {
	byKind := make([]settlements, len(kinds))
	// An address gives its town in one language, and the town's own node in all.
	called := map[keyIndex]names.Index{}
	for _, d := range drafts {
		if kinds[d.kind].radius == 0 {
			continue
		}
		s := &byKind[d.kind]
		s.kind, s.names, s.points = d.kind, append(s.names, d.name), append(s.points, d.point.Geo())
		key := keyOf(d.name)
		called[key] = cmp.Or(called[key], d.name)
	}
	var all []settlements
	for _, s := range byKind {
		if len(s.points) > 0 {
			s.tree = geo.NewTree[int32](s.points)
			all = append(all, s)
		}
	}
	for i := range drafts {
		d := &drafts[i]
		if given := d.towns[shownTown]; given != names.None {
			d.towns[shownTown] = cmp.Or(called[keyOf(given)], given)
		}
		d.placeAmong(all)
	}
}

// placeAmong finds the settlements within whose radius a draft lies. Of two such settlements, the draft belongs to the
// settlement that it lies deeper in.
func (d *draft) placeAmong(all []settlements) {
	var home names.Index
	homeDepth, localDepth := 0.0, 0.0
	d.settlementKind = kindIndex(len(kinds))
	for _, s := range all {
		i, _ := s.tree.Nearest(d.point.Geo())
		name, depth := s.names[i], 1-geo.Distance(s.points[i], d.point.Geo())/kinds[s.kind].radius
		if depth <= 0 || kinds[d.kind].radius > 0 && s.kind >= d.kind {
			continue
		}
		switch {
		case s.kind == city:
			d.towns[nearbyCity] = name
		case s.kind == town:
			d.towns[nearbyTown] = name
		case depth > localDepth:
			d.towns[locality], localDepth = name, depth
		}
		if depth > homeDepth && (s.kind <= village || home == names.None) {
			home, homeDepth, d.settlementKind = name, depth, s.kind
		}
	}
	if d.kind <= village { // a city, a town or a village lies in no other settlement
		home = names.None
	}
	d.towns[shownTown] = cmp.Or(d.towns[shownTown], d.towns[municipality], home)
}
