package table

import "perron/data/internal/mapped"

// Parts returns the table's arrays, for its file. They are plain slices, so all are checked when the file is opened.
func (t *Table) Parts() mapped.Parts {
	g := &t.Graph
	return mapped.Parts{
		mapped.JSON(&t.Feeds), t.Texts.Parts(), mapped.Slice(&t.Translations),
		mapped.Slice(&t.Stops), mapped.Slice(&t.Numbering), mapped.Slice(&t.Stations), t.Platforms.Parts(),
		mapped.Slice(&t.ByID), mapped.Slice(&t.ByCode),
		mapped.Slice(&t.Routes), mapped.Slice(&t.Trips), mapped.Slice(&t.Calls), mapped.Slice(&t.Times), mapped.Slice(&t.Listings),
		mapped.Slice(&t.Runs), mapped.Slice(&t.Services), mapped.Slice(&t.Periods), mapped.Slice(&t.Exceptions),
		mapped.Slice(&t.Transfers), mapped.Slice(&t.Links), mapped.Slice(&t.BlockRuns), mapped.Slice(&t.Seats), mapped.Slice(&t.Overrides),
		t.Joins.Parts(), g.Footpaths.Parts(), g.Changes.parts(), g.ChangesInto.parts(),
		mapped.Slice(&g.StopOf), g.Classes.Parts(), g.Ports.Parts(), mapped.Slice(&g.Region), mapped.Slice(&g.Around),
		mapped.Slice(&t.Places), t.PlaceStops.Parts(), t.PlaceRoutes.Parts(), mapped.Slice(&t.Names), t.NameWords.Parts(), t.Words.Parts(),
	}
}

// Parts returns the two arrays of the lists, for a file.
func (l *Lists[I, V]) Parts() mapped.Parts {
	return mapped.Parts{mapped.Slice(&l.starts), mapped.Slice(&l.items)}
}

func (e *Edges) parts() mapped.Parts {
	return mapped.Parts{e.arcs.Parts(), mapped.Slice(&e.walks), mapped.Slice(&e.Quickest), mapped.Then(e.findEnds)}
}

// Lazy returns some lists in the form that, in a file, is checked piece by piece as it is used.
func Lazy[I ~int32, V any](l Lists[I, V]) mapped.Lists[I, V] {
	return mapped.Lists[I, V]{Starts: mapped.Of[I](l.starts), Items: mapped.Of[int32](l.items)}
}

// Whole is the inverse of Lazy. It checks all the lists at once, which suits a caller who will read most of them.
func Whole[I ~int32, V any](l *mapped.Lists[I, V]) Lists[I, V] {
	return Lists[I, V]{l.Starts.All(), l.Items.All()}
}
