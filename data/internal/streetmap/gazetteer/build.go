package gazetteer

import (
	"cmp"
	"slices"
	"sort"

	"perron/data/internal/mapped"
	"perron/data/internal/streetmap/names"
	"perron/data/internal/streetmap/osm"
	"perron/data/internal/streetmap/plane"
	"perron/data/internal/table"
)

// draft is an entry that is being built, with the facts that are not stored in the entry itself.
type draft struct {
	entry
	houses   []house
	mentions int
	// settlementKind is the kind of the settlement in which the entry lies.
	settlementKind kindIndex
}

// keyIndex is the same for names that fold to the same words.
type keyIndex int32

// Build returns the gazetteer of an extract.
func Build(e *osm.Extract) *Gazetteer {
	s := surveyOf(e)
	g := &Gazetteer{names: s.names.Table()}
	keys := g.indexWords()
	keyOf := func(name names.Index) keyIndex { return keys[g.names.Firsts.At(name)] }
	var drafts []draft
	byKey := table.GroupBy(len(keys), s.mentions, func(m mention) keyIndex { return keyOf(m.name) })
	for key := range keyIndex(len(keys)) {
		for _, together := range gather(byKey.Of(key)) {
			drafts = append(drafts, g.draftOf(together))
		}
	}
	placeInTowns(drafts, keyOf)
	slices.SortStableFunc(drafts, func(a, b draft) int {
		return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.settlementKind, b.settlementKind), cmp.Compare(b.mentions, a.mentions))
	})
	var houses table.Lists[entryIndex, house]
	entries := make([]entry, len(drafts))
	for i, d := range drafts {
		entries[i] = d.entry
		houses.Add(d.houses...)
	}
	g.entries, g.houses = mapped.Of[entryIndex](entries), table.Lazy(houses)
	g.indexEntries()
	return g
}

// gather divides the mentions of one name into groups, one for each thing that bears the name. The mentions of one
// thing have the same kind and municipality, and lie together.
func gather(mentions []mention) (things [][]mention) {
	bySort := func(a, b mention) int { return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.within, b.within)) }
	slices.SortFunc(mentions, func(a, b mention) int { return cmp.Or(bySort(a, b), cmp.Compare(cellOf(a), cellOf(b))) })
	for len(mentions) > 0 {
		n := sort.Search(len(mentions), func(i int) bool { return bySort(mentions[0], mentions[i]) != 0 })
		things, mentions = append(things, clusters(mentions[:n])...), mentions[n:]
	}
	return things
}

func cellOf(m mention) plane.Cell { return neighbourhoods.Cell(m.point) }

// clusters returns the groups of mentions whose cells touch. The mentions must be sorted by cell.
func clusters(mentions []mention) [][]mention {
	type cellIndex int32
	cells, inCell := table.Cut[cellIndex](mentions, cellOf, func(m mention) mention { return m })
	touching := table.NewUnion[cellIndex](len(cells))
	for i, cell := range cells {
		row, column := cell.Place()
		for _, next := range [...]plane.Cell{cell + 1, plane.CellAt(row+1, column-1), plane.CellAt(row+1, column), plane.CellAt(row+1, column+1)} {
			if k, found := slices.BinarySearch(cells, next); found {
				touching.Join(cellIndex(i), cellIndex(k))
			}
		}
	}
	together := make([][]mention, len(cells))
	for i := range cellIndex(len(cells)) {
		root := touching.Root(i)
		together[root] = append(together[root], inCell.Of(i)...)
	}
	return slices.DeleteFunc(together, func(cluster []mention) bool { return len(cluster) == 0 })
}

// draftOf sums up the mentions of one thing. The draft takes the name that has the most variants.
func (g *Gazetteer) draftOf(mentions []mention) draft {
	variants := func(m mention) int { return int(g.names.Firsts.At(m.name+1) - g.names.Firsts.At(m.name)) }
	richest := slices.MaxFunc(mentions, func(a, b mention) int { return cmp.Or(variants(a)-variants(b), cmp.Compare(b.number, a.number)) })
	d := draft{entry: entry{point: mostCentral(mentions), name: richest.name, kind: richest.kind}, mentions: len(mentions)}
	d.towns[shownTown], d.towns[municipality] = commonestCity(mentions), richest.within
	for _, m := range mentions {
		if m.number != 0 {
			d.houses = append(d.houses, house{m.number, m.point})
		}
	}
	slices.SortStableFunc(d.houses, func(a, b house) int { return cmp.Compare(a.number, b.number) })
	d.houses = slices.CompactFunc(d.houses, func(a, b house) bool { return a.number == b.number })
	return d
}

// mostCentral returns the point of the mention that is nearest to the middle of all. It takes a house only if all the
// mentions are houses.
func mostCentral(mentions []mention) plane.Point {
	middle := mentions[0].point
	for i, m := range mentions {
		middle = plane.Between(middle, m.point, 1/float64(i+1))
	}
	frame := plane.FrameAt(middle)
	off := func(m mention) float64 {
		east, north := frame.Offset(m.point)
		return east*east + north*north
	}
	return slices.MinFunc(mentions, func(a, b mention) int {
		return cmp.Or(cmp.Compare(min(a.number, 1), min(b.number, 1)), cmp.Compare(off(a), off(b)))
	}).point
}

// commonestCity returns the city that has the majority among the mentions that give a city, if any city has a majority
// (Boyer and Moore's vote).
func commonestCity(mentions []mention) (city names.Index) {
	lead := 0
	for _, m := range mentions {
		switch {
		case m.city == names.None:
		case lead == 0 || m.city == city:
			city = m.city
			lead++
		default:
			lead--
		}
	}
	return city
}
