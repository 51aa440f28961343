package downloads

import (
	"context"
	"slices"
	"time"
)

// ledgerVersion is the format of the ledger: the list in which all perrons count their metered requests.
const ledgerVersion = 1

// The quota of the operators' service, without a key (open) and with a key. Downloads of timetables count too.
const (
	openPerDay, openPerMinute = 100, 10
	keyedPerDay               = 12_000
	// Live times leave enough requests to update all four feeds: three tries of each in a day, and one try in a minute.
	keptPerDay, keptPerMinute = 12, 4
	// quotaDay is how long a request counts. It is not known when the service's own day begins.
	quotaDay = 24 * time.Hour
)

// Quota is what is Left of the Limit of requests that the operators' service allows in a day.
type Quota struct {
	Left, Limit int
	// Kept is how many requests live times leave unused, so that the feeds can still be updated.
	Kept int
	// KeyRefused is set if the service has refused the user's key within a day. The quota for no key then applies.
	KeyRefused bool
}

// tally is an item of the ledger: a Count of requests, of which the last was made At some time.
type tally struct {
	At    time.Time `json:"at"`
	Count int       `json:"count"`
	Keyed bool      `json:"keyed,omitempty"`
}

// made returns how many requests, with a key or without, were made within some time before now.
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

// Quota returns what is left of the quota for the key in the environment, or of the quota for no key.
func (c *Client) Quota(now time.Time) Quota { return c.quota(personalKey() != "", now) }

func (c *Client) quota(keyed bool, now time.Time) Quota {
	all, err := c.ledger.Read()
	q := quotaOf(all, keyed, now)
	if err != nil {
		q.Left = 0 // with no count, any request may be one too many
	}
	return q
}

// countDownload counts a request for a timetable. Such a request is never held back, even if it cannot be counted:
// the user has asked for it, and the server will say if the quota is spent.
func (c *Client) countDownload(ctx context.Context, r Request) {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	_ = c.count(ctx, r.Key != "", time.Now(), func([]tally) error { return nil })
}

// count adds a request to the ledger, unless allow returns an error for the requests that are there already.
func (c *Client) count(ctx context.Context, keyed bool, now time.Time, allow func([]tally) error) error {
	return c.ledger.EditContext(ctx, func(all []tally) ([]tally, error) {
		return append(condensed(all, now), tally{now.UTC(), 1, keyed}), allow(all)
	})
}

// condensed keeps the ledger short. It drops the tallies that are a day old, and joins the tallies of each ten minutes
// once they no longer count for the minute's quota.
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
