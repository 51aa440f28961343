// Package home is the pane on which the explorer opens: the starred queries, each with its next journeys.
package home

import (
	"reflect"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/starred"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// Entry is a starred query.
type Entry struct {
	Star store.Star
	// Query has the star's ends and conditions, unless Err says why the timetable lacks them.
	Query journey.Query
	Err   error
	// IsOff is set if the star has just been taken off. The entry stays on show, so that the star can be put back.
	IsOff bool
	// Reply is the engine's last answer to the query. It is not Done until there has been an answer.
	Reply engine.Reply
}

// Model is the pane of the starred queries, and keeps them in step with the user's file of stars.
type Model struct {
	Stars   *store.Stars
	Entries []Entry
	cursor  screen.Cursor
}

// ChangedMsg has the starred queries as they are stored after a change, and what to say of the change.
type ChangedMsg struct {
	entries []Entry
	report  string
}

// Read returns the stored stars as queries of a timetable.
func Read(stars *store.Stars, t *data.Timetable) ([]Entry, error) {
	all, err := stars.List()
	entries := make([]Entry, len(all))
	for i, star := range all {
		entries[i].Star = star
		entries[i].Query, entries[i].Err = starred.Query(t, star)
	}
	return entries, err
}

// HasAny reports whether some starred query can be asked of this timetable.
func (m *Model) HasAny() bool {
	return slices.ContainsFunc(m.Entries, func(e Entry) bool { return e.Err == nil && !e.IsOff })
}

// Find returns the index of a query's star, or -1. A star that was opened under some settings has their conditions too.
func (m *Model) Find(q, settings journey.Query) int {
	return slices.IndexFunc(m.Entries, func(e Entry) bool {
		return e.Err == nil && !e.IsOff && (starred.Same(e.Query, q) || starred.Same(starred.Under(settings, e.Query), q))
	})
}

// KeyMap lists what the pane can do. The explorer opens with the focus on From, and the pane then leaves the letters
// to that field.
func (m *Model) KeyMap(env panes.Env) keys.Map {
	motion, hints := keys.Motion, []keys.Hint{
		keys.Enter.Hint("open"), keys.Select.Hint("select"), keys.From.Hint("new search"),
		keys.Star.Hint("star off / on"), keys.Live.Hint("live"), keys.Settings.Hint("settings"),
	}
	if !env.Focused {
		motion, hints = keys.FieldMotion, []keys.Hint{keys.Any.Hint("new search"), hints[0], hints[1], keys.Back.Hint("commands")}
	}
	return keys.Map{Hints: hints, Actions: []keys.Action{
		motion.Move(env.Page, func(by int) { m.cursor.Move(by, len(m.Entries)) }),
		keys.Star.Run(func() tea.Cmd { return m.setStar(m.Entries[m.cursor.At].Star, m.Entries[m.cursor.At].IsOff, env) }),
		keys.Enter.Do(func() { env.Tell(m.Entries[m.cursor.At].open()) }),
	}}
}

func (e *Entry) open() tea.Msg {
	if e.Err != nil {
		return panes.Toast(e.Err.Error())
	}
	return panes.OpenStar(e.Query)
}

// Update takes a key, or the news that something stored has changed.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	switch msg := msg.(type) {
	case panes.Named: // a star may go by the new name
		return m.change(func() error { return msg.Err }, msg.Report, env)
	case ChangedMsg:
		m.set(msg.entries, env.AtHome)
		m.cursor.Move(0, len(m.Entries))
		env.Tell(panes.Toast(msg.report))
	}
	return m.KeyMap(env).Update(msg)
}

// Toggle stars a query, or takes its star off. If the query was opened from a star, settings are what it was opened under.
func (m *Model) Toggle(q, settings journey.Query, env panes.Env) tea.Cmd {
	if q.From.Ref == "" || q.To.Ref == "" {
		env.Tell(panes.Toast("A star is for a journey: fill in From and To, and open tab 1."))
		return nil
	}
	if i := m.Find(q, settings); i >= 0 {
		return m.setStar(m.Entries[i].Star, false, env)
	}
	return m.setStar(starred.Of(env.Timetable, q), true, env)
}

