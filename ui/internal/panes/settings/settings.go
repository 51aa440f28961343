// Package settings is the panel for what one needs of a journey, how one walks and changes, and how far to look.
package settings

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine/journey"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Chosen is the settings. The ends and the time of its Query are the fields' business, and so is the place of its via.
type Chosen struct {
	journey.Query
	Options pareto.Options
	Live    bool
}

// Model is the panel, and the settings themselves.
type Model struct {
	Query journey.Query
	// Options are shared with the trade-offs, whose keys change them too.
	Options *pareto.Options
	// Usual is how one walks by default.
	Usual  data.Walking
	cursor screen.Cursor
}

var rows = slices.Concat(all, ofTradeOffs)

// These follow the rows of the settings.
var (
	liveRow = len(rows)
	saveRow = liveRow + 1
)

func (m *Model) chosen() *Chosen { return &Chosen{Query: m.Query, Options: *m.Options} }

func (m *Model) change(how func(*Chosen)) {
	c := m.chosen()
	how(c)
	m.Query, *m.Options = c.Query, c.Options
}

// Update selects a setting, changes it, or saves them all.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	by, direction := keys.Motion(key, env.Page), keys.Direction(key, keys.Sideways)+keys.Direction(key, keys.Widen)
	if keys.Is(key, keys.Mark) {
		direction = 1
	}
	switch {
	case by != 0:
		m.cursor.Move(by, saveRow+1)
	case keys.Is(key, keys.Save), m.cursor.At == saveRow && keys.Is(key, keys.Enter, keys.Mark):
		return panes.Save{}
	case direction == 0 || m.cursor.At == saveRow:
		return panes.Unused{}
	case m.cursor.At == liveRow:
		return panes.ToggleLive{}
	default:
		m.change(func(c *Chosen) { rows[m.cursor.At].step(c, direction) })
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
	return []panes.Hint{"←→: change", "↑↓: select", "s: save as defaults", "esc: close"}
}

// Changed returns the settings that are not the default, but for the query's conditions. Those of the trade-offs
// are among them if asked for.
func (m *Model) Changed(withTradeOffs bool) (changed []panes.Condition) {
	usual, settings := &Chosen{Query: journey.Query{Walking: m.Usual}}, all
	if withTradeOffs {
		settings = rows
	}
	for _, s := range settings {
		if value := s.value(m.chosen()); !s.isCondition && value != s.value(usual) {
			reset := func() { m.change(func(c *Chosen) { s.reset(c, usual) }) }
			changed = append(changed, panes.Condition{Label: s.brief + strings.TrimPrefix(value, yes), Drop: reset})
		}
	}
	return changed
}

// Bounds leaves the left of the answer in view.
func (m *Model) Bounds(_, body screen.Rect) screen.Rect {
	const width, chrome = 44, 2
	panel := screen.Rect{W: min(body.W, width), H: min(body.H, saveRow+1+chrome)}
	panel.X, panel.Y = body.W-panel.W, body.Y+body.H-panel.H
	return panel
}

// View draws the panel.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t := env.Theme
	inside := t.Box(c, true, "Settings")
	top := m.cursor.Scroll(inside.H, saveRow+1)
	draw := func(i int, title, text string) {
		value := screen.Line{screen.Plain(text)}.PadLeft(8)
		inside.Draw(2, i-top, screen.Plain(title))
		if i != m.cursor.At {
			inside.DrawRight(i-top, append(value, screen.Gap(3))...)
			return
		}
		value[1].Style = t.Strong
		inside.DrawRight(i-top, slices.Concat(screen.Line{t.Accent.Of("◂ ")}, value, screen.Line{t.Accent.Of(" ▸ ")})...)
	}
	for i, s := range rows {
		draw(i, s.title, s.value(m.chosen()))
	}
	draw(liveRow, "Live times", yesOrNo(env.IsLive))
	inside.Draw(2, saveRow-top, t.Accent.Of("Save as defaults, with all conditions"))
	t.Select(inside, m.cursor.At-top, true)
	c.Scrollbar(top, inside.H, saveRow+1, t.Accent)
}
