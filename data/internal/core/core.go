// Package core is the inside of a timetable: the table and the map, compiled or taken from the cache.
//
// The types data.Timetable and data.Live are defined on the types of this package. So data's sibling packages
// reach the inside by converting a pointer, as in (*core.Timetable)(t), and programs cannot reach it at all.
// For that to hold, the types export no field.
package core

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"perron/data/internal/cache"
	"perron/data/internal/demo"
	"perron/data/internal/gtfs"
	"perron/data/internal/live"
	"perron/data/internal/streetmap"
	"perron/data/internal/table"
	"perron/geo"
)

// Options says what to load. Its fields are explained at data.Options.
type Options struct {
	Feeds, Streets     []string
	CacheDir, Language string
	Encodings          map[string]string
	Progress           func(done float64, doing string)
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

// Timetable is a table with its time zones, its map and its indices. It is safe for concurrent use.
type Timetable struct {
	options   Options
	key       cache.Key // of the table
	table     *table.Table
	zones     table.Zones
	extracts  []string
	streetMap *streetmap.Map
	releases  []func() error

	numbering uint64
	tree      func() *geo.Tree[table.StopIndex]
	liveIndex func() *live.Index
	aliases   atomic.Value
}

// Load reads feeds and maps, or takes them from the cache.
func Load(ctx context.Context, o Options) (*Timetable, error) {
	if o.Progress == nil {
		o.Progress = func(float64, string) {}
	}
	o.Feeds, o.Encodings = slices.Clone(o.Feeds), maps.Clone(o.Encodings)
	t := &Timetable{options: o}
	if err := t.open(ctx); err != nil {
		_ = t.Close() // the first error is the one that matters
		return nil, err
	}
	t.derive()
	return t, nil
}

func (t *Timetable) loadZones() error {
	t.zones = make(table.Zones, len(t.table.Feeds))
	for i, feed := range t.table.Feeds {
		for _, name := range feed.Zones {
			zone, err := time.LoadLocation(name)
			if err != nil {
				return &gtfs.Error{Feed: feed.Name, Err: err}
			}
			t.zones[i] = append(t.zones[i], zone)
		}
	}
	return nil
}

// derive sets what follows from the table.
func (t *Timetable) derive() {
	t.numbering = t.table.Numbering[0]
	t.tree = sync.OnceValue(func() *geo.Tree[table.StopIndex] { return geo.NewTree[table.StopIndex](t.table.Points()) })
	t.liveIndex = sync.OnceValue(func() *live.Index { return live.NewIndex(t.table, t.zones) })
}

// With returns a timetable like t with another table, which must have the same stops.
func (t *Timetable) With(other *table.Table) *Timetable {
	like := &Timetable{options: t.options, key: t.key, table: other, zones: t.zones, extracts: t.extracts, streetMap: t.streetMap}
	like.derive()
	return like
}

// Close gives back the memory of the timetable's files in the cache.
func (t *Timetable) Close() (err error) {
	for _, release := range t.releases {
		err = errors.Join(err, release())
	}
	return err
}

// Options returns what the timetable was loaded with.
func (t *Timetable) Options() *Options { return &t.options }

// Table returns the compiled feeds.
func (t *Timetable) Table() *table.Table { return t.table }

// Zones returns the time zones of each feed.
func (t *Timetable) Zones() table.Zones { return t.zones }

// Extracts returns the names of the map's files.
func (t *Timetable) Extracts() []string { return t.extracts }

// Map returns the map, or nil if no stop joins any of its streets.
func (t *Timetable) Map() *streetmap.Map { return t.streetMap }

// Numbering is the same for two timetables in which each index means the same stop. It is never 0.
func (t *Timetable) Numbering() uint64 { return t.numbering }

// Tree returns the ball tree of the stops. The first call builds it.
func (t *Timetable) Tree() *geo.Tree[table.StopIndex] { return t.tree() }

// Aliases returns where package data keeps the timetable's []data.Alias, a type that this package cannot import.
func (t *Timetable) Aliases() *atomic.Value { return &t.aliases }