func (m *Model) setStar(star store.Star, on bool, env panes.Env) tea.Cmd {
	stars := m.Stars
	if on {
		return m.change(func() error { return stars.Add(star) }, "Starred. perron now opens on it, and 0 shows all your stars.", env)
	}
	return m.change(func() error { return stars.Remove(star) }, "The star is off. Press * to put it back.", env)
}

// change returns the command that stores a change, and then reads all stars anew: another perron may have changed some.
func (m *Model) change(write func() error, report string, env panes.Env) tea.Cmd {
	stars := m.Stars
	return env.Store(func() tea.Msg {
		var entries []Entry
		err := write()
		if err == nil {
			entries, err = Read(stars, env.Timetable)
		}
		if err != nil {
			return panes.Toast(format.Sentence(err.Error()))
		}
		return ChangedMsg{entries, report}
	})
}

// set takes the entries as they are stored. While the pane is on show, an entry whose star has gone keeps its place.
func (m *Model) set(entries []Entry, isOnShow bool) {
	if !isOnShow {
		m.Entries = entries
		return
	}
	for i := range m.Entries {
		old := &m.Entries[i]
		k := slices.IndexFunc(entries, func(e Entry) bool { return reflect.DeepEqual(e.Star, old.Star) })
		if old.IsOff = k < 0; !old.IsOff {
			old.Query, old.Err = entries[k].Query, entries[k].Err
			entries = slices.Delete(entries, k, k+1)
		}
	}
	m.Entries = append(m.Entries, entries...)
}

// View draws the pane. Each query shows as many of its journeys as leaves room for all queries.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t := env.Theme
	inside := t.Box(c, env.Focused, "Starred", env.Status())
	rows := max(2, min(inside.H/len(m.Entries), starred.Next+2))
	shown := max(1, inside.H/rows)
	top := m.cursor.Scroll(shown, len(m.Entries))
	for i := top; i < min(len(m.Entries), top+shown); i++ {
		e, y := &m.Entries[i], (i-top)*rows
		inside.Inset(1).Draw(1, y, e.title(env)...)
		for k, line := range e.lines(env, min(rows-1, starred.Next)) {
			inside.Inset(1).Draw(3, y+1+k, line...)
		}
		if i == m.cursor.At {
			t.Select(inside, y, true)
		}
	}
	c.Scrollbar(top, shown, len(m.Entries), t.Muted)
}

func (e *Entry) title(env panes.Env) screen.Line {
	t := env.Theme
	star := "★ "
	if e.IsOff {
		star = "☆ "
	}
	if e.Err != nil {
		return screen.Line{t.Muted.Of(star + e.Star.From.Name + " → " + e.Star.To.Name)}
	}
	conditions := strings.Join(notice.Conditions(e.Query), " · ")
	title := screen.Line{t.Warning.Of(star), t.Strong.Of(starred.Title(env.Timetable, e.Query)), t.Muted.Of("  " + conditions)}
	return append(title, screen.Gap(min(2, len(conditions))), t.Warning.Of(notice.Cancelled(e.Reply)))
}

func (e *Entry) lines(env panes.Env, most int) []screen.Line {
	t, r := env.Theme, e.Reply
	switch {
	case e.Err != nil:
		return []screen.Line{{t.Warning.Of(e.Err.Error())}}
	case !r.Done:
		return nil
	case r.Err != nil:
		return []screen.Line{{t.Warning.Of(r.Err.Error())}}
	case len(r.Journeys) == 0:
		return []screen.Line{{t.Warning.Of(notice.Nothing(r))}, {t.Muted.Of(notice.Causes(r, notice.Condition))}}[:min(2, most)]
	}
	at := r.Request.Query.At
	return itinerary.Writer{Theme: t, Day: at}.Upcoming(r.Journeys[:min(len(r.Journeys), most)], at)
}
