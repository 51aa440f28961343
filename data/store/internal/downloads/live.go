package downloads

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"sync/atomic"
	"time"

	"perron/data/internal/limits"
	"perron/data/store/internal/lists"
)

// waitAfterRefusal is how long to leave a server alone that refuses a request and names no wait itself.
const waitAfterRefusal = 8 * time.Minute

// A LiveClient makes the requests for live messages, within the quota. It is safe for concurrent use.
//
// The operators' service is reported to answer a wrong key at the quota for no key. So for a day after the service has
// refused a request with the key, the client keeps to that smaller quota.
type LiveClient struct {
	client *Client
	now    func() time.Time
	// The service's last refusal of the key: to this perron, and to any perron that shares the cache.
	refused atomic.Pointer[time.Time]
	refusal lists.Note[time.Time]
}

// Live returns a client for live messages. Unless cacheDir is "", perrons tell each other there of a refused key.
func (c *Client) Live(cacheDir string, now func() time.Time) *LiveClient {
	sum := sha256.Sum256([]byte(personalKey()))
	return &LiveClient{client: c, now: now, refusal: lists.NoteIn[time.Time](cacheDir, fmt.Sprintf("live/refused-%x.json", sum[:4]))}
}

// IsKeyed reports whether a request has the larger quota of a key: it carries a key that was not refused within a day.
func (c *LiveClient) IsKeyed(r Request) bool {
	if r.Key == "" {
		return false
	}
	isRecent := func(refused *time.Time) bool { return refused != nil && c.now().Sub(*refused).Abs() < quotaDay }
	shared, _ := c.refusal.Read()
	return !isRecent(&shared) && !isRecent(c.refused.Load())
}

func (c *LiveClient) noteRefusal(ctx context.Context) {
	now := c.now()
	c.refused.Store(&now)
	c.refusal.Locked(ctx, func() { c.refusal.Write(now) })
}

// Quota returns what is left of the quota that a metered request counts against.
func (c *LiveClient) Quota(r Request) Quota {
	keyed := c.IsKeyed(r)
	q := c.client.quota(keyed, c.now())
	q.KeyRefused = r.Key != "" && !keyed
	return q
}

// Spend counts a metered request before it is made. It returns an error instead if the request would use up what is
// kept for updates of the feeds.
func (c *LiveClient) Spend(ctx context.Context, r Request) error {
	keyed, now := c.IsKeyed(r), c.now()
	return c.client.count(ctx, keyed, now, func(all []tally) error {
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

// Fetch makes one request, and returns the answer's body. With an error, it returns how long to leave the server alone.
func (c *LiveClient) Fetch(ctx context.Context, r Request) (body []byte, wait time.Duration, err error) {
	longest := c.client.Silence
	ctx, cancel := context.WithTimeoutCause(ctx, longest, fmt.Errorf("it gave no whole answer within %s", longest))
	defer cancel()
	response, err := r.send(ctx)
	if err != nil {
		return nil, 0, err
	}
	defer response.Body.Close()
	if err := cmp.Or(r.checkStatus(response), limits.MessageBytes.Check(response.ContentLength)); err != nil {
		wait = min(retryAfter(response), quotaDay)
		if response.StatusCode == http.StatusTooManyRequests || response.StatusCode == http.StatusForbidden {
			wait = cmp.Or(wait, waitAfterRefusal)
			if r.Key != "" {
				c.noteRefusal(ctx)
			}
		}
		return nil, wait, err
	}
	body, err = io.ReadAll(io.LimitReader(response.Body, limits.MessageBytes.Most+1)) // data.ReadMessage refuses a longer body
	return body, 0, orCut(ctx, err)
}
