package ui

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/scenery"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/panes/home"
	"perron/ui/internal/wording/notice"
	"perron/ui/search"
)

// loader is the timetable, or how far its loading is.
type loader struct {
	ctx      context.Context
	cancel   context.CancelFunc
	progress progressMsg
	steps    chan progressMsg
	loadErr  error

	timetable   *data.Timetable
	feeds       []data.Feed
	streets     data.StreetMap
	scenery     *scenery.Scenery
	shapes      *data.Shapes
	storedNotes []string // about what the user has stored
}

type (
	progressMsg struct {
		done  float64
		doing string
	}
	loadedMsg struct {
		timetable *data.Timetable
		recent    []data.Match
		needs     journey.Needs // of the flags and the config file
		stars     []home.Entry
		warnings  []string
		err       error
	}
)

func (m *model) load() tea.Cmd {
	steps, ctx, options, config := make(chan progressMsg, 1), m.ctx, m.config.Load, m.config
	options.Progress = func(done float64, doing string) {
		select {
		case steps <- progressMsg{done, doing}:
		default: // the screen has not caught up
		}
	}
	m.steps = steps
	return tea.Batch(next(steps), func() tea.Msg {
		defer close(steps)
		t, err := data.Load(ctx, options)
		if err != nil {
			return loadedMsg{err: err}
		}
		return storedFor(t, config)
	})
}

// storedFor returns a timetable with all that the user has stored, as it is in that.
func storedFor(t *data.Timetable, c Config) loadedMsg {
	msg := loadedMsg{timetable: t, recent: recentIn(t, c.Recent)}
	placesErr := c.Places.GiveTo(t)
	if msg.needs, msg.warnings, msg.err = c.Needs(t); msg.err != nil {
		return msg
	}
	var starsErr error
	msg.stars, starsErr = starsIn(t, c.Stars)
	if err := errors.Join(placesErr, starsErr); err != nil {
		msg.warnings = append(msg.warnings, strings.Split(err.Error(), "\n")...)
	}
	return msg
}

// next waits for the next message of a channel.
func next[M tea.Msg](messages <-chan M) tea.Cmd {
	return func() tea.Msg {
		if msg, ok := <-messages; ok {
			return msg
		}
		return nil
	}
}

func (m *model) progressed(msg progressMsg) tea.Cmd {
	const pause = 40 * time.Millisecond // so that drawing takes no core from the reading
	m.progress = msg
	wait := next(m.steps)
	return tea.Tick(pause, func(time.Time) tea.Msg { return wait() })
}

func (m *model) loaded(msg loadedMsg) tea.Cmd {
	if m.loadErr = msg.err; msg.err != nil {
		return tea.Quit
	}
	m.timetable, m.feeds, m.engine = msg.timetable, msg.timetable.Feeds(), engine.Start(msg.timetable)
	m.streets = m.timetable.StreetMap()
	m.settings.Query, m.settings.Usual = m.config.Fit(m.settings.Query, m.timetable), m.timetable.DefaultWalking()
	needs, given := &m.settings.Query.Needs, msg.needs
	needs.Avoid, needs.WithoutLines, needs.WithoutOperators = given.Avoid, given.WithoutLines, given.WithoutOperators
	m.home.Entries, m.storedNotes = msg.stars, msg.warnings
	m.atHome = m.home.HasAny() && !slices.ContainsFunc(m.ends[:], func(p search.Place) bool { return !p.IsEmpty() })
	m.recent, m.toast = msg.recent, cmp.Or(m.loadNotes()...)
	m.offerRecent()
	return tea.Batch(next(m.engine.Replies()), m.loadForMap(), m.startWatching())
}

// loadForMap gets what only the map needs. No search waits for that.
func (m *model) loadForMap() tea.Cmd {
	ctx, t := m.ctx, m.timetable
	orToast := func(loaded tea.Msg, err error) tea.Msg {
		if err != nil {
			return toastMsg("The map shows less: " + err.Error())
		}
		return loaded
	}
	return tea.Batch(func() tea.Msg { return orToast(scenery.New(ctx, t)) }, func() tea.Msg { return orToast(t.Shapes(ctx)) })
}

// loadNotes returns what there is to say of the loading, the most pressing first. Some may be blank.
func (m *model) loadNotes() []string {
	return append(slices.Clip(m.storedNotes), notice.UnusedMap(m.streets), notice.Language(m.feeds, m.config.Load.Language), notice.Rows(m.feeds))
}
