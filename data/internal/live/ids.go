package live

import (
	"hash/maphash"
	"iter"
	"math/bits"
	"strings"

	"perron/data/internal/clean"
	"perron/data/internal/realtime"
	"perron/data/internal/table"
)

// ids is a hash table that finds records by their ids. Records of several feeds may have the same id.
//
// It compares only hashes. The ids themselves lie elsewhere in memory, and comparing them would take several times as
// long. With 64 bits and a random seed, a collision is too unlikely to matter.
type ids[I ~int32] []slot[I]

type slot[I ~int32] struct {
	hash   uint64 // 0 if the slot is free
	record I
	feed   table.FeedIndex
}

var seed = maphash.MakeSeed()

// newIDs returns the hash table of the records with indices in [from, to).
func newIDs[I ~int32](t *table.Table, from, to I, keyOf func(I) (id table.TextIndex, feed table.FeedIndex)) ids[I] {
	m := make(ids[I], 1<<bits.Len64(uint64(to-from)*5/4))
	for i := from; i < to; i++ {
		id, feed := keyOf(i)
		hash := maphash.Bytes(seed, t.Texts.Of(id)) | 1
		at := m.home(hash)
		for m[at].hash != 0 {
			at = m.after(at)
		}
		m[at] = slot[I]{hash, i, feed}
	}
	return m
}

func (m ids[I]) home(hash uint64) int { return int(hash>>1) & (len(m) - 1) }
func (m ids[I]) after(at int) int     { return (at + 1) & (len(m) - 1) }

// all yields the records with the given id, each with its feed.
func (m ids[I]) all(id realtime.Text) iter.Seq2[I, table.FeedIndex] {
	return func(yield func(I, table.FeedIndex) bool) {
		hash := maphash.String(seed, idOf(id)) | 1
		for at := m.home(hash); id != "" && m[at].hash != 0; at = m.after(at) {
			if m[at].hash == hash && !yield(m[at].record, m[at].feed) {
				return
			}
		}
	}
}

// find returns a feed's record with the given id. If a station and a stop share the id, find returns the stop.
func (m ids[I]) find(feed table.FeedIndex, id realtime.Text) (found I, ok bool) {
	for i, own := range m.all(id) {
		if own == feed {
			found, ok = i, true
		}
	}
	return found, ok
}

// count adds one to known[feed] for each record of that feed with the given id.
func (m ids[I]) count(known []int, id realtime.Text) {
	for _, feed := range m.all(id) {
		known[feed]++
	}
}

// idOf cleans and trims an id from a message, as the ids in the table were when the feed was read.
func idOf(text realtime.Text) string {
	for i := range len(text) {
		if text[i] <= ' ' || text[i] > '~' {
			return strings.TrimSpace(clean.ID(string(text)))
		}
	}
	return string(text)
}
