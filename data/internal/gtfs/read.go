// Package gtfs reads one feed, in standard GTFS or the four-file dialect, into a table.
//
// A bad row costs that row or its trip, and is counted in the feed's findings. Only what makes the
// whole feed unusable, or passes a limit, is an error.
package gtfs

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"perron/data/internal/clean"
	"perron/data/internal/csv"
	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// ErrFeed is in every Error.
var ErrFeed = errors.New("a feed cannot be read")

// Error says why a feed cannot be read.
type Error struct {
	Feed string
	Err  error
}

func (e *Error) Error() string {
	return clean.ID(fmt.Sprintf("cannot read feed %s: %v", e.Feed, e.Err))
}

// Unwrap returns ErrFeed and the cause.
func (e *Error) Unwrap() []error { return []error{ErrFeed, e.Err} }

// reader is the state of reading one feed.
type reader struct {
	ctx      context.Context
	source   *Source
	progress func(bytes int)

	table *table.Table
	feed  *table.Feed

	names    map[string]table.TextIndex
	agencies map[string]table.TextIndex
	nodes    ids[table.Node]
	routes   ids[table.RouteIndex]
	services ids[table.ServiceIndex]
	tripIDs  ids[table.TripIndex]
	trips    []draft
}

// Read returns the table of one feed. It has no footpaths or places yet. Read tells progress of the
// bytes that it has gone through, from another goroutine.
func Read(ctx context.Context, source *Source, progress func(bytes int)) (*table.Table, error) {
	t := &table.Table{Feeds: []table.Feed{{Name: source.Name}}}
	r := &reader{
		ctx: ctx, source: source, progress: progress, table: t, feed: &t.Feeds[0],
		names: map[string]table.TextIndex{"": t.Texts.Add()}, agencies: map[string]table.TextIndex{},
		nodes: ids[table.Node]{}, routes: ids[table.RouteIndex]{},
		services: ids[table.ServiceIndex]{}, tripIDs: ids[table.TripIndex]{},
	}
	for _, step := range []func() error{
		source.Check, r.readAgencies, r.readStops, r.readRoutes, r.readCalendars, r.readTrips, r.readFrequencies,
		r.readStopTimes, r.makeRuns, r.readTransfers, r.readTranslations, r.noteUnappliedFiles,
	} {
		if err := step(); ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, &Error{Feed: source.Name, Err: err}
		}
	}
	return t, nil
}

// sheet is a file that is being read.
type sheet struct {
	*csv.Scanner
	notes
	size  int64
	limit limits.Limit
	rows  int64
	texts *table.Texts
	err   error
}

// open calls read with a table of the feed, unless it is an optional one that is absent or empty.
func (r *reader) open(name string, required []string, read func(*sheet) error) error {
	file, ok := r.source.Files[name]
	if !ok {
		return nil
	}
	stream, err := file.Open()
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	ahead := readAhead(r.ctx, stream, file.Size, r.progress)
	defer ahead.Close()
	scanner, err := csv.NewScanner(ahead, required...)
	if errors.Is(err, csv.ErrEmpty) && slices.Contains(optional, name) {
		return nil
	}
	if err == nil {
		s := &sheet{Scanner: scanner, notes: r.notesOn(name), size: file.Size, limit: limits.Rows, texts: &r.table.Texts}
		if err = read(s); s.err != nil {
			err = s.err
		} else if s.Err() != nil {
			err = s.Err()
		}
		if s.Legacy > 0 {
			s.add(table.Mended, "not UTF-8, so read as Windows-1252", s.FirstLegacy, "").Count = s.Legacy
		}
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	return nil
}

// next moves to the next row, within the limits.
func (s *sheet) next() bool {
	if s.err != nil {
		return false
	}
	if s.rows++; s.rows > s.limit.Most+1 || int64(s.texts.Size()) > limits.TextBytes.Most {
		s.err = errors.Join(s.limit.Check(s.rows-1), limits.TextBytes.Check(int64(s.texts.Size())))
		return false
	}
	return s.Next()
}

// skip counts the current row as left out, with the field at fault.
func (s *sheet) skip(reason string, c csv.Column) { s.add(table.Skipped, reason, s.Line(), s.Text(c)) }

// mend counts the current row as taken in part, with the field at fault.
func (s *sheet) mend(reason string, c csv.Column) { s.add(table.Mended, reason, s.Line(), s.Text(c)) }

// name stores a text that is shown to people. Equal names share an index, and so their translations.
func (r *reader) name(raw []byte) table.TextIndex {
	i, ok := r.names[string(raw)]
	if !ok {
		text := clean.Name(string(raw))
		if i, ok = r.names[text]; !ok {
			i = r.table.Texts.Add([]byte(text)...)
			r.names[text] = i
		}
		r.names[string(raw)] = i
	}
	return i
}

// id stores an id.
func (r *reader) id(raw string) table.TextIndex { return r.table.Texts.Add([]byte(clean.ID(raw))...) }

// ids finds records by the feed's own ids.
type ids[I ~int32] map[string]I

// find looks up an id. A spreadsheet may have turned a reference to 12 into 12.0.
func (m ids[I]) find(id []byte) (I, bool) {
	i, ok := m[string(id)]
	if !ok {
		i, ok = m[string(withoutZeroFraction(id))]
	}
	return i, ok
}

// fresh returns the id in a column of the current row, or counts the row if the id is blank or taken.
func (m ids[I]) fresh(s *sheet, c csv.Column) (string, bool) {
	id := s.Text(c)
	if _, taken := m[id]; id == "" {
		s.skip("no id", c)
	} else if taken {
		s.skip("repeats the id of an earlier row", c)
	} else {
		return id, true
	}
	return "", false
}
