package search

import (
	"cmp"
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/when"
)

// Time is the field for the time to leave or to arrive.
type Time struct {
	ArriveBy bool
	// At is the moment that Resolve last gave. IsMoved is set if the moment was moved from today to a date with service.
	At      time.Time
	IsMoved bool

	input
	wish    wish
	problem error // why the text is no time
	// resolved and resolvedAt are the wish and the present time from which Resolve last worked out At. Whatever else
	// sets At must zero resolvedAt.
	resolved   wish
	resolvedAt time.Time
	// before and day are the wish and its moment when the field got the focus.
	before wish
	day    time.Time
}

// wish is a time as it was asked for. It becomes a moment only with the origin's zone.
type wish struct {
	text  string    // always a valid time
	day   time.Time // if set, the date for a text that is only a time of day
	fixed time.Time // if set, the moment, whatever the text says
}

// Resolve works out the moment in the zone of an origin.
func (p *Time) Resolve(now time.Time, t *data.Timetable, from data.End) time.Time {
	now = now.In(t.Zone(from))
	if p.resolved == p.wish && p.resolvedAt.Equal(now) && p.resolvedAt.Location() == now.Location() {
		return p.At // Resolve is called after every message, and looking for a date with service is slow
	}
	p.resolved, p.resolvedAt, p.IsMoved = p.wish, now, false
	switch _, kind, _ := when.Parse(p.wish.text, now); {
	case !p.wish.fixed.IsZero():
		p.At = p.wish.fixed.In(now.Location())
	case kind == when.TimeOfDay && !p.wish.day.IsZero():
		year, month, day := p.wish.day.Date()
		p.At, _, _ = when.Parse(p.wish.text, time.Date(year, month, day, 12, 0, 0, 0, now.Location()))
	default:
		p.At, p.IsMoved, _ = when.InService(p.wish.text, now, t)
	}
	return p.At
}

// Set fixes the moment. The zero time means now.
func (p *Time) Set(at time.Time) {
	p.wish, p.resolvedAt = wish{fixed: at}, time.Time{}
	if !at.IsZero() {
		p.At = at
	}
	p.Focus()
}

// IsNow reports whether the moment follows the clock.
func (p *Time) IsNow() bool {
	return p.wish.fixed.IsZero() && (p.wish.text == "" || p.wish.text == "now")
}

// Focus readies the field for typing.
func (p *Time) Focus() {
	p.before, p.problem = p.wish, nil
	switch {
	case p.IsNow():
		p.set("", false)
	case p.At.IsZero():
		p.set(p.wish.text, true)
	default:
		p.set(p.At.Format("15:04"), true)
	}
	p.day = p.At
}

// Leave drops a text that is no time as the field loses the focus, and says why.
func (p *Time) Leave(env panes.Env) {
	if p.problem != nil {
		env.Tell(panes.Toast(p.problem.Error()))
		p.revert()
	}
}

// revert drops what was typed.
func (p *Time) revert() {
	p.wish, p.At, p.resolvedAt = p.before, p.day, time.Time{}
	p.Focus()
}

// View draws the field.
func (p *Time) View(c screen.Canvas, env panes.Env) {
	title := "Leave"
	if p.ArriveBy && env.Uses.ArriveBy {
		title = "Arrive by"
	}
	c = frame(c, env, title)
	c.Draw(0, 0, p.line(env.Theme, c.W, env.Focused)...)
}

func (p *Time) line(t *theme.Theme, width int, focused bool) screen.Line {
	if focused {
		return p.view(t, width, "now")
	} else if p.At.IsZero() {
		return screen.Line{t.Muted.Of(cmp.Or(p.wish.text, "now"))}
	}
	line := screen.Line{t.Strong.Of(p.At.Format("15:04"))}
	for _, more := range []string{"  " + format.Date(p.At), p.At.Format("  Mon 2 Jan"), p.At.Format(" Mon")} {
		if line.Width()+len(more) <= width {
			return append(line, t.Muted.Of(more))
		}
	}
	return line
}

// ViewDropdown draws, beneath the field, the moment and some examples, or else why the text is no time.
func (p *Time) ViewDropdown(c screen.Canvas, field screen.Rect, env panes.Env) {
	const width, chrome = 44, 4
	t, room := env.Theme, min(width, c.W)-chrome
	lines := screen.Wrap(when.Examples, t.Muted, room)
	if p.problem != nil {
		lines = screen.Wrap(p.problem.Error(), t.Warning, room)
	} else if !p.At.IsZero() {
		lines = append([]screen.Line{{t.Strong.Of(format.Date(p.At) + p.At.Format(", 15:04"))}}, lines...)
	}
	inside := dropdown(c, field, width, len(lines)).Box(t.Accent, nil, nil).Inset(1)
	for y, line := range lines {
		inside.Draw(0, y, line...)
	}
}

// pageTime is how far "earlier" and "later" go where there is no list to extend.
const pageTime = 30 * time.Minute

// KeyMap lists what the field can do while it has the focus, or else the keys that step the time from other panes.
func (p *Time) KeyMap(env panes.Env) keys.Map {
	by := func(length time.Duration) func(int) {
		return func(steps int) { p.step(time.Duration(steps) * length) }
	}
	if !env.Focused {
		return keys.Map{Actions: []keys.Action{
			keys.Minutes.Step(by(panes.FineStep)),
			keys.Hours.Step(by(time.Hour)),
			keys.Earlier.Step(by(pageTime)),
			keys.Days.Step(func(days int) { p.Set(p.At.AddDate(0, 0, days)) }).If(!p.At.IsZero()),
			keys.ArriveBy.Do(func() { p.ArriveBy = !p.ArriveBy }).If(env.Uses.ArriveBy),
			keys.ArriveBy.Do(env.Telling(panes.Toast("Arrive-by is for journeys and trade-offs."))),
		}}
	}
	hints := []keys.Hint{keys.Enter.Hint("done"), keys.Select.Hint("minutes"), keys.Page.Hint("hours"), keys.Back.Hint("back")}
	return p.keyMap(env, func(key tea.KeyMsg) { p.typed(key, env.Now) }, hints,
		keys.Enter.Do(env.Telling(panes.Entered{})).If(p.problem == nil),
		keys.Back.Do(func() {
			p.revert()
			env.Tell(panes.OnList)
		}),
		keys.FieldMotion.Move(60, by(time.Minute)), // a page is an hour
	)
}

// Update takes a key, or another pane's wish to step the time.
func (p *Time) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	if by, ok := msg.(panes.Step); ok {
		p.step(time.Duration(by))
	}
	return p.KeyMap(env).Update(msg)
}

// typed applies a key to the text. While the text is no time, the field keeps its last valid time.
func (p *Time) typed(key tea.KeyMsg, now time.Time) {
	if !p.edit(key) {
		return
	}
	_, _, p.problem = when.Parse(p.text(), now)
	if p.problem == nil {
		p.wish = wish{text: strings.ToLower(strings.TrimSpace(p.text())), day: p.day}
	}
}

// step moves the moment. A step of five minutes lands on a multiple of five.
func (p *Time) step(by time.Duration) {
	switch {
	case p.At.IsZero():
	case by == panes.FineStep:
		p.Set(p.At.Add(by).Truncate(panes.FineStep))
	case by == -panes.FineStep:
		p.Set(p.At.Add(-time.Second).Truncate(panes.FineStep))
	default:
		p.Set(p.At.Add(by))
	}
}
