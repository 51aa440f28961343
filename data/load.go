// Package data is the timetable: its feeds, stops, places, runs and footpaths.
//
// Load reads GTFS feeds into a Timetable, and Timetable.Resolve finds the ends of a journey in it.
// Package engine finds the journeys.
package data

import (
	"context"

	"perron/data/internal/charset"
	"perron/data/internal/core"
	"perron/data/internal/gtfs"
	"perron/data/internal/table"
)

// Options says what to load.
type Options struct {
	// Feeds are zips, folders, or folders of such feeds. With no feeds, the demo network is loaded.
	Feeds []string
	// Streets are OpenStreetMap extracts, as .osm.pbf files. Walks then follow the map's streets, and a journey may
	// start or end at an address.
	Streets []string
	// CacheDir is where the compiled timetable is kept for the next time. If it is empty or cannot
	// be written to, the feeds are read each time.
	CacheDir string
	// Language, such as "nl", picks the names that the feeds have in that language.
	Language string
	// Encodings names, for any path in Feeds, the encoding of its text that is not Unicode, such as "windows-1250". For
	// a path with no entry, or with "" or "auto", the encoding is guessed from the feed's language and time zone.
	Encodings map[string]string
	// Progress, if set, is told how far the reading is, from 0 to 1, and anew for a map and its walks.
	// Calls come one at a time, from any goroutine. A timetable from the cache makes no calls.
	Progress func(done float64, doing string)
}

// ErrFeed is in every error that comes from a feed that cannot be read, or that passes a limit.
var ErrFeed = gtfs.ErrFeed

// CheckEncoding returns an error if a name will not do in Options.Encodings.
func CheckEncoding(name string) error {
	_, _, err := charset.Chosen(name)
	return err
}

// Timetable is one or more feeds, compiled. It is safe for concurrent use.
type Timetable core.Timetable

// Load reads feeds, or takes them from the cache.
func Load(ctx context.Context, o Options) (*Timetable, error) {
	t, err := core.Load(ctx, core.Options(o))
	return (*Timetable)(t), err
}

func (t *Timetable) core() *core.Timetable { return (*core.Timetable)(t) }

func (t *Timetable) table() *table.Table { return t.core().Table() }

func (t *Timetable) language() string { return t.core().Options().Language }

// Close gives back the timetable's memory, and lets go of its file in the cache once nothing refers to the timetable
// any more. Until then the timetable goes on working, as do its planners and its Walks, and the slices of each Schedule
// stay valid. Journeys, places and ends that came from the timetable stay valid for good.
func (t *Timetable) Close() error { return t.core().Close() }

// IsDemo reports whether this is the demo network, whose times are invented.
func (t *Timetable) IsDemo() bool { return len(t.core().Options().Feeds) == 0 }

func (t *Timetable) text(i table.TextIndex) string { return t.table().Translate(i, t.language()) }
