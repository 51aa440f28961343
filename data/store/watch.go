package store

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"perron/data"
	"perron/data/internal/clean"
)

const (
	// oldestMessage is the age beyond which one that was fetched is dropped.
	oldestMessage = 10 * time.Minute
	// The operators are asked only about what is under way from so long before now to so long after.
	nearBefore, nearAfter = 15 * time.Minute, 2 * time.Hour
)

// WatchOptions says which sources of live messages to watch.
type WatchOptions struct {
	// Feeds are added ones, whose LiveOrigins are watched.
	Feeds []Feed
	// Updates are further files and URLs. They come last, so their news of a run decides.
	Updates []string
	// CacheDir, unless it is "", is where perrons share what they have fetched for feeds.
	CacheDir string
	// Language is that of a data.Message.
	Language string
	// Now is time.Now if it is nil.
	Now func() time.Time
}

// Watcher keeps a timetable's live times up to date, as far as Refresh asks it to. It is safe for concurrent use.
type Watcher struct {
	timetable *data.Timetable
	store     *Feeds
	options   WatchOptions
	refusal   *refusal
	ctx       context.Context
	cancel    context.CancelFunc

	mu      sync.Mutex
	sources []*watched
	applied []*data.Message // as the sources gave them
	live    *data.Live
}

// watched is a source, with what last came of it.
type watched struct {
	Source
	source
	request request // of one on the web
	wanted  bool
	message *data.Message
}

// Source is the state of one that is watched.
type Source struct {
	// Name is its path, or its address without any secret.
	Name string
	// Feed is the added one that has its address, if any has.
	Feed string
	// Report is that of its message, or nil if none is in use.
	Report *data.Report
	// Problem says what is wrong with it. An earlier message may still be in use.
	Problem error
	// Waiting is set while it is being read.
	Waiting bool
}

// News is the live times at some moment.
type News struct {
	// Live is nil if no source has a message. It stays the same until one has another.
	Live    *data.Live
	Sources []Source
	// Quota is zero unless one of them is the Belgian service.
	Quota Quota
}

// Use says that an answer has a feed's vehicles from one time to another. With no Feed, it only says what was asked.
type Use struct {
	Feed     string
	From, To time.Time
}

// Watch returns a watcher, which has not asked for anything yet. Close ends it.
func (s *Feeds) Watch(t *data.Timetable, o WatchOptions) *Watcher {
	if o.Now == nil {
		o.Now = time.Now
	}
	w := &Watcher{timetable: t, store: s, options: o, refusal: newRefusal(o.CacheDir, personalKey())}
	w.ctx, w.cancel = context.WithCancel(context.Background())
	for _, f := range o.Feeds {
		requests, err := f.liveRequests()
		if err != nil {
			w.add(f.Name, f.Name, brokenSource{err})
		}
		for _, r := range requests {
			w.addWeb(f.Name, r)
		}
	}
	for _, given := range o.Updates {
		name := sourceName(given)
		if !clean.IsAddress(given) {
			w.add(name, "", &fileSource{path: given})
		} else if r, err := liveRequest(given); err != nil {
			w.add(name, "", brokenSource{err})
		} else {
			w.addWeb("", r)
		}
	}
	return w
}

// sourceName returns a path or a URL without any secret, even if it is a URL that lacks its scheme.
func sourceName(given string) string {
	name := clean.ID(clean.Address(given))
	if before, query, _ := strings.Cut(name, "?"); strings.Contains(query, "=") {
		return before
	}
	return name
}

func (w *Watcher) add(name, feed string, s source) *watched {
	w.sources = append(w.sources, &watched{Source: Source{Name: name, Feed: feed}, source: s})
	return w.sources[len(w.sources)-1]
}

func (w *Watcher) addWeb(feed string, r request) {
	s := &webSource{store: w.store, request: r, refusal: w.refusal, now: w.options.Now}
	if feed != "" || r.metered {
		s.shelf = shelfFor(w.options.CacheDir, r)
	}
	w.add(withoutQuery(r.url), feed, s).request = r
}

// Close ends the requests that are under way.
func (w *Watcher) Close() { w.cancel() }

// Refresh reads the sources that are due, and returns the news once they have answered, or else when ctx ends.
// Those that take longer go on in the background, and a later call has what came of them.
//
// Belgium's built-in addresses have a quota. They are asked only if some of the uses are near now and, without
// a key, only those of the feeds that are used then.
func (w *Watcher) Refresh(ctx context.Context, uses ...Use) News {
	done := w.start(uses)
	select {
	case <-done:
	case <-ctx.Done():
	}
	return w.news()
}

