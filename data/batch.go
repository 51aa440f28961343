package data

import (
	"io"
	"iter"

	"perron/data/internal/batch"
	"perron/data/internal/charset"
	"perron/data/internal/places"
)

// BatchRow is one line of a batch: the texts From, To and perhaps When, or an Err that says why the line is no query.
type BatchRow = batch.Row

// ErrTitle is in the Err of a BatchRow that stands above the table, and asks nothing.
var ErrTitle = batch.ErrTitle

// ReadBatch yields the rows of a list of queries, each as soon as its line has come in, and then an
// error if reading failed. It takes the forms that a feed's files may have, with or without a header.
// Text that is not Unicode is read in the encoding of the first feed.
func (t *Timetable) ReadBatch(in io.Reader) iter.Seq2[BatchRow, error] {
	page, err := charset.Named(t.table().Feeds[0].CodePage)
	if err != nil {
		page = charset.Western
	}
	return batch.Read(in, page, t.hasPlaceCalled)
}

func (t *Timetable) hasPlaceCalled(name string) (has bool) {
	if _, isAlias := t.aliasCalled(name); isAlias {
		return true
	}
	_ = Guard(func() error { // the first search will meet the same fault, and tell of it
		found := places.Search(t.table(), name, 1)
		has = len(found) > 0 && found[0].Rank == places.Exact
		return nil
	})
	return has
}
