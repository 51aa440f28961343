package ui

import (
	"context"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/ui/internal/panes/bulletin"
	"perron/ui/internal/watch"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

const (
	// tickEvery is how often the clock and the sources are looked at, while either matters. The watcher itself
	// decides when to make a request.
	tickEvery = 2 * time.Second
	// pollEvery is that while a source is being read.
	pollEvery = 150 * time.Millisecond
)

// liveTimes is the conversation with the sources.
type liveTimes struct {
	isLive  bool
	watcher *store.Watcher // nil until it has started, and while they are off
	news    store.News

	due, fetching, polling, ticking bool
	idleTicks                       int // since the last key
}

type (
	watcherMsg struct {
		watcher *store.Watcher
		err     error
	}
	newsMsg struct {
		watcher *store.Watcher
		news    store.News
	}
	pollMsg struct{}
	tickMsg struct{}
)

// toggleLive switches live times on, or off.
func (m *model) toggleLive() tea.Cmd {
	if m.isLive = !m.isLive; m.isLive {
		return m.startWatching()
	}
	m.stopWatching()
	return nil
}

func (m *model) startWatching() tea.Cmd {
	t, start := m.timetable, m.config.Watch
	if t == nil || !m.isLive {
		return nil
	}
	return func() tea.Msg {
		watcher, err := start(t)
		return watcherMsg{watcher, err}
	}
}

func (m *model) stopWatching() {
	if m.watcher != nil {
		m.watcher.Close()
	}
	m.watcher, m.news, m.fetching = nil, store.News{}, false
}

func (m *model) watching(msg watcherMsg) {
	if !m.isLive || m.watcher != nil { // the key was pressed again meanwhile
		msg.watcher.Close()
		return
	}
	m.watcher, m.due = msg.watcher, true
	if msg.err != nil {
		m.toast = msg.err.Error()
	}
}

// fetch asks the watcher for the news, if that is due. The answers that flit by while one types cost no quota.
func (m *model) fetch() tea.Cmd {
	if m.watcher == nil || m.fetching || !m.due {
		return nil
	}
	m.fetching, m.due = true, false
	ctx, watcher, uses := m.ctx, m.watcher, m.uses
	if m.focus.isField() && m.idleTicks < 2 && !m.atHome {
		uses = nil
	}
	return func() tea.Msg {
		ctx, cancel := context.WithTimeout(ctx, pollEvery)
		defer cancel()
		return newsMsg{watcher, watcher.Refresh(ctx, uses...)}
	}
}

func (m *model) fetched(msg newsMsg) tea.Cmd {
	if msg.watcher != m.watcher {
		return nil
	}
	m.fetching, m.news = false, msg.news
	if len(m.news.Sources) == 0 {
		m.toast = format.Sentence(notice.NoSource)
		return m.toggleLive()
	}
	if m.polling || !m.isWaiting() {
		return nil
	}
	m.polling = true
	return m.after(pollEvery, pollMsg{})
}

func (m *model) isWaiting() bool {
	return m.isLive && (len(m.news.Sources) == 0 || slices.ContainsFunc(m.news.Sources, func(s store.Source) bool { return s.Waiting }))
}

// noteUses takes those of a reply, beside or in place of the ones before.
func (m *model) noteUses(reply engine.Reply, beside bool) {
	uses := watch.Uses(reply, m.feeds)
	for _, old := range m.uses {
		if beside && !slices.ContainsFunc(uses, func(u store.Use) bool { return u.Feed == old.Feed }) {
			uses = append(uses, old)
		}
	}
	m.uses, m.due = uses, true
}

// keepTime asks for the next tick, if anything depends on the clock.
func (m *model) keepTime() tea.Cmd {
	if m.ticking || !m.isLive && !m.boardShowsNow() && !m.atHome {
		return nil
	}
	m.ticking = true
	return m.after(tickEvery, tickMsg{})
}

// after is tea.Tick, but ends with the explorer.
func (m *model) after(d time.Duration, msg tea.Msg) tea.Cmd {
	ctx := m.ctx
	return func() tea.Msg {
		select {
		case <-time.After(d):
			return msg
		case <-ctx.Done():
			return nil
		}
	}
}

func (m *model) ticked() tea.Cmd {
	m.ticking, m.due = false, true
	m.idleTicks++
	return m.moveBoard()
}

// alerts returns the alerts of what is selected, of what is cancelled, and of whole operators.
func (m *model) alerts() []data.Alert {
	if !m.answer.given {
		return nil
	}
	return slices.Concat(itinerary.AlertsOf(m.answer.Cancelled, m.selected()), m.answer.Alerts)
}

func (m *model) openBulletin() {
	if !m.isLive {
		m.toast = "Alerts come with live times: press L to switch those on."
		return
	}
	m.overlay = &bulletin.Model{Content: func() ([]data.Alert, store.News) { return m.alerts(), m.news }}
}
