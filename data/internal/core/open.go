package core

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"perron/data/internal/cache"
	"perron/data/internal/compile"
	"perron/data/internal/gtfs"
	"perron/data/internal/limits"
	"perron/data/internal/mapped"
	"perron/data/internal/shapes"
	"perron/data/internal/streetmap"
	"perron/data/internal/table"
)

// isCached reports whether the compiled feeds go in the cache. The demo is compiled sooner than it would be read.
func (o Options) isCached() bool { return o.CacheDir != "" && len(o.Feeds) > 0 }

// entry returns the place in the cache of something that is compiled from the feeds.
func (o Options) entry(kind cache.Kind, key cache.Key) cache.Entry {
	if !o.isCached() {
		return cache.Entry{}
	}
	return cache.For(o.CacheDir, kind, key)
}

// keyOf returns the cache key of some feeds, which changes whenever one of the given stamps does.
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

// hold is cache.Get for a value that a timetable holds until it is closed.
func hold[T any, V mapped.Value[T]](t *Timetable, entry cache.Entry, build func() (*T, error)) (*T, error) {
	value, release, err := cache.Get[T, V](entry, build)
	if err == nil {
		t.releases = append(t.releases, release)
	}
	return value, err
}

// open gives the timetable its table, its zones and any map.
func (t *Timetable) open(ctx context.Context) error {
	o := t.options
	sources, err := o.sources()
	if err != nil {
		return err
	}
	defer sources.Close()
	if t.key, err = o.keyOf(sources, (*gtfs.Source).Stamp); err != nil {
		return err
	}
	entry := o.entry(cache.Timetable, t.key)
	withStraightWalks := func() (*table.Table, error) {
		return hold(t, entry, func() (*table.Table, error) {
			compiled, err := compile.Feeds(ctx, sources, o.Progress)
			if err == nil && o.isCached() {
				o.Progress(0.97, "Saving for next time")
			}
			return compiled, err
		})
	}
	if len(o.Streets) > 0 {
		err = t.openWithMap(ctx, withStraightWalks)
	} else {
		t.table, err = withStraightWalks()
	}
	if err != nil {
		return err
	}
	return t.loadZones()
}

// openWithMap gives the timetable its map, and a table whose walks follow the streets. Unless the cache has
// that table, it is made from the table with straight walks.
func (t *Timetable) openWithMap(ctx context.Context, withStraightWalks func() (*table.Table, error)) error {
	o := t.options
	files, err := streetmap.Find(o.Streets...)
	if err != nil {
		return err
	}
	var key cache.Key
	for _, f := range files {
		t.extracts, key = append(t.extracts, f.Name), key.And(f.Path, f.Stamp)
	}
	compileMap := func() (*streetmap.Map, error) { return streetmap.Compile(ctx, files, o.Progress) }
	m, err := hold(t, cache.For(o.CacheDir, cache.Map, key), compileMap)
	if err != nil {
		return err
	}
	t.key = t.key.And(key.Name, fmt.Sprint(key.Stamp, m.Streets.Numbering()))
	t.table, err = hold(t, o.entry(cache.Timetable, t.key), func() (*table.Table, error) {
		joined, err := withStraightWalks()
		if err != nil {
			return nil, err
		}
		o.Progress(0, "Finding the walks along the streets")
		return joined, compile.OnStreets(ctx, joined, &m.Streets)
	})
	if errors.As(err, &limits.Error{}) && !errors.Is(err, gtfs.ErrFeed) {
		return fmt.Errorf("%w with this map: %w", gtfs.ErrFeed, err)
	}
	if err == nil && t.table.Joins.Len() > 0 {
		t.streetMap = m
	}
	return err
}

// Shapes reads the feeds again for their shapes.txt, or takes the shapes from the cache.
func (t *Timetable) Shapes(ctx context.Context) (*shapes.Shapes, error) {
	sources, err := t.options.sources()
	if err != nil {
		return nil, err
	}
	defer sources.Close()
	if !slices.ContainsFunc(sources, (*gtfs.Source).MayHaveShapes) {
		return new(shapes.Shapes), nil
	}
	key, err := t.options.keyOf(sources, (*gtfs.Source).Stamp, (*gtfs.Source).ShapesStamp)
	if err != nil {
		return nil, err
	}
	read, release, err := cache.Get(t.options.entry(cache.Shapes, key), func() (*shapes.Shapes, error) { return shapes.Read(ctx, sources) })
	if err != nil {
		return nil, err
	}
	return read, release() // the shapes go on working, and let go of their file when nothing refers to them
}
