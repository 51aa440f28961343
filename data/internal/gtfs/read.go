// Package gtfs reads one feed, in standard GTFS or in the four-file dialect without calendars, into a table.
//
// A bad row costs only that row or its trip, and is counted in the feed's findings. Reading fails only if the whole
// feed is unusable, or exceeds a limit.
package gtfs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"perron/data/internal/charset"
	"perron/data/internal/clean"
	"perron/data/internal/csv"
	"perron/data/internal/limits"
	"perron/data/internal/table"
)

// ErrFeed is wrapped by every Error.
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
	page     charset.Page
	repeats  *Repeats

	table *table.Table
	feed  *table.Feed

	names        [fields]map[string]table.TextIndex
	lastNames    [fields]lastName
	translations translations

	agencyIDs  ids[agencyIndex]
	nodes      ids[table.Node]
	routeIDs   ids[table.RouteIndex]
	serviceIDs ids[table.ServiceIndex]
	tripIDs    ids[table.TripIndex]

	// These slices hold, by each record's index, what reading needs and the table does not keep.
	agencies, agencyKeys []table.TextIndex // the agency_name and the agency_id of each agency
	stations             []stationRow
	routes               []routeRow
	services             []service
	trips                []draft

	windows   map[table.TripIndex][]window // of the trips that frequencies.txt names
	schedules schedules
	overrides overrides
	stated    statedLinks
}

func newReader(ctx context.Context, source *Source) *reader {
	t := &table.Table{Feeds: []table.Feed{{Name: source.Name}}}
	r := &reader{ctx: ctx, source: source, progress: func(int) {}, page: charset.Western, table: t, feed: &t.Feeds[0]}
	blank := t.Texts.Add()
	for f := range r.names {
		r.names[f] = map[string]table.TextIndex{"": blank}
	}
	return r
}

// Read reads one feed. It calls progress, from another goroutine, with the size of each block of bytes that it reads.
func Read(ctx context.Context, source *Source, repeats *Repeats, progress func(bytes int)) (*Part, error) {
	r := newReader(ctx, source)
	r.progress, r.repeats = progress, repeats
	err := r.do(
		source.Check, r.choosePage, r.readAgencies, r.readStops, r.readRoutes,
		r.readCalendars, r.readTrips, r.settleServices, r.readFrequencies,
		r.readTranslations, r.readOverrides, r.readStopTimes, r.makeRuns,
		r.keepOverrides, r.readTransfers, r.linkTrips,
		r.settleTranslations, r.listLanguages, r.nameOperators, r.noteUnappliedFiles,
	)
	s := &r.schedules
	return &Part{Table: r.table, Calls: s.calls.Lists, Listings: s.listings.Lists, Times: s.times.Lists}, err
}

// do takes some steps in turn, until a step fails or the reading is cancelled.
func (r *reader) do(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); r.ctx.Err() != nil {
			return r.ctx.Err()
		} else if err != nil {
			return &Error{Feed: r.source.Name, Err: err}
		}
	}
	return nil
}

// rowReader reads the rows of one file of a feed, enforces the limits, and records findings about the rows.
type rowReader struct {
	*csv.Scanner
	notes
	size  int64
	limit limits.Limit
	rows  int64
	texts *table.Texts
	err   error
}

// open calls read with the rows of the named file. It does nothing if the file is absent, or is optional and empty.
func (r *reader) open(name string, required []string, read func(*rowReader)) error {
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
	scanner, err := csv.NewScanner(ahead, r.page, required...)
	if errors.Is(err, csv.ErrEmpty) && slices.Contains(optional, name) {
		return nil
	}
	if err == nil {
		s := &rowReader{Scanner: scanner, notes: r.notesOn(name), size: file.Size, limit: limits.Rows, texts: &r.table.Texts}
		read(s)
		err = cmp.Or(s.err, s.Err())
		s.mendAll(s.Legacy, fmt.Sprintf("not Unicode, so read as %s", r.page))
		s.mendAll(s.Misquoted, "a quote is not doubled or not closed")
		r.feed.Legacy = r.feed.Legacy || s.Legacy.Count > 0
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	return nil
}

// next moves to the next row. It returns false at the end of the file, after a failure, and beyond a limit.
func (s *rowReader) next() bool {
	if s.err != nil {
		return false
	}
	if s.rows++; s.rows > s.limit.Most+1 || int64(s.texts.Size()) > limits.TextBytes.Most {
		s.err = errors.Join(s.limit.Check(s.rows-1), limits.TextBytes.Check(int64(s.texts.Size())))
		return false
	}
	return s.Next()
}

// fail ends the reading of the file with an error, unless err is nil. An earlier error comes first.
func (s *rowReader) fail(err error) { s.err = cmp.Or(s.err, s.Err(), err) }

// skip records that the current row is left out, because of its field in column c.
func (s *rowReader) skip(reason string, c csv.Column) {
	s.add(table.Skipped, reason, s.Line(), s.Text(c))
}

// mend records that the current row is used, but with its field in column c corrected or ignored.
func (s *rowReader) mend(reason string, c csv.Column) {
	s.add(table.Mended, reason, s.Line(), s.Text(c))
}

// mendAll records the rows that the CSV scanner has mended for one reason.
func (s *rowReader) mendAll(rows csv.Rows, reason string) {
	if rows.Count > 0 {
		s.add(table.Mended, reason, rows.Line, "").Count = rows.Count
	}
}
