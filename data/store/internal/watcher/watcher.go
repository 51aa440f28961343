// Package watcher keeps a timetable's live times up to date, from files and from the web.
//
// It decides which sources to read and how often, and shares what it fetches with other perrons.
package watcher

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"perron/data"
	"perron/data/internal/clean"
	"perron/data/store/internal/downloads"
	"perron/data/store/internal/lists"
)

const (
	// oldestMessage is the age beyond which a message from the web is not used.
	oldestMessage = 10 * time.Minute
	// The operators are asked only about vehicles that are under way between nearBefore ago and nearAfter from now.
	nearBefore, nearAfter = 15 * time.Minute, 2 * time.Hour
)

// A Watcher reads its sources when Refresh is called. Once the sources are added, it is safe for concurrent use.
type Watcher struct {
	timetable          *data.Timetable
	client             *downloads.LiveClient
	cacheDir, language string
	now                func() time.Time
	ctx                context.Context
	// Close ends the requests that are under way.
	Close context.CancelFunc

	mu      sync.Mutex
	sources []*watched
	applied []*data.Message // the messages that live was made from
	live    *data.Live
}

// watched is a source, with its reader and its latest message.
type watched struct {
	Source
	reader  reader            // nil if the source's address is not valid
	request downloads.Request // zero unless the source is on the web
	wanted  bool              // the source may be asked at this Refresh
	message *data.Message
}

// Source is the state of a source of live messages.
type Source struct {
	// Name is the source's path, or its address without any secret.
	Name string
	// Feed names the added feed that the source belongs to, or is "".
	Feed string
	// Report says how the source's message was applied. It is nil if no message is in use.
	Report *data.Report
	// Problem says what is wrong with the source. An earlier message may still be in use.
	Problem error
	// Waiting is set while the source is being read.
	Waiting bool
}

// Use says that an answer has a Feed's vehicles From one time To another. With no Feed, it gives the query's times.
type Use struct {
	Feed     string
	From, To time.Time
}

// New returns a watcher with no sources. Unless cacheDir is "", perrons share their messages there.
func New(t *data.Timetable, client *downloads.Client, cacheDir, language string, now func() time.Time) *Watcher {
	w := &Watcher{timetable: t, client: client.Live(cacheDir, now), cacheDir: cacheDir, language: language, now: now}
	w.ctx, w.Close = context.WithCancel(context.Background())
	return w
}

// AddFeed adds the sources of an added feed. An error from making their requests becomes a source with that Problem.
func (w *Watcher) AddFeed(name string, requests []downloads.Request, err error) {
	if err != nil {
		w.sources = append(w.sources, &watched{Source: Source{Name: name, Feed: name, Problem: err}})
	}
	for _, r := range requests {
		w.addWeb(name, r)
	}
}

// Add adds a file or a URL that belongs to no feed.
func (w *Watcher) Add(given string) {
	name := clean.ID(clean.Address(given))
	if before, query, _ := strings.Cut(name, "?"); strings.Contains(query, "=") {
		name = before // a URL that lacks its scheme passes for a path, and its query may be a secret
	}
	if !clean.IsAddress(given) {
		w.sources = append(w.sources, &watched{Source: Source{Name: name}, reader: &fileReader{path: given}})
	} else if r, err := downloads.LiveRequest(given); err != nil {
		w.sources = append(w.sources, &watched{Source: Source{Name: name, Problem: err}})
	} else {
		w.addWeb("", r)
	}
}

func (w *Watcher) addWeb(feed string, r downloads.Request) {
	web := &webReader{client: w.client, request: r, now: w.now}
	if feed != "" || r.Metered {
		name := downloads.AddressHash(r.URL)
		if r.Key != "" {
			name += "-keyed"
		}
		web.shared = lists.NoteIn[attempt](w.cacheDir, "live/"+name+".json")
	}
	w.sources = append(w.sources, &watched{Source: Source{Name: r.Origin(), Feed: feed}, reader: web, request: r})
}

