// Package settings is the panel for what the user needs of a journey, how they walk and change, and how far to look.
package settings

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/engine/journey"
	"perron/engine/option"
	"perron/engine/pareto"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/notice"
)

// Model is the panel, and the settings themselves.
type Model struct {
	Chosen
	// Usual is the default way of walking.
	Usual data.Walking
	// Save makes the settings the defaults, and says what it has put where.
	Save   func(*data.Timetable, Chosen) (report string, err error)
	cursor screen.Cursor
}

// row is a setting on the panel. Below the rows lies the line that saves them.
type row struct {
	title, value string
	step         func(direction int)
}

func (m *Model) rows(env panes.Env) (rows []row) {
	for _, o := range m.Declared() {
		if value, ok := o.Value.(option.Stepper); ok && o.Title != "" {
			rows = append(rows, row{o.Title, value.Words(), value.Step})
		}
	}
	return append(rows,
		row{"Trade-offs: minutes on foot", option.YesOrNo(m.Options.Criteria.Has(pareto.Foot)), func(int) { m.toggleFoot() }},
		row{"Live times", option.YesOrNo(env.IsLive), func(int) { env.Tell(panes.ToggleLive{}) }})
}

func (m *Model) toggleFoot() { m.Options.Criteria ^= 1 << pareto.Foot }

// KeyMap lists what the open panel can do or, while the panel is closed, the keys that work from outside it.
func (m *Model) KeyMap(env panes.Env) keys.Map {
	if !env.Focused {
		return keys.Map{Actions: []keys.Action{
			keys.Settings.Do(env.Telling(panes.Show{Overlay: m})),
			keys.Modes.Handle(func(key tea.KeyMsg) { m.toggle(data.Mode(keys.Modes.Index(key)), env) }),
		}}
	}
	rows := m.rows(env)
	save, step := func() tea.Cmd { return m.save(env) }, func(int) {}
	if m.cursor.At < len(rows) {
		step = rows[m.cursor.At].step
	}
	return keys.Map{
		Actions: []keys.Action{
			keys.Motion.Move(env.Page, func(by int) { m.cursor.Move(by, len(rows)+1) }),
			keys.Save.Run(save),
			keys.Join("", keys.Enter, keys.Mark).Run(save).If(m.cursor.At == len(rows)),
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
	usual := Usual(m.Usual)
	defaults := usual.Declared()
	for i, o := range m.Declared() {
		if o.Kind == 0 && o.Label != "" && !o.Equal(defaults[i]) && (withTradeOffs || o.Scope != option.TradeOffs) {
			changed = append(changed, panes.Condition{Label: o.Describe(option.Item{}), Drop: func() { o.Put(defaults[i].Items()) }})
		}
	}
	if withTradeOffs && m.Options.Criteria.Has(pareto.Foot) {
		changed = append(changed, panes.Condition{Label: "counting minutes on foot", Drop: m.toggleFoot})
	}
	return changed
}

// Bounds leaves the left of the answer in view.
func (m *Model) Bounds(_, body screen.Rect) screen.Rect {
	const width, chrome = 44, 2
	panel := screen.Rect{W: min(body.W, width), H: min(body.H, len(m.rows(panes.Env{}))+1+chrome)}
	panel.X, panel.Y = body.W-panel.W, body.Y+body.H-panel.H
	return panel
}

// View draws the panel.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t, rows := env.Theme, m.rows(env)
	inside := t.Box(c, true, "Settings")
	env.DrawList(c, inside, t.Accent, &m.cursor, len(rows)+1, func(i, y int) {
		if i == len(rows) {
			inside.Draw(2, y, t.Accent.Of("Save as defaults, with all conditions"))
			return
		}
		value := screen.Line{screen.Plain(rows[i].value)}.PadLeft(8)
		if inside.Draw(2, y, screen.Plain(rows[i].title)); i != m.cursor.At {
			inside.DrawRight(y, append(value, screen.Gap(3))...)
			return
		}
		value[1].Style = t.Strong
		inside.DrawRight(y, slices.Concat(screen.Line{t.Accent.Of("◂ ")}, value, screen.Line{t.Accent.Of(" ▸ ")})...)
	})
}
