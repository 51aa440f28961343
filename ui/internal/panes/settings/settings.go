// Package settings is the panel for how one walks and changes.
package settings

import (
	"fmt"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine/journey"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
)

var (
	radii   = []float64{0, 100, 200, 300, 400, 500, 600, 800, 1000, 1250, 1500, 2000}
	speeds  = []float64{2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8}
	changes = keys.InMinutes(0, 1, 2, 3, 4, 5, 7, 10, 15)
)

// Model is the panel, and the settings themselves.
type Model struct {
	// Query has the settings. Its ends and its time are the fields' business.
	Query  journey.Query
	cursor screen.Cursor
}

const rows = 3

// Update selects a setting, or changes it.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	by, direction := keys.Motion(key, env.Page), keys.Direction(key, keys.Sideways)+keys.Direction(key, keys.Widen)
	switch {
	case by != 0:
		m.cursor.Move(by, rows)
	case direction != 0:
		m.adjust(direction)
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

// adjust takes the selected setting a step lower or higher.
func (m *Model) adjust(direction int) {
	switch w := &m.Query.Walking; m.cursor.At {
	case 0:
		w.Radius = keys.Step(radii, w.Radius, direction)
	case 1:
		w.Speed = keys.Step(speeds, w.Speed, direction)
	default:
		w.Change = keys.Step(changes, w.Change, direction)
	}
}

func values(w data.Walking) [rows]string {
	change := format.Duration(w.Change)
	if w.Change%time.Minute != 0 {
		change = w.Change.String()
	}
	return [rows]string{fmt.Sprintf("%g m", w.Radius), fmt.Sprintf("%g km/h", w.Speed), change}
}

// Summary names the settings that are not the default.
func (m *Model) Summary() []string {
	var parts []string
	for i, value := range values(m.Query.Walking) {
		if value != values(data.DefaultWalking())[i] {
			parts = append(parts, [rows]string{"walk ", "", "change "}[i]+value)
		}
	}
	return parts
}

// Bounds leaves the first rows of the answer in view.
func (m *Model) Bounds(_, body screen.Rect) screen.Rect {
	const width, height = 38, 7
	panel := screen.Rect{W: min(body.W, width), H: min(body.H, height)}
	panel.X, panel.Y = body.W-panel.W, body.Y+body.H-panel.H
	return panel
}

// View draws the panel.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t, w := env.Theme, m.Query.Walking
	inside := t.Box(c, true, "Walking and changing")
	top := max(0, inside.H-rows) / 2
	for i, title := range [rows]string{"Longest walk", "Walking speed", "Time to change"} {
		value := screen.Line{screen.Plain(values(w)[i])}.PadLeft(8)
		inside.Draw(2, top+i, screen.Plain(title))
		if i != m.cursor.At {
			inside.DrawRight(top+i, append(value, screen.Gap(3))...)
			continue
		}
		value[1].Style = t.Strong
		inside.DrawRight(top+i, slices.Concat(screen.Line{t.Accent.Of("◂ ")}, value, screen.Line{t.Accent.Of(" ▸ ")})...)
		t.Select(inside, top+i, true)
	}
}
