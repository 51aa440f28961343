package store

import (
	"context"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/data/store/internal/downloads"
	"perron/data/store/internal/watcher"
)

// WatchOptions says which sources of live messages to watch.
type WatchOptions struct {
	// Feeds are added feeds. The addresses in their LiveOrigins are watched.
	Feeds []Feed
	// Updates are further files and URLs. They come last, so where two sources speak of one run, these decide.
	Updates []string
	// CacheDir, unless it is "", is where perrons share the messages that they have fetched for the Feeds.
	CacheDir string
	// Language is the language in which alerts are wanted: see data.Message.
	Language string
	// Now is time.Now if it is nil.
	Now func() time.Time
}

// Watcher keeps a timetable's live times up to date, as far as Refresh asks it to. It is safe for concurrent use.
type Watcher struct{ sources *watcher.Watcher }

// News is the live times at some moment.
type News struct {
	// Live is nil if no source has a message. It is the same pointer for as long as the messages are the same.
	Live    *data.Live
	Sources []Source
	// Quota is zero unless a source belongs to the Belgian operators' service.
	Quota Quota
}

type (
	// Source is the state of a source of live messages: its Name and Feed, the Report on its message, any Problem,
	// and whether the watcher is Waiting for it.
	Source = watcher.Source
	// Use says that an answer has a Feed's vehicles From one time To another. With no Feed, it gives the query's times.
	Use = watcher.Use
	// Quota is what is Left of the Limit of requests that the Belgian operators' service allows in a day. Live times
	// leave the last Kept requests for updates of the feeds. KeyRefused says that the quota for no key applies.
	Quota = downloads.Quota
)

// Quota returns what is left of the Belgian service's quota, by the requests that were counted in this folder.
func (s *Feeds) Quota(now time.Time) Quota { return s.client.Quota(now) }

// Watch returns a watcher, which has not asked for anything yet. Close ends it.
func (s *Feeds) Watch(t *data.Timetable, o WatchOptions) *Watcher {
	if o.Now == nil {
		o.Now = time.Now
	}
	w := watcher.New(t, s.client, o.CacheDir, o.Language, o.Now)
	for _, f := range o.Feeds {
		requests, err := f.liveRequests()
		w.AddFeed(f.Name, requests, err)
	}
	for _, given := range o.Updates {
		w.Add(given)
	}
	return &Watcher{w}
}

// Close ends the requests that are under way.
func (w *Watcher) Close() { w.sources.Close() }

// Refresh reads the sources that are due, and returns the news once they have answered, or else when ctx ends.
// A slower source goes on in the background, and a later call returns its message.
//
// Belgium's built-in addresses have a quota, so they are asked only if a use lies near the present. Without a key,
// only the addresses of that use's feed are asked.
func (w *Watcher) Refresh(ctx context.Context, uses ...Use) News {
	live, sources, quota := w.sources.Refresh(ctx, uses...)
	return News{live, sources, quota}
}

// liveRequests returns the requests for the addresses that SetLive gave a feed, or else for its operator's addresses.
func (f Feed) liveRequests() (requests []downloads.Request, err error) {
	if f.live == "" {
		return downloads.LiveRequests(strings.ToLower(f.Source))
	}
	for _, address := range f.liveAddresses() {
		r, err := downloads.LiveRequest(address)
		if err != nil {
			return nil, err
		}
		requests = append(requests, r)
	}
	return requests, nil
}

func (f Feed) liveAddresses() []string {
	return strings.FieldsFunc(f.live, func(r rune) bool { return r == '\n' })
}

// LiveOrigins returns the addresses of a feed's live messages, without their secrets. They are the addresses that
// SetLive was given, or else the built-in addresses of the feed's operator.
func (f Feed) LiveOrigins() (origins []string) {
	requests, _ := f.liveRequests() // a Watcher reports a bad address
	for _, r := range requests {
		origins = append(origins, r.Origin())
	}
	return origins
}

// SetLive stores the addresses of a feed's live messages, with any password in them. With no addresses, the feed goes
// back to its built-in addresses, if it has any.
func (s *Feeds) SetLive(ctx context.Context, name string, addresses []string) (kept Feed, err error) {
	var live []string
	for _, address := range addresses {
		if _, err := downloads.ParseURL(address); err != nil {
			return kept, err
		}
		if address = strings.TrimSpace(address); !slices.Contains(live, address) {
			live = append(live, address)
		}
	}
	err = s.changeFeed(ctx, name, func(feeds []Feed, f Feed) error {
		kept = f
		kept.live = strings.Join(live, "\n")
		return s.list.Write(recordsOf(with(feeds, kept)))
	})
	return kept, err
}
