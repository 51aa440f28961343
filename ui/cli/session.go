package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/adrg/xdg"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/wording/notice"
	"perron/ui/internal/wording/when"
)

func cacheDir() string { return filepath.Join(xdg.CacheHome, "perron") }
func dataDir() string  { return filepath.Join(xdg.DataHome, "perron") }
func stateDir() string { return filepath.Join(xdg.StateHome, "perron") }

// loadOptions says what to load: the feeds of --feed and the maps of --streets, or else the added feeds and maps.
func (a *app) loadOptions() (o data.Options, err error) {
	o = data.Options{Feeds: a.feeds, Encodings: map[string]string{}, CacheDir: cacheDir(), Language: a.language}
	if slices.Contains(a.feeds, "") {
		return o, errors.New("--feed needs a path")
	}
	for _, path := range a.feeds {
		o.Encodings[path] = a.encoding
	}
	if o.Streets, err = a.streetPaths(); err != nil || len(a.feeds) > 0 {
		return o, err
	}
	feeds, paths, err := addedFeeds.copies(data.ErrFeed)
	for i, f := range feeds {
		o.Encodings[paths[i]] = cmp.Or(a.encoding, f.Encoding)
	}
	o.Feeds = paths
	return o, err
}

// load loads the timetable, with a progress bar if that takes long, and gives it the user's names for places.
func (a *app) load(ctx context.Context) (*data.Timetable, error) {
	o, err := a.loadOptions()
	if err != nil {
		return nil, err
	}
	bar := a.progressBar()
	defer bar.clear()
	o.Progress = bar.show
	t, err := data.Load(ctx, o)
	if err != nil {
		return nil, err
	}
	if err := openPlaces().GiveTo(t); err != nil {
		bar.clear()
		a.say(err.Error())
	}
	return t, nil
}

// session is a loaded timetable, and what is needed to put questions to it.
type session struct {
	*data.Timetable
	*app
	planner   *engine.Planner
	listed    []data.Feed
	streetMap data.StreetMap
	shapes    *data.Shapes   // nil unless --paths asks for them
	watcher   *store.Watcher // nil unless live times are asked for
}

// withSession checks the flags, loads the timetable, and hands it to a command.
func (a *app) withSession(ctx context.Context, f *searchFlags, command func(*session) error) error {
	if err := f.check(a.now(), a.defaults); err != nil {
		return err
	}
	t, err := a.load(ctx)
	if err != nil {
		return err
	}
	defer t.Close()
	s := &session{Timetable: t, app: a, planner: engine.NewPlanner(t), listed: t.Feeds(), streetMap: t.StreetMap()}
	if f.paths {
		if s.shapes, err = t.Shapes(ctx); err != nil {
			return err
		}
	}
	if f.isLive() {
		if s.watcher, err = a.watch(t, f.updates, f.live); err != nil {
			a.say(err.Error())
		}
		defer s.watcher.Close()
	}
	q, aside, err := f.find(t, f.fit(f.query, t), queryScopes, a.defaults)
	if err != nil {
		return err
	}
	f.query = settled(q)
	a.say(aside.warnings...)
	a.say(notice.Rows(s.listed), notice.Language(s.listed, a.language), notice.UnusedMap(s.streetMap))
	return command(s)
}

// answer is the reply to a search, with all else that is printed beside the reply.
type answer struct {
	engine.Reply
	warnings []string
	shapes   *data.Shapes // set if each leg is to have its path
	news     *store.News  // set if live times were asked for
}

// ask resolves the ends and the time of a request, and runs it. For a board or a reach, to is empty.
func (s *session) ask(ctx context.Context, r engine.Request, from, to, at string) (answer, error) {
	q := &r.Query
	var err error
	if q.From, err = s.Resolve(from); err != nil {
		return answer{}, err
	}
	if r.Kind != engine.Departures && r.Kind != engine.Reach {
		if q.To, err = s.Resolve(to); err != nil {
			return answer{}, err
		}
	}
	return s.askAt(ctx, r, at, slices.Concat(missingNumber(s.Timetable, from, q.From), missingNumber(s.Timetable, to, q.To)))
}

// askAt resolves the time of a request that has its ends already, and runs it. aboutEnds has warnings about the ends.
func (s *session) askAt(ctx context.Context, r engine.Request, at string, aboutEnds []string) (_ answer, err error) {
	q, warnings := &r.Query, append([]string{}, aboutEnds...)
	if s.IsDemo() {
		warnings = append(warnings, notice.Demo)
	}
	var moved bool
	if q.At, moved, err = when.InService(at, s.now().Truncate(time.Second).In(s.Zone(q.From)), s.Timetable); err != nil {
		return answer{}, err
	} else if moved {
		warnings = append(warnings, notice.Moved(q.At))
		warnings = append(warnings, notice.Expired(s.listed, q.At, s.now())...)
	}
	if r.Kind == engine.Day {
		q.ArriveBy = false
		q.At, r.Within = when.Day(q.At)
	}
	warnings = append(warnings, notice.Coverage(s.listed, q.At, s.now())...)
	warnings = append(warnings, notice.Provisions(*q, s.listed, s.streetMap)...)

	r.Explain = true
	reply, news := s.answerLive(ctx, r)
	if errors.Is(reply.Err, journey.ErrSamePlace) {
		return answer{}, fmt.Errorf("%w, %s: give two different ones", reply.Err, q.From.Name)
	}
	if stopped := notice.Stopped(reply); stopped != "" {
		warnings = append(warnings, stopped+"; raise --budget, or ask for fewer --criteria")
	}
	warnings = append(append(warnings, notice.Ends(reply)...), liveWarnings(news)...)
	return answer{reply, warnings, s.shapes, news}, reply.Err
}

// missingNumber warns if an end is not the house that a text asked for.
func missingNumber(t *data.Timetable, text string, end data.End) []string {
	if len(end.Stops) > 0 || end.Name == end.Ref {
		return nil
	}
	if found := t.Search(text, 1); len(found) > 0 && found[0].Missing != "" {
		return []string{"the map has no number " + found[0].Missing + " there, so taking " + end.Name}
	}
	return nil
}

// askAndWarn is ask for a command that makes a single search. It prints the warnings. If the search finds nothing and
// no --horizon was given, it looks beyond the usual horizon.
func (s *session) askAndWarn(ctx context.Context, r engine.Request, from, to, at string) (answer, error) {
	r.LookOn = r.Query.Horizon == 0
	result, err := s.ask(ctx, r, from, to, at)
	if err == nil {
		expired := notice.Expired(s.listed, result.Request.Query.At, s.now())
		s.say(slices.DeleteFunc(expired, func(w string) bool { return slices.Contains(result.warnings, w) })...)
		s.say(result.warnings...)
	}
	return result, err
}
