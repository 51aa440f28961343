// Package home is the pane on which the explorer opens: the starred queries, each with its next journeys.
package home

import (
	"reflect"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data/store"
	"perron/engine"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/starred"
	"perron/ui/internal/wording/itinerary"
	"perron/ui/internal/wording/notice"
)

// Entry is a starred query.
type Entry struct {
	Star store.Star
	// Query has its ends and its conditions, unless there is an Err that says why the timetable lacks those.
	Query journey.Query
	Err   error
	// IsOff is set if its star has just been taken off. It stays on show, so that this can be undone.
	IsOff bool
	// Reply is the last that it has had, if that is Done.
	Reply engine.Reply
}

// Model is the pane.
type Model struct {
	Entries []Entry
	cursor  screen.Cursor
}

// Find returns the place of the first starred query that passes a test, or -1.
func (m *Model) Find(isIt func(journey.Query) bool) int {
	return slices.IndexFunc(m.Entries, func(e Entry) bool { return e.Err == nil && !e.IsOff && isIt(e.Query) })
}

// Set takes the entries as they are stored now. If it is on show, those that have gone keep their places.
func (m *Model) Set(entries []Entry, isOnShow bool) {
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

// HasAny reports whether some starred query is one for this timetable.
func (m *Model) HasAny() bool {
	return slices.ContainsFunc(m.Entries, func(e Entry) bool { return e.Err == nil && !e.IsOff })
}

// Update selects a query, opens it, or takes its star off or puts it back.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	m.cursor.Move(0, len(m.Entries))
	switch by, selected := keys.Motion(key, env.Page), &m.Entries[m.cursor.At]; {
	case by != 0:
		m.cursor.Move(by, len(m.Entries))
	case keys.Is(key, keys.Star):
		return panes.SetStar{Star: selected.Star, On: selected.IsOff}
	case keys.Is(key, keys.Enter) && selected.Err != nil:
		return panes.Toast(selected.Err.Error())
	case keys.Is(key, keys.Enter):
		return panes.Open{Query: selected.Query}
	default:
		return panes.Unused{}
	}
	return nil
}

// Hints returns the keys that apply.
func (m *Model) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"enter: open", "↑↓: select", "f: new search", "*: star off / on", "L: live", "o: settings"}
}

// View draws the pane. Each query has as many of its journeys as leaves room for all.
func (m *Model) View(c screen.Canvas, env panes.Env, focused bool) {
	t := env.Theme
	inside := t.Box(c, focused, "Starred", env.Status())
	rows := max(2, min(inside.H/len(m.Entries), starred.Next+2))
	shown := max(1, inside.H/rows)
	m.cursor.Move(0, len(m.Entries))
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
