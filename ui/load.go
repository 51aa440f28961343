package ui

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/scenery"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/home"
	"perron/ui/internal/wording/notice"
	"perron/ui/search"
)

// loader is the part that loads the timetable, and after that what only the map needs.
type loader struct {
	panes.Loaded
	progress progressMsg
	steps    chan progressMsg
	err      error
	notes    []string // what there is to say of the loading, the most pressing first; some may be blank
}

type (
	progressMsg struct {
		done  float64
		doing string
	}
	readyMsg  struct{} // the screen is ready for the next progressMsg
	loadedMsg struct {
		panes.Loaded
		recent []data.Match
		found  journey.Query // see Config.Find
		stars  []home.Entry
		notes  []string
		err    error
	}
)

func (l *loader) start(ctx context.Context, c Config) tea.Cmd {
	steps := make(chan progressMsg, 1)
	c.Load.Progress = func(done float64, doing string) {
		select {
		case steps <- progressMsg{done, doing}:
		default: // the screen has not caught up
		}
	}
	l.steps = steps
	return tea.Batch(panes.Receive(steps), func() tea.Msg {
		defer close(steps)
		return load(ctx, c)
	})
}

// load loads the timetable, and finds in the timetable all that the user has stored.
func load(ctx context.Context, c Config) loadedMsg {
	t, err := data.Load(ctx, c.Load)
	if err != nil {
		return loadedMsg{err: err}
	}
	msg := loadedMsg{Loaded: panes.Loaded{Timetable: t, Feeds: t.Feeds(), Streets: t.StreetMap()}, recent: search.ReadRecent(c.Recent, t)}
	placesErr := c.Places.GiveTo(t)
	if msg.found, msg.notes, msg.err = c.Find(t); msg.err != nil {
		return msg
	}
	msg.stars, err = home.Read(c.Stars, t)
	if err := errors.Join(placesErr, err); err != nil {
		msg.notes = append(msg.notes, strings.Split(err.Error(), "\n")...)
	}
	msg.notes = append(msg.notes, notice.UnusedMap(msg.Streets), notice.Language(msg.Feeds, c.Load.Language), notice.Rows(msg.Feeds))
	return msg
}

// Update takes the progress of the loading, and what has loaded for the map.
func (l *loader) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	const pause = 40 * time.Millisecond // so that drawing takes no core from the reading
	switch msg := msg.(type) {
	case progressMsg:
		l.progress = msg
		return env.After(pause, readyMsg{})
	case readyMsg:
		return panes.Receive(l.steps)
	case *scenery.Scenery:
		l.Scenery = msg
	case *data.Shapes:
		l.Shapes = msg
	}
	return nil
}

// loadForMap returns the commands that load what only the map needs, so that no search waits for it.
func loadForMap(ctx context.Context, t *data.Timetable) tea.Cmd {
	return tea.Batch(func() tea.Msg { return scenery.New(t) }, func() tea.Msg {
		shapes, err := t.Shapes(ctx)
		if err != nil {
			return panes.Toast("The map shows less: " + err.Error())
		}
		return shapes
	})
}

// View draws how far the loading is.
func (l *loader) View(c screen.Canvas, env panes.Env) {
	if t, p := env.Theme, l.progress; p.doing != "" {
		bar := append(t.Bar(p.done, min(40, c.W-5)), screen.Plain(fmt.Sprintf(" %3.0f%%", 100*p.done)))
		c.DrawCentred([]screen.Line{{t.Strong.Of(p.doing)}, bar, nil, {t.Muted.Of("Only the first start takes this long.")}})
	}
}
