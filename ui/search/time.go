package search

import (
	"cmp"
	"time"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
	"perron/ui/internal/wording/when"
)

// Time is the pane for the time to leave or to arrive.
type Time struct {
	input
	wish, before wish  // now, and when the pane got the focus
	problem      error // with the text
	resolved     resolution
	at, day      time.Time // the moment, now and when the pane got the focus
}

// resolution is what a wish came to at some moment, in that moment's zone.
type resolution struct {
	wish    wish
	now, at time.Time
	moved   bool
}

// wish is a time as it was asked for. It becomes a moment only with the origin's zone.
type wish struct {
	text  string    // a valid one
	day   time.Time // if set, the date for a text that is only a time of day
	fixed time.Time // if set, it overrules the text
}

// NewTime returns a pane with a valid text.
func NewTime(text string) Time { return Time{input: newInput(), wish: wish{text: text}} }

// Resolve works out the moment, in the zone of now. It reports whether that was moved from today to a
// date with service.
func (p *Time) Resolve(now time.Time, t *data.Timetable) (at time.Time, moved bool) {
	// This is asked after every message.
	if r := p.resolved; r.wish == p.wish && r.now.Equal(now) && r.now.Location() == now.Location() {
		p.at = r.at
		return r.at, r.moved
	}
	defer func() { p.resolved = resolution{p.wish, now, at, moved} }()
	_, kind, _ := when.Parse(p.wish.text, now)
	switch {
	case !p.wish.fixed.IsZero():
		p.at = p.wish.fixed.In(now.Location())
	case kind == when.TimeOfDay && !p.wish.day.IsZero():
		year, month, day := p.wish.day.Date()
		p.at, _, _ = when.Parse(p.wish.text, time.Date(year, month, day, 12, 0, 0, 0, now.Location()))
	default:
		p.at, moved, _ = when.InService(p.wish.text, now, t)
	}
	return p.at, moved
}

// Set fixes the moment. The zero time means now.
func (p *Time) Set(at time.Time) {
	p.wish = wish{fixed: at}
	if !at.IsZero() {
		p.at = at
	}
	p.Focus()
}

// IsNow reports whether the moment is the present one, whenever that is.
func (p *Time) IsNow() bool {
	return p.wish.fixed.IsZero() && (p.wish.text == "" || p.wish.text == "now")
}

// Focus readies the pane for typing.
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

// Leave is for when the pane loses the focus. If its text is no time, that is dropped, and the error says why.
func (p *Time) Leave() error {
	problem := p.problem
	if problem != nil {
		p.revert()
	}
	return problem
}

// revert drops what was typed.
func (p *Time) revert() {
	p.wish, p.at = p.before, p.day
	p.Focus()
}

// At returns the moment, as it was last resolved.
func (p *Time) At() time.Time { return p.at }

// View returns the pane's one line.
func (p *Time) View(t *theme.Theme, width int, focused bool) screen.Line {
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

// Dropdown returns the lines that go beneath the pane while it has the focus.
func (p *Time) Dropdown(t *theme.Theme, width int) []screen.Line {
	if p.problem != nil {
		return screen.Wrap(p.problem.Error(), t.Warning, width)
	}
	examples := screen.Wrap(when.Examples, t.Muted, width)
	if p.at.IsZero() {
		return examples
	}
	return append([]screen.Line{{t.Strong.Of(format.Date(p.at) + p.at.Format(", 15:04"))}}, examples...)
}
