// Package data is the timetable: its feeds, stops, places, runs and footpaths.
//
// Load reads GTFS feeds into a Timetable, and Timetable.Resolve finds the ends of a journey in it.
// Package engine finds the journeys.
package data

import (
	"context"
	"errors"
	"runtime/debug"
	"sync"
	"time"

	"perron/data/internal/cache"
	"perron/data/internal/charset"
	"perron/data/internal/compile"
	"perron/data/internal/demo"
	"perron/data/internal/gtfs"
	"perron/data/internal/table"
	"perron/geo"
)

// Options says what to load.
type Options struct {
	// Feeds are zips, folders, or folders of those. With none, the demo network is loaded.
	Feeds []string
	// CacheDir is where the compiled timetable is kept for the next time. If it is empty or cannot
	// be written to, the feeds are read each time.
	CacheDir string
	// Language, such as "nl", picks the names that the feeds have in it.
	Language string
	// Encodings names, for any of Feeds, how its text that is not Unicode is read, as "windows-1250"
	// does. For the others, and under "" or "auto", that goes by the feed's language and time zone.
	Encodings map[string]string
	// Progress, if set, is told how far the reading is, from 0 to 1. Calls come one at a time, from
	// any goroutine. A timetable from the cache makes none.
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
type Timetable struct {
	table     *table.Table
	language  string
	demo      bool
	zones     table.Zones
	numbering uint64 // see End
	dayTurns  int    // see RunIndex
	tree      func() *geo.Tree[StopIndex]
	release   func() error
}

// Load reads feeds, or takes them from the cache.
func Load(ctx context.Context, o Options) (*Timetable, error) {
	sources := gtfs.Sources{}
	if len(o.Feeds) == 0 {
		sources, o.CacheDir = append(sources, demo.Source()), ""
	} else {
		var err error
		if sources, err = gtfs.Find(o.Feeds); err != nil {
			return nil, err
		}
		defer sources.Close()
		for _, s := range sources {
			s.Encoding = o.Encodings[s.Given]
		}
	}
	if o.Progress == nil {
		o.Progress = func(float64, string) {}
	}
	t := &Timetable{language: o.Language, demo: len(o.Feeds) == 0, release: func() error { return nil }}
	if err := t.open(ctx, sources, o); err != nil {
		return nil, err
	}
	for _, feed := range t.table.Feeds {
		zones, err := loadZones(feed.Zones)
		if err != nil {
			return nil, errors.Join(&gtfs.Error{Feed: feed.Name, Err: err}, t.Close())
		}
		t.zones = append(t.zones, zones)
	}
	t.dayTurns, t.numbering = t.table.DayTurns(table.UsualHorizon), t.table.Numbering[0]
	t.tree = sync.OnceValue(func() *geo.Tree[StopIndex] { return geo.NewTree[StopIndex](t.table.Points()) })
	return t, nil
}

func loadZones(names []string) (zones []*time.Location, err error) {
	for _, name := range names {
		zone, err := time.LoadLocation(name)
		if err != nil {
			return nil, err
		}
		zones = append(zones, zone)
	}
	return zones, nil
}

func (t *Timetable) open(ctx context.Context, sources gtfs.Sources, o Options) (err error) {
	if o.CacheDir == "" {
		t.table, err = compile.Feeds(ctx, sources, o.Progress)
		return err
	}
	entry, err := cache.For(o.CacheDir, sources)
	if err != nil {
		return err
	}
	if t.mapFrom(entry) {
		return nil
	}
	if t.table, err = compile.Feeds(ctx, sources, o.Progress); err != nil {
		return err
	}
	o.Progress(0.97, "Saving for next time")
	if entry.Save(t.table) == nil && t.mapFrom(entry) {
		debug.FreeOSMemory() // what the reading took is several times what is left
	}
	return nil
}

func (t *Timetable) mapFrom(entry cache.Entry) bool {
	mapped, release, err := entry.Open()
	if err == nil {
		t.table, t.release = mapped, release
	}
	return err == nil
}

// Close gives back the timetable's memory, and lets go of its file in the cache once nothing refers to
// the timetable any more. Until then it goes on working, as do its planners and its Walks, and
// the slices of its Schedule stay valid. Journeys, places and ends that came from it stay valid for good.
func (t *Timetable) Close() error { return t.release() }

// IsDemo reports whether this is the demo network, whose times are invented.
func (t *Timetable) IsDemo() bool { return t.demo }

func (t *Timetable) text(i table.TextIndex) string { return t.table.Translate(i, t.language) }
