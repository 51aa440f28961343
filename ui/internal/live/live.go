// Package live is the part of the explorer that follows live times. It starts a watcher of the sources, asks the
// watcher for news whenever that is due, and makes the clock tick.
package live

import (
	"context"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/notice"
)

const (
	// tickEvery is how often the explorer looks at the clock and at the sources, while either matters. The watcher
	// itself decides when to make a request.
	tickEvery = 2 * time.Second
	// pollEvery is how often the explorer checks on a source that is being fetched.
	pollEvery = 150 * time.Millisecond
)

// Model is the state of the live times.
type Model struct {
	// Watch starts a watcher. It returns a watcher even with an error.
	Watch func(*data.Timetable) (*store.Watcher, error)
	IsOn  bool
	News  store.News
	// IsDue is set, by anybody, when the news should be fetched at the next chance.
	IsDue bool
	// IdleTicks counts the ticks since the last key.
	IdleTicks int

	watcher *store.Watcher // nil until it has started, and while live times are off
	// fetching, polling and ticking are each set while such a command is under way, so that there is never a second.
	fetching, polling, ticking bool
}

type (
	// TickMsg says that the clock has moved on.
	TickMsg struct{}
	// PollMsg says that a source which was being fetched may have answered.
	PollMsg struct{}

	watcherMsg struct {
		watcher *store.Watcher
		err     error
	}
	newsMsg struct {
		watcher *store.Watcher
		news    store.News
	}
)

// Update switches live times on or off, and takes what the watcher and the clock say.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	switch msg := msg.(type) {
	case panes.ToggleLive:
		m.Stop()
		m.IsOn = !m.IsOn
		return m.Start(env.Timetable)
	case watcherMsg:
		if !m.IsOn || m.watcher != nil { // the key was pressed again meanwhile
			msg.watcher.Close()
		} else if m.watcher, m.IsDue = msg.watcher, true; msg.err != nil {
			env.Tell(panes.Toast(msg.err.Error()))
		}
	case newsMsg:
		return m.fetched(msg, env)
	case PollMsg:
		m.polling, m.IsDue = false, true
	case TickMsg:
		m.ticking, m.IsDue = false, true
		m.IdleTicks++
	}
	return nil
}

// Start returns the command that starts a watcher, if live times are on and the timetable has loaded.
func (m *Model) Start(t *data.Timetable) tea.Cmd {
	if t == nil || !m.IsOn {
		return nil
	}
	watch := m.Watch
	return func() tea.Msg {
		watcher, err := watch(t)
		return watcherMsg{watcher, err}
	}
}

// Stop ends the watcher, and forgets its news.
func (m *Model) Stop() {
	if m.watcher != nil {
		m.watcher.Close()
	}
	m.watcher, m.News, m.fetching = nil, store.News{}, false
}

// Fetch returns the command that gets the news for the feeds that an answer uses, if the news is due.
func (m *Model) Fetch(uses []store.Use, env panes.Env) tea.Cmd {
	if m.watcher == nil || m.fetching || !m.IsDue {
		return nil
	}
	m.fetching, m.IsDue = true, false
	if isTyping := env.Focus.IsField() && m.IdleTicks < 2 && !env.AtHome; isTyping {
		uses = nil // the answers that flit by while the user types cost no quota
	}
	watcher := m.watcher
	return func() tea.Msg {
		ctx, cancel := context.WithTimeout(env.Context, pollEvery)
		defer cancel()
		return newsMsg{watcher, watcher.Refresh(ctx, uses...)}
	}
}

func (m *Model) fetched(msg newsMsg, env panes.Env) tea.Cmd {
	if msg.watcher != m.watcher {
		return nil
	}
	m.fetching, m.News = false, msg.news
	if len(m.News.Sources) == 0 {
		env.Tell(panes.Toast(format.Sentence(notice.NoSource)), panes.ToggleLive{})
	} else if m.IsWaiting() && !m.polling {
		m.polling = true
		return env.After(pollEvery, PollMsg{})
	}
	return nil
}

// IsWaiting reports whether some source has yet to answer.
func (m *Model) IsWaiting() bool {
	return m.IsOn && (len(m.News.Sources) == 0 || slices.ContainsFunc(m.News.Sources, func(s store.Source) bool { return s.Waiting }))
}

// Tick returns the command for the next tick, if live times are on or the screen follows the clock.
func (m *Model) Tick(followsClock bool, env panes.Env) tea.Cmd {
	if m.ticking || !m.IsOn && !followsClock {
		return nil
	}
	m.ticking = true
	return env.After(tickEvery, TickMsg{})
}
