// Package compile makes one table of several feeds, with its footpaths and places.
package compile

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"perron/data/internal/fault"
	"perron/data/internal/gtfs"
	"perron/data/internal/limits"
	"perron/data/internal/places"
	"perron/data/internal/table"
	"perron/geo"
)

// readShare is the part of a first load that goes into reading, as a progress bar shows it.
const readShare = 0.85

// Feeds reads the sources side by side and joins them. It tells progress how far it is, from 0 to 1.
func Feeds(ctx context.Context, sources gtfs.Sources, progress func(done float64, doing string)) (*table.Table, error) {
	sources, err := sources.Unpack(ctx)
	if err != nil {
		return nil, err
	}
	parts, err := readAll(ctx, sources, progress)
	if err != nil {
		return nil, err
	}
	progress(readShare, "Finding footpaths and places")
	t, err := merge(parts)
	if err != nil {
		return nil, &gtfs.Error{Feed: names(sources), Err: err}
	}
	if areLarge(sources...) {
		runtime.GC()
		defer debug.FreeOSMemory() // or the cache's copy of the table would add to the peak
	}
	if err := checkFootpaths(t, geo.NewTree[table.StopIndex](t.Points()), table.DefaultWalking); err != nil {
		return nil, &gtfs.Error{Feed: names(sources), Err: err}
	}
	crash := sideBySide(
		func() { places.Build(t) },
		func() { err = connect(ctx, t, nil) },
	)
	if errors.As(err, &limits.Error{}) {
		err = &gtfs.Error{Feed: names(sources), Err: err}
	}
	return t, cmp.Or(ctx.Err(), crash, err)
}

// areLarge reports whether some feeds are so large that it pays to collect the garbage after each step of compiling, so
// that the next step uses that memory again. Left to itself, the collector would wait until the heap had doubled.
func areLarge(sources ...*gtfs.Source) bool {
	const largeBytes = 32 << 20
	return slices.ContainsFunc(sources, func(s *gtfs.Source) bool { return s.Size() > largeBytes })
}

func names(sources gtfs.Sources) string {
	var all []string
	for _, s := range sources {
		all = append(all, s.Name)
	}
	return strings.Join(all, ", ")
}

// readAll starts with the largest feeds, so that no core is left with a large feed at the end.
func readAll(ctx context.Context, sources gtfs.Sources, progress func(float64, string)) ([]*gtfs.Part, error) {
	var (
		counting    sync.Mutex
		done, total int64
		repeats     gtfs.Repeats
	)
	for _, s := range sources {
		if err := s.Check(); err != nil {
			return nil, &gtfs.Error{Feed: s.Name, Err: err}
		}
		total += s.Size()
	}
	doing := "Reading " + names(sources)
	count := func(bytes int) {
		counting.Lock()
		defer counting.Unlock()
		done += int64(bytes)
		progress(readShare*min(1, float64(done)/float64(total+1)), doing)
	}
	parts := make([]*gtfs.Part, len(sources))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, s := range slices.SortedStableFunc(slices.Values(sources), func(a, b *gtfs.Source) int { return cmp.Compare(b.Size(), a.Size()) }) {
		group.Go(func() error {
			return fault.Guard(func() (err error) {
				parts[slices.Index(sources, s)], err = gtfs.Read(ctx, s, &repeats, count)
				if areLarge(s) {
					runtime.GC()
				}
				return err
			})
		})
	}
	return parts, group.Wait()
}
