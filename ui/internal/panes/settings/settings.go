// Package settings is the panel for how one walks and changes, and how far to look.
package settings

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Model is the panel, and the settings themselves.
type Model struct {
	// Query has the settings. Its ends and its time are the fields' business.
	Query journey.Query
	// Usual is how one walks by default.
	Usual  data.Walking
	cursor screen.Cursor
}

// Update selects a setting, or changes it.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	by, direction := keys.Motion(key, env.Page), keys.Direction(key, keys.Sideways)+keys.Direction(key, keys.Widen)
	switch {
	case by != 0:
		m.cursor.Move(by, len(all))
	case direction != 0:
		all[m.cursor.At].step(&m.Query, direction)
	default:
		return panes.Unused{}
	}
	return nil
}

// Command takes the keys that work while the panel is closed.
func (m *Model) Command(key tea.KeyMsg, env panes.Env) panes.Event {
	switch {
	case keys.Is(key, keys.Settings):
		return panes.Show{Overlay: m}
	case keys.Is(key, keys.Modes):
		return m.toggle(data.Mode(keys.Index(key, keys.Modes)), env.Timetable)
	}
	return panes.Unused{}
}

func (m *Model) toggle(mode data.Mode, t *data.Timetable) panes.Event {
	if t != nil && !t.Modes().Has(mode) && !m.Query.Without.Has(mode) {
		return panes.Toast("These feeds have no " + mode.String() + " lines.")
	}
	m.Query.Without ^= data.Modes(0).With(mode)
	return nil
}

// Hints returns the keys that apply.
func (m *Model) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"←→: change", "esc: close", "↑↓: select"}
}

// Summary names the settings that are not the default.
func (m *Model) Summary() []string {
	var parts []string
	for _, s := range all {
		if value := s.value(m.Query); value != s.value(journey.Query{Walking: m.Usual}) {
			parts = append(parts, s.brief+value)
		}
	}
	return parts
}

// Bounds leaves the first rows of the answer in view.
func (m *Model) Bounds(_, body screen.Rect) screen.Rect {
	const width, chrome = 40, 4
	panel := screen.Rect{W: min(body.W, width), H: min(body.H, len(all)+chrome)}
	panel.X, panel.Y = body.W-panel.W, body.Y+body.H-panel.H
	return panel
}

// View draws the panel.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t := env.Theme
	inside := t.Box(c, true, "Settings")
	top := max(0, inside.H-len(all))/2 - m.cursor.Scroll(inside.H, len(all))
	for i, s := range all {
		value := screen.Line{screen.Plain(s.value(m.Query))}.PadLeft(8)
		inside.Draw(2, top+i, screen.Plain(s.title))
		if i != m.cursor.At {
			inside.DrawRight(top+i, append(value, screen.Gap(3))...)
			continue
		}
		value[1].Style = t.Strong
		inside.DrawRight(top+i, slices.Concat(screen.Line{t.Accent.Of("◂ ")}, value, screen.Line{t.Accent.Of(" ▸ ")})...)
		t.Select(inside, top+i, true)
	}
}
