// Package data is the timetable: its feeds, stops, places, runs and footpaths.
//
// Load reads GTFS feeds into a Timetable, and Timetable.Resolve finds the ends of a journey in it.
// Package engine finds the journeys.
package data

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"perron/data/internal/cache"
	"perron/data/internal/charset"
	"perron/data/internal/compile"
	"perron/data/internal/demo"
	"perron/data/internal/gtfs"
	"perron/data/internal/handover"
	"perron/data/internal/live"
	"perron/data/internal/streetmap"
	"perron/data/internal/table"
	"perron/geo"
)

// Options says what to load.
type Options struct {
	// Feeds are zips, folders, or folders of those. With none, the demo network is loaded.
	Feeds []string
	// Streets are OpenStreetMap extracts, as .osm.pbf files. Walks then follow their streets, and their
	// addresses are ends.
	Streets []string
	// CacheDir is where the compiled timetable is kept for the next time. If it is empty or cannot
	// be written to, the feeds are read each time.
	CacheDir string
	// Language, such as "nl", picks the names that the feeds have in it.
	Language string
	// Encodings names, for any of Feeds, how its text that is not Unicode is read, as "windows-1250"
	// does. For the others, and under "" or "auto", that goes by the feed's language and time zone.
	Encodings map[string]string
	// Progress, if set, is told how far the reading is, from 0 to 1, and anew for a map and its walks.
	// Calls come one at a time, from any goroutine. A timetable from the cache makes none.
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
	maker
	table     *table.Table
	zones     table.Zones
	numbering uint64 // see End
	dayTurns  int    // see RunIndex
	tree      func() *geo.Tree[StopIndex]
	liveIndex func() *live.Index
	releases  []func() error
	aliases   atomic.Pointer[[]Alias]

	options  Options
	key      cache.Key // of the table
	extracts []string
	streets  *streetmap.Map // nil unless some stop joins it
}

type maker = handover.Maker[*Timetable]

// Load reads feeds, or takes them from the cache.
func Load(ctx context.Context, o Options) (*Timetable, error) {
	sources, err := o.sources()
	if err != nil {
		return nil, err
	}
	defer sources.Close()
	if o.Progress == nil {
		o.Progress = func(float64, string) {}
	}
	o.Feeds, o.Encodings = slices.Clone(o.Feeds), maps.Clone(o.Encodings)
	t := &Timetable{options: o}
	if err := t.open(ctx, sources); err != nil {
		_ = t.Close() // the first error is the one that matters
		return nil, err
	}
	for _, feed := range t.table.Feeds {
		zones, err := loadZones(feed.Zones)
		if err != nil {
			return nil, errors.Join(&gtfs.Error{Feed: feed.Name, Err: err}, t.Close())
		}
		t.zones = append(t.zones, zones)
	}
	t.derive()
	return t, nil
}

// derive sets what follows from the table.
func (t *Timetable) derive() {
	t.maker = handover.MakerOf(t.with)
	t.dayTurns, t.numbering = t.table.DayTurns(table.UsualHorizon), t.table.Numbering[0]
	t.tree = sync.OnceValue(func() *geo.Tree[StopIndex] { return geo.NewTree[StopIndex](t.table.Points()) })
	t.liveIndex = sync.OnceValue(func() *live.Index { return live.NewIndex(t.table, t.zones) })
}

// with returns the timetable with another table, which has the same stops.
func (t *Timetable) with(other *table.Table) *Timetable {
	like := &Timetable{table: other, zones: t.zones, options: t.options, key: t.key, extracts: t.extracts, streets: t.streets}
	like.derive()
	return like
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

// sources finds the feeds.
func (o Options) sources() (gtfs.Sources, error) {
	if len(o.Feeds) == 0 {
		return gtfs.Sources{demo.Source()}, nil
	}
	sources, err := gtfs.Find(o.Feeds)
	for _, s := range sources {
		s.Encoding = o.Encodings[s.Given]
	}
	return sources, err
}

// isCached reports whether what comes of the feeds is kept. The demo is compiled sooner than it would be read.
func (o Options) isCached() bool { return o.CacheDir != "" && len(o.Feeds) > 0 }

// entry returns the place in the cache of something that comes of the feeds.
func (o Options) entry(kind cache.Kind, key cache.Key) cache.Entry {
	if !o.isCached() {
		return cache.Entry{}
	}
	return cache.For(o.CacheDir, kind, key)
}

// keyOf returns that of some feeds as they are now, by some of their stamps.
func (o Options) keyOf(sources gtfs.Sources, stamps ...func(*gtfs.Source) (string, error)) (key cache.Key, err error) {
	if !o.isCached() {
		return key, nil
	}
	for _, s := range sources {
		for _, stampOf := range stamps {
			stamp, err := stampOf(s)
			if err != nil {
				return key, err
			}
			key = key.And(s.Name+" "+s.Path, stamp)
		}
	}
	return key, nil
}

var tableFormat = cache.Format[table.Table]{
	Encode: (*table.Table).Encode,
	Decode: func(b []byte, _ func()) (*table.Table, error) { return table.Decode(b) },
}

// get is cache.Format.Get for what a timetable holds until it is closed.
func get[T any](t *Timetable, format cache.Format[T], entry cache.Entry, build func() (*T, error)) (*T, error) {
	value, release, err := format.Get(entry, build)
	if err == nil {
		t.releases = append(t.releases, release)
	}
	return value, err
}

func (t *Timetable) open(ctx context.Context, sources gtfs.Sources) (err error) {
	o := t.options
	if t.key, err = o.keyOf(sources, (*gtfs.Source).Stamp); err != nil {
		return err
	}
	entry := o.entry(cache.Timetable, t.key)
	straight := func() (*table.Table, error) {
		return get(t, tableFormat, entry, func() (*table.Table, error) {
			compiled, err := compile.Feeds(ctx, sources, o.Progress)
			if err == nil && o.isCached() {
				o.Progress(0.97, "Saving for next time")
			}
			return compiled, err
		})
	}
	if len(o.Streets) > 0 {
		return t.openStreets(ctx, straight)
	}
	t.table, err = straight()
	return err
}

// Close gives back the timetable's memory, and lets go of its file in the cache once nothing refers to
// the timetable any more. Until then it goes on working, as do its planners and its Walks, and
// the slices of its Schedule stay valid. Journeys, places and ends that came from it stay valid for good.
func (t *Timetable) Close() error {
	var err error
	for _, release := range t.releases {
		err = errors.Join(err, release())
	}
	return err
}

// IsDemo reports whether this is the demo network, whose times are invented.
func (t *Timetable) IsDemo() bool { return len(t.options.Feeds) == 0 }

func (t *Timetable) text(i table.TextIndex) string { return t.table.Translate(i, t.options.Language) }
