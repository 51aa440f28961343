// Package reach is the pane of the places that can be reached within some time, and their map.
package reach

import (
	"slices"
	"time"

	"perron/data"
	"perron/engine"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/wording/format"
)

// Model is the pane.
type Model struct {
	reply  engine.Reply
	cursor screen.Cursor
}

// Set shows the places of a reply. A place that was picked stays selected.
func (m *Model) Set(reply engine.Reply) {
	was, ok := m.Selected()
	keep := ok && m.cursor.At > 0 && reply.Request.Query.From.Ref == m.reply.Request.Query.From.Ref
	if m.reply, m.cursor.At = reply, 0; keep {
		m.cursor.At = max(0, slices.IndexFunc(reply.Reached, func(r engine.Reached) bool { return r.Place == was.Place }))
	}
}

// Len returns the number of places.
func (m *Model) Len() int { return len(m.reply.Reached) }

// Move moves the selection, and reports whether it ran into an end.
func (m *Model) Move(by int) bool { return m.cursor.Move(by, m.Len()) }

// Selected returns the selected place.
func (m *Model) Selected() (engine.Reached, bool) {
	if m.Len() == 0 {
		return engine.Reached{}, false
	}
	return m.reply.Reached[m.cursor.At], true
}

// View draws the list.
func (m *Model) View(c screen.Canvas, t *theme.Theme, timetable *data.Timetable, focused bool, note screen.Span) {
	at, within := m.reply.Request.Query.At, m.reply.Request.Within
	inside := t.Box(c, focused, format.Count(m.Len(), "place")+" within "+format.Duration(within), note)
	top := m.cursor.Scroll(inside.H, m.Len())
	clock := len(format.Clock(at.Add(within), at))
	for y, r := range m.reply.Reached[top:min(m.Len(), top+inside.H)] {
		place := timetable.Place(r.Place)
		arrive := at.Add(r.After).In(timetable.Zone(place.End))
		inside.Inset(1).Draw(1, y, slices.Concat(
			screen.Line{t.Strong.Of(format.Clock(arrive, at))}.Pad(clock),
			screen.Line{t.Muted.Of(format.Short(format.Between(at, arrive)))}.PadLeft(len(format.Short(within-time.Minute))+1),
			screen.Line{screen.Gap(1), atlas.Band(t, r.After, within), screen.Gap(1)}, t.Match(data.Match{Place: place}))...)
		if top+y == m.cursor.At {
			t.Select(inside, y, focused)
		}
	}
	c.Scrollbar(top, inside.H, m.Len(), t.Muted)
}

// ViewMap draws the map, and returns its scale.
func (m *Model) ViewMap(c screen.Canvas, t *theme.Theme, timetable *data.Timetable) screen.Line {
	selected, ok := m.Selected()
	if !ok {
		return nil
	}
	return atlas.Reach(c, t, timetable, &m.reply, selected.Place)
}
