// Package settings is the panel for what the user needs of a journey, how they walk and change, and how far to look.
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
	"perron/ui/internal/wording/notice"
)

// Chosen is all settings. Its Query lacks the ends, the time and the place of the via, which the fields hold.
type Chosen struct {
	journey.Query
	Options pareto.Options
	Live    bool
}

// Model is the panel, and the settings themselves.
type Model struct {
	Chosen
	// Usual is the default way of walking.
	Usual data.Walking
	// Save makes the settings the defaults, and says what it has put where.
	Save   func(*data.Timetable, Chosen) (report string, err error)
	cursor screen.Cursor
}

var rows = slices.Concat(all, ofTradeOffs)

// The rows for live times and for saving follow the rows of the settings.
var (
	liveRow = len(rows)
	saveRow = liveRow + 1
)

// KeyMap lists what the open panel can do or, while the panel is closed, the keys that work from outside it.
func (m *Model) KeyMap(env panes.Env) keys.Map {
	if !env.Focused {
		return keys.Map{Actions: []keys.Action{
			keys.Settings.Do(env.Telling(panes.Show{Overlay: m})),
			keys.Modes.Handle(func(key tea.KeyMsg) { m.toggle(data.Mode(keys.Modes.Index(key)), env) }),
		}}
	}
	save, step := func() tea.Cmd { return m.save(env) }, func(direction int) { m.step(direction, env) }
	return keys.Map{
		Actions: []keys.Action{
			keys.Motion.Move(env.Page, func(by int) { m.cursor.Move(by, saveRow+1) }),
			keys.Save.Run(save),
			keys.Join("", keys.Enter, keys.Mark).Run(save).If(m.cursor.At == saveRow),
			keys.Sideways.Step(step),
			keys.Widen.Step(step),
			keys.Mark.Do(func() { step(1) }),
		},
		Hints: []keys.Hint{keys.Sideways.Hint("change"), keys.Select.Hint("select"), keys.Save.Hint("save as defaults"), keys.Back.Hint("close")},
	}
}

// Update takes a key, or a condition that a leg has asked for.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	needs := &m.Needs
	switch out, _ := msg.(panes.LeaveOut); {
	case out.Line != "" && !slices.Contains(needs.WithoutLines, out.Line):
		needs.WithoutLines = append(slices.Clip(needs.WithoutLines), out.Line)
	case out.Operator != "" && !slices.Contains(needs.WithoutOperators, out.Operator):
		needs.WithoutOperators = append(slices.Clip(needs.WithoutOperators), out.Operator)
	case out.Place.Ref != "" && !slices.ContainsFunc(needs.Avoid, func(place data.End) bool { return place.Ref == out.Place.Ref }):
		needs.Avoid = append(slices.Clip(needs.Avoid), out.Place)
	}
	return m.KeyMap(env).Update(msg)
}

// step changes the selected setting to its next value, or to the value before.
func (m *Model) step(direction int, env panes.Env) {
	if m.cursor.At == liveRow {
		env.Tell(panes.ToggleLive{})
	} else if m.cursor.At != saveRow {
		rows[m.cursor.At].step(&m.Chosen, direction)
	}
}

// toggle leaves a mode out, or lets it back in.
func (m *Model) toggle(mode data.Mode, env panes.Env) {
	if t := env.Timetable; t != nil && !t.Modes().Has(mode) && !m.Without.Has(mode) {
		env.Tell(panes.Toast("These feeds have no " + mode.String() + " lines."))
		return
	}
	m.Without ^= data.Modes(0).With(mode)
}

// save closes the panel, and returns the command that writes the settings to the config file.
func (m *Model) save(env panes.Env) tea.Cmd {
	if env.Tell(panes.Close{}); env.Timetable == nil {
		return nil
	}
	save, chosen := m.Save, Chosen{Query: m.Query, Options: m.Options, Live: env.IsLive}
	return env.Store(func() tea.Msg {
		report, err := save(env.Timetable, chosen)
		if err != nil {
			return panes.Toast("Not saved: " + err.Error())
		}
		return panes.Toast(report)
	})
}

// InForce returns all that differs from the defaults in the query q of a tab: first the settings, then the conditions.
// The place of the via lies in a field, which clearVia empties.
func (m *Model) InForce(q journey.Query, uses panes.Uses, clearVia func()) []panes.Condition {
	inForce := m.changed(uses.Pareto)
	add := func(c journey.Condition, label string) {
		inForce = append(inForce, panes.Condition{Label: label, Drop: func() {
			if m.Query = m.Dropping(c); c.Kind == journey.ByVia {
				clearVia()
			}
		}})
	}
	for _, c := range q.Conditions() {
		add(c, notice.Condition(q, c))
	}
	if stay := (journey.Condition{Kind: journey.WithStay}); uses.Via && m.Needs.Via.NeedsChange() && !q.Needs.Via.IsSet() {
		add(stay, notice.Condition(m.Query, stay)+", once v gives a via")
	}
	return inForce
}

// changed returns the settings that differ from their defaults, less the settings that are conditions of the query.
func (m *Model) changed(withTradeOffs bool) (changed []panes.Condition) {
	usual, settings := &Chosen{Query: journey.Query{Walking: m.Usual}}, all
	if withTradeOffs {
		settings = rows
	}
	for _, s := range settings {
		if value := s.value(&m.Chosen); !s.isCondition && value != s.value(usual) {
			reset := func() { s.reset(&m.Chosen, usual) }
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
	env.DrawList(c, inside, t.Accent, &m.cursor, saveRow+1, func(i, y int) {
		title, text := "Live times", yesOrNo(env.IsLive)
		if i == saveRow {
			inside.Draw(2, y, t.Accent.Of("Save as defaults, with all conditions"))
			return
		} else if i != liveRow {
			title, text = rows[i].title, rows[i].value(&m.Chosen)
		}
		value := screen.Line{screen.Plain(text)}.PadLeft(8)
		if inside.Draw(2, y, screen.Plain(title)); i != m.cursor.At {
			inside.DrawRight(y, append(value, screen.Gap(3))...)
			return
		}
		value[1].Style = t.Strong
		inside.DrawRight(y, slices.Concat(screen.Line{t.Accent.Of("◂ ")}, value, screen.Line{t.Accent.Of(" ▸ ")})...)
	})
}
