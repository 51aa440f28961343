package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/watch"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// livePatience is how long one answer waits for all its live sources. With the start and the search, a command then
// takes under 3 s.
const livePatience = 2500 * time.Millisecond

// watch returns a watcher of the files and URLs in updates. If added is set, it also watches the live addresses of the
// added feeds that are in the timetable. If the added feeds cannot be listed, it returns a watcher and the error.
func (a *app) watch(t *data.Timetable, updates []string, added bool) (_ *store.Watcher, err error) {
	kept := addedFeeds.store()
	o := store.WatchOptions{Updates: updates, CacheDir: cacheDir(), Language: usersLanguage(), Now: a.now}
	if added {
		o.Feeds, err = kept.List()
	}
	o.Feeds = slices.DeleteFunc(o.Feeds, func(f store.Feed) bool {
		return len(a.feeds) > 0 && !slices.ContainsFunc(t.Feeds(), func(own data.Feed) bool { return own.Name == f.Name })
	})
	return kept.Watch(t, o), err
}

// usersLanguage returns the language of the user's locale, as in nl-BE, or "".
func usersLanguage() string {
	locale, _, _ := strings.Cut(cmp.Or(os.Getenv("LC_ALL"), os.Getenv("LC_MESSAGES"), os.Getenv("LANG")), ".")
	return strings.ReplaceAll(locale, "_", "-")
}

// answerLive answers a request, on the newest live times if those were asked for. Only the answer shows which feeds'
// live times are needed. So it fetches them after the search, and searches again for as long as a fetch brings news.
func (s *session) answerLive(ctx context.Context, r engine.Request) (engine.Reply, *store.News) {
	if s.watcher == nil {
		return s.planner.Answer(ctx, r, nil), nil
	}
	patience := livePatience
	refresh := func(uses []store.Use) store.News {
		start := time.Now()
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		defer func() { patience -= time.Since(start) }()
		return s.watcher.Refresh(ctx, uses...)
	}
	uses := watch.Asked(r.Query)
	for news, rounds := refresh(uses), len(s.listed); ; rounds-- {
		r.Query.Live = news.Live
		reply := s.planner.Answer(ctx, r, nil)
		if reply.Err != nil || news.Quota.Limit == 0 || patience <= 0 || rounds == 0 {
			return reply, &news
		}
		uses = append(uses, watch.Uses(reply, s.listed)...)
		if news = refresh(uses); news.Live == r.Query.Live {
			return reply, &news
		}
	}
}

// liveWarnings returns a warning for each live source that has failed, or has not answered yet.
func liveWarnings(news *store.News) []string {
	if news == nil {
		return nil
	}
	if len(news.Sources) == 0 {
		return []string{notice.NoSource}
	}
	for i := range news.Sources {
		if s := &news.Sources[i]; s.Waiting {
			s.Problem = fmt.Errorf("it gave no answer within %s", livePatience)
		}
	}
	return notice.Troubles(*news)
}

// framed returns the lines of an answer under a title, with the state of its live times and the text of its alerts.
func (s *session) framed(t *theme.Theme, title string, r answer, lines []screen.Line) []screen.Line {
	top := []screen.Line{heading(t, title, r.Request.Query)}
	if r.news != nil {
		age, lacking := notice.Live(*r.news, s.listed, s.now())
		facts := slices.DeleteFunc([]string{age, lacking, notice.Quota(r.news.Quota)}, func(fact string) bool { return fact == "" })
		top = append(top, screen.Line{t.Muted.Of(strings.Join(facts, " · "))})
	}
	if cancelled := notice.Cancelled(r.Reply); cancelled != "" {
		top = append(top, screen.Line{t.Warning.Of("✕ " + cancelled)})
	}
	return slices.Concat(top, lines, itinerary.AlertLines(t, r.alertsToRead(), 0))
}

// alertsToRead returns the alerts to print in full: the alerts of whole operators and of the departures, and any alert
// of a leg that has more than the header which the leg shows already.
func (r answer) alertsToRead() []data.Alert {
	ofLegs := slices.DeleteFunc(itinerary.AlertsOf(nil, r.journeys()...), func(alert data.Alert) bool { return alert.Description == "" && alert.URL == "" })
	told := journey.Journey{Legs: append([]journey.Leg{{Alerts: r.Alerts}, {Alerts: ofLegs}}, r.Departures...)}
	return itinerary.AlertsOf(r.Cancelled, told)
}