// Refresh reads the sources that are due, and waits until they have answered or ctx ends. It returns the live times,
// the state of each source, and what is left of the quota if any source is metered.
func (w *Watcher) Refresh(ctx context.Context, uses ...Use) (*data.Live, []Source, downloads.Quota) {
	ctx, done := context.WithCancel(ctx)
	w.start(uses, done)
	<-ctx.Done()
	return w.news()
}

// start reads each source that is not being read, on a goroutine of its own. It calls done when all have been read.
func (w *Watcher) start(uses []Use, done func()) {
	w.mu.Lock() // read takes this lock before it waits for its turn, so the first group is complete by then
	defer w.mu.Unlock()
	var first, second sync.WaitGroup
	for _, s := range w.sources {
		if s.reader == nil || s.Waiting || w.ctx.Err() != nil {
			continue
		}
		isKeyed := w.client.IsKeyed(s.request)
		s.Waiting, s.wanted = true, s.isWanted(uses, isKeyed, w.now())
		if s.request.Metered && !isKeyed && s.request.IsForAlerts() { // times have the first claim on a scarce quota
			second.Go(func() { w.read(s, first.Wait) })
		} else {
			first.Go(func() { w.read(s, func() {}) })
		}
	}
	go func() {
		first.Wait()
		second.Wait()
		done()
	}()
}

func (s *watched) isWanted(uses []Use, isKeyed bool, now time.Time) bool {
	if !s.request.Metered || s.Feed == "" {
		return true
	}
	return slices.ContainsFunc(uses, func(u Use) bool {
		isNear := u.From.Before(now.Add(nearAfter)) && u.To.After(now.Add(-nearBefore))
		return isNear && (u.Feed == s.Feed || isKeyed)
	})
}

// read gets a source's latest message. Until the server answers, a message that needs no request is in use.
func (w *Watcher) read(s *watched, waitForTurn func()) {
	var message *data.Message
	problem := data.Guard(func() (err error) {
		if s.wanted {
			known, _ := s.reader.latest(w.ctx, false) // any problem comes again below
			w.mu.Lock()
			s.message = known
			w.mu.Unlock()
			waitForTurn()
		}
		message, err = s.reader.latest(w.ctx, s.wanted)
		return err
	})
	w.mu.Lock()
	defer w.mu.Unlock()
	s.message, s.Problem, s.Waiting = message, problem, false
}

func (w *Watcher) news() (live *data.Live, sources []Source, quota downloads.Quota) {
	w.mu.Lock()
	defer w.mu.Unlock()
	var (
		messages, labelled []*data.Message
		sourceOf           []int // the index of each message's source
	)
	for i, s := range w.sources {
		state, message := s.at(w.now())
		sources = append(sources, state)
		if s.request.Metered && quota.Limit == 0 {
			quota = w.client.Quota(s.request)
		}
		if message != nil {
			own := *message
			own.Source, own.Feed, own.Language = s.Name, s.Feed, w.language
			messages, labelled, sourceOf = append(messages, message), append(labelled, &own), append(sourceOf, i)
		}
	}
	if !slices.Equal(messages, w.applied) {
		w.applied, w.live = messages, nil
	}
	if w.live == nil && len(labelled) > 0 {
		w.live = w.timetable.Live(labelled...)
	}
	for k, report := range w.live.Reports() {
		sources[sourceOf[k]].Report = &report
	}
	return w.live, sources, quota
}

// at returns the state of a source at some time, and its message unless the message is too old by then.
func (s *watched) at(now time.Time) (Source, *data.Message) {
	state := s.Source
	if s.message == nil || s.request.URL == nil {
		return state, s.message
	}
	asOf := s.message.AsOf()
	if max(now.Sub(asOf), now.Sub(s.message.Fetched)) <= oldestMessage { // the message's own time may lie in the future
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