// start reads each source that is not being read, on a goroutine of its own. The channel closes when all are done.
func (w *Watcher) start(uses []Use) <-chan struct{} {
	w.mu.Lock()
	defer w.mu.Unlock()
	var first, second []*watched
	for _, s := range w.sources {
		if s.Waiting || w.ctx.Err() != nil {
			continue
		}
		isKeyed := w.refusal.isKeyed(s.request, w.options.Now())
		s.Waiting, s.wanted = true, s.isWanted(uses, isKeyed, w.options.Now())
		if s.request.metered && !isKeyed && s.request.isForAlerts() { // times have the first claim on a scarce quota
			second = append(second, s)
		} else {
			first = append(first, s)
		}
	}
	var firstRead, secondRead sync.WaitGroup
	for _, s := range first {
		firstRead.Go(func() { w.read(s, func() {}) })
	}
	for _, s := range second {
		secondRead.Go(func() { w.read(s, firstRead.Wait) })
	}
	done := make(chan struct{})
	go func() {
		firstRead.Wait()
		secondRead.Wait()
		close(done)
	}()
	return done
}

func (s *watched) isWanted(uses []Use, isKeyed bool, now time.Time) bool {
	if !s.request.metered || s.Feed == "" {
		return true
	}
	return slices.ContainsFunc(uses, func(u Use) bool {
		isNear := u.From.Before(now.Add(nearAfter)) && u.To.After(now.Add(-nearBefore))
		return isNear && (u.Feed == s.Feed || isKeyed)
	})
}

// read takes a source's latest message. What it has already is in use while it waits for its turn, and for its answer.
func (w *Watcher) read(s *watched, waitForTurn func()) {
	if s.wanted {
		known, _ := s.guardedLatest(w.ctx, false) // any problem comes again below
		w.mu.Lock()
		s.message = known
		w.mu.Unlock()
		waitForTurn()
	}
	message, problem := s.guardedLatest(w.ctx, s.wanted)
	w.mu.Lock()
	defer w.mu.Unlock()
	s.message, s.Problem, s.Waiting = message, problem, false
}

func (s *watched) guardedLatest(ctx context.Context, wanted bool) (message *data.Message, problem error) {
	problem = data.Guard(func() (err error) {
		message, err = s.latest(ctx, wanted)
		return err
	})
	return message, problem
}

func (w *Watcher) news() (news News) {
	w.mu.Lock()
	defer w.mu.Unlock()
	now := w.options.Now()
	var (
		given, named []*data.Message
		givers       []int
	)
	for i, s := range w.sources {
		state, message := s.at(now)
		news.Sources = append(news.Sources, state)
		if s.request.metered && news.Quota.Limit == 0 {
			isKeyed := w.refusal.isKeyed(s.request, now)
			news.Quota = w.store.requests.quota(isKeyed, now)
			news.Quota.KeyRefused = s.request.key != "" && !isKeyed
		}
		if message != nil {
			own := *message
			own.Source, own.Feed, own.Language = s.Name, s.Feed, w.options.Language
			given, named, givers = append(given, message), append(named, &own), append(givers, i)
		}
	}
	if !slices.Equal(given, w.applied) {
		w.applied, w.live = given, nil
	}
	if w.live == nil && len(named) > 0 {
		w.live = w.timetable.Live(named...)
	}
	news.Live = w.live
	for k, report := range w.live.Reports() {
		news.Sources[givers[k]].Report = &report
	}
	return news
}

// at returns the state of a source at some time, and its message unless that is too old by then.
func (s *watched) at(now time.Time) (Source, *data.Message) {
	state := s.Source
	if s.message == nil || s.request.url == nil {
		return state, s.message
	}
	asOf := s.message.AsOf()
	if max(now.Sub(asOf), now.Sub(s.message.Fetched)) <= oldestMessage { // its own time may lie in the future
		return state, s.message
	}
	if state.Problem == nil && s.wanted && !s.Waiting {
		how := "from"
		if asOf.After(now) {
			how = "though it is stamped in the future, at"
		}
		state.Problem = fmt.Errorf("its message is over %d minutes old, %s %s", oldestMessage/time.Minute, how, asOf.UTC().Format("2006-01-02 15:04 UTC"))
	}
	return state, nil
}
