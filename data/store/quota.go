package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"perron/data/store/internal/lists"
)

const requestsVersion = 1

// The quota of the operators' service, downloads of timetables included.
const (
	openPerDay, openPerMinute = 100, 10
	keyedPerDay               = 12_000
	// Live times leave so many for an update of all four feeds: three tries of each, and one each at once.
	keptPerDay, keptPerMinute = 12, 4
)

// quotaDay is how long a request counts. It is not known when the service's own day begins.
const quotaDay = 24 * time.Hour

// Quota is what is left of the requests that the Belgian service allows in a day.
type Quota struct {
	Left, Limit int
	// Kept is how many of those live times leave for updates of the feeds.
	Kept int
	// KeyRefused is set if the service has refused the personal key within a day. The anonymous quota then applies.
	KeyRefused bool
}

// tally is some requests, of which the last was made At some time.
type tally struct {
	At    time.Time `json:"at"`
	Count int       `json:"count"`
	Keyed bool      `json:"keyed,omitempty"`
}

// ledger counts the requests of all perrons to the operators' service.
type ledger struct{ file lists.File[tally] }

// made returns how many of some requests, with a key or without, were made in some time up to now.
func made(all []tally, keyed bool, within time.Duration, now time.Time) (count int) {
	for _, t := range all {
		if t.Keyed == keyed && now.Sub(t.At).Abs() < within { // the clock may have been set back
			count += t.Count
		}
	}
	return count
}

func quotaOf(all []tally, keyed bool, now time.Time) Quota {
	q := Quota{Limit: openPerDay, Kept: keptPerDay}
	if keyed {
		q.Limit = keyedPerDay
	}
	q.Left = max(0, q.Limit-made(all, keyed, quotaDay, now))
	return q
}

// quota returns what is left. A ledger that cannot be read leaves nothing.
func (l ledger) quota(keyed bool, now time.Time) Quota {
	all, err := l.file.Read()
	q := quotaOf(all, keyed, now)
	if err != nil {
		q.Left = 0
	}
	return q
}

// count notes a request for a timetable. That is never held back: the user has asked for it, and the server
// says if it is one too many.
func (l ledger) count(ctx context.Context, r request, now time.Time) {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	_ = l.add(ctx, r.key != "", now, func([]tally) error { return nil }) // a download is worth more than its count
}

// spend notes a request for live times, unless that would take what is kept for updates.
func (l ledger) spend(ctx context.Context, keyed bool, now time.Time) error {
	return l.add(ctx, keyed, now, func(all []tally) error {
		q := quotaOf(all, keyed, now)
		switch {
		case q.Left <= q.Kept && keyed:
			return fmt.Errorf("the day's quota of %d requests is spent, but for a few for feeds update", q.Limit)
		case q.Left <= q.Kept:
			return fmt.Errorf("the day's quota of %d requests is spent, but for a few for feeds update; a key in %s allows more", q.Limit, keyVariable)
		case !keyed && made(all, keyed, time.Minute, now) >= openPerMinute-keptPerMinute:
			return errors.New("this minute's quota of requests is spent")
		}
		return nil
	})
}

// add notes a request, unless allow objects to it after those that have been made.
func (l ledger) add(ctx context.Context, keyed bool, now time.Time, allow func([]tally) error) error {
	return l.file.EditContext(ctx, func(all []tally) ([]tally, error) {
		return append(condensed(all, now), tally{now.UTC(), 1, keyed}), allow(all)
	})
}

// condensed drops the requests that no longer count, and joins the older ones of each ten minutes.
func condensed(all []tally, now time.Time) (kept []tally) {
	const slot = 10 * time.Minute
	for _, t := range all {
		sameSlot := func(other tally) bool {
			return other.Keyed == t.Keyed && other.At.Truncate(slot).Equal(t.At.Truncate(slot))
		}
		switch i := slices.IndexFunc(kept, sameSlot); {
		case now.Sub(t.At).Abs() >= quotaDay:
		case i >= 0 && now.Sub(t.At) > time.Minute:
			kept[i].At, kept[i].Count = t.At, kept[i].Count+t.Count
		default:
			kept = append(kept, t)
		}
	}
	return kept
}

// Quota returns what is left of that of the Belgian service, by the requests that perrons have counted here.
func (s *Feeds) Quota(now time.Time) Quota { return s.requests.quota(personalKey() != "", now) }
