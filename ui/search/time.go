package search

import (
	"cmp"
	"time"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/when"
)

// Time is the field for the time to leave or to arrive.
type Time struct {
	ArriveBy bool

	input
	wish     wish
	at       time.Time // the moment that the wish comes to
	problem  error     // why the text is no time
	resolved resolution
	// before and day are the wish and its moment when the field got the focus.
	before wish
	day    time.Time
}

// resolution is the moment that a wish came to at some time, in that time's zone.
type resolution struct {
	wish    wish
	now, at time.Time
	moved   bool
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
	// Resolve is called after every message, and looking for a date with service is slow.
	if r := p.resolved; r.wish != p.wish || !r.now.Equal(now) || r.now.Location() != now.Location() {
		p.resolved = p.wish.resolve(now, t)
	}
	p.at = p.resolved.at
	return p.at
}

// IsMoved reports whether the moment was moved from today to a date with service.
func (p *Time) IsMoved() bool { return p.resolved.moved }

func (w wish) resolve(now time.Time, t *data.Timetable) resolution {
	r := resolution{wish: w, now: now}
	_, kind, _ := when.Parse(w.text, now)
	switch {
	case !w.fixed.IsZero():
		r.at = w.fixed.In(now.Location())
	case kind == when.TimeOfDay && !w.day.IsZero():
		year, month, day := w.day.Date()
		r.at, _, _ = when.Parse(w.text, time.Date(year, month, day, 12, 0, 0, 0, now.Location()))
	default:
		r.at, r.moved, _ = when.InService(w.text, now, t)
	}
	return r
}

// Set fixes the moment. The zero time means now.
func (p *Time) Set(at time.Time) {
	p.wish = wish{fixed: at}
	if !at.IsZero() {
		p.at = at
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
	case p.at.IsZero():
		p.set(p.wish.text, true)
	default:
		p.set(p.at.Format("15:04"), true)
	}
	p.day = p.at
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
	p.wish, p.at = p.before, p.day
	p.Focus()
}

// At returns the moment, as it was last resolved.
func (p *Time) At() time.Time { return p.at }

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
	} else if p.at.IsZero() {
		return screen.Line{t.Muted.Of(cmp.Or(p.wish.text, "now"))}
	}
	line := screen.Line{t.Strong.Of(p.at.Format("15:04"))}
	for _, more := range []string{"  " + format.Date(p.at), p.at.Format("  Mon 2 Jan"), p.at.Format(" Mon")} {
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
	} else if !p.at.IsZero() {
		lines = append([]screen.Line{{t.Strong.Of(format.Date(p.at) + p.at.Format(", 15:04"))}}, lines...)
	}
	inside := dropdown(c, field, width, len(lines)).Box(t.Accent, nil, nil).Inset(1)
	for y, line := range lines {
		inside.Draw(0, y, line...)
	}
}
