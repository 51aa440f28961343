// Package legs is the explorer's pane of one journey, leg by leg. A leg opens to its stops, or to its streets.
//
// The package works on the explorer's internal types, and is of no use to other programs.
package legs

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"perron/data"
	"perron/engine/journey"
	"perron/geo"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/wording/itinerary"
)

// Model is the pane of the legs. The zero value shows nothing.
type Model struct {
	journey     journey.Journey
	byVehicle   journey.Journey // the journey with one leg for each vehicle: these legs can be selected
	day         time.Time
	leg         int
	open        bool          // the selection is among the stops of the leg
	isDeparture bool          // the journey is a row of a board, and its leg is always open
	stop        screen.Cursor // the selection among the stops of the open leg
	window      screen.Cursor // scrolls the rows

	courses [][]geo.Point
	shapes  *data.Shapes // the shapes that the courses were worked out with
}

// Show puts a journey in the pane, and selects its first ride unless the journey is on show already. A departure
// shows its stops at once.
func (m *Model) Show(j journey.Journey, day time.Time, isDeparture bool) {
	if itinerary.Same(m.journey, j) && m.isDeparture == isDeparture {
		m.journey, m.byVehicle, m.day = j, j.ByVehicle(), day // live times may have changed
		m.stop.Move(0, len(m.calls()))
		return
	}
	*m = Model{journey: j, byVehicle: j.ByVehicle(), day: day, open: isDeparture, isDeparture: isDeparture}
	if isDeparture {
		m.stop.At = 1
	}
	m.leg = max(0, slices.IndexFunc(m.byVehicle.Legs, func(leg journey.Leg) bool { return leg.IsRide() }))
}

func (m *Model) calls() []journey.Call { return itinerary.Calls(&m.byVehicle.Legs[m.leg]) }

// call returns the selected stop, or the start of the selected leg.
func (m *Model) call() journey.Call { return m.calls()[m.stop.At] }

// findCourses works out the line on the map for each leg that can be selected, once for each set of shapes.
func (m *Model) findCourses(shapes *data.Shapes) {
	if m.courses != nil && m.shapes == shapes {
		return
	}
	m.courses, m.shapes = nil, shapes
	for i := range m.journey.Legs {
		leg := &m.journey.Legs[i]
		if last := len(m.courses) - 1; leg.StaySeated && last >= 0 {
			m.courses[last] = append(m.courses[last], leg.Course(shapes)...)
		} else {
			m.courses = append(m.courses, leg.Course(shapes))
		}
	}
}

// Map shows the journey. While the pane has the focus, the map follows its selection.
func (m *Model) Map(env panes.Env, large bool) (title string, subject atlas.Subject) {
	m.findCourses(env.Shapes)
	j := m.byVehicle
	focus := atlas.Journey{Journey: j, Courses: m.courses, Leg: -1}
	if env.Focus == panes.OnLegs {
		focus.Leg = m.leg
	}
	if env.Focus == panes.OnLegs && m.open {
		focus.Stop = new(m.call().Stop)
	}
	switch {
	case env.Focus == panes.OnLegs && len(j.Legs) > 1:
		title = fmt.Sprintf("Map of leg %d, to %s", m.leg+1, j.Legs[m.leg].To.Name)
	case large:
		title = "Map of " + itinerary.Writer{Theme: env.Theme, Day: m.day}.Summary(j).String()
	default:
		title = "Map"
	}
	return title, focus
}

func (m *Model) rows(t *theme.Theme, width int) []itinerary.Row {
	if len(m.journey.Legs) == 0 {
		return nil
	}
	opens := func(leg int) bool { return m.open && leg == m.leg }
	return itinerary.Writer{Theme: t, Day: m.day, Width: width, Opens: opens, WithMargins: true}.Rows(m.journey)
}

// Height returns the number of rows that the journey takes.
func (m *Model) Height(t *theme.Theme) int { return len(m.rows(t, 0)) }

// View draws the pane.
func (m *Model) View(c screen.Canvas, env panes.Env) {
	t, title, facts := env.Theme, "Onward stops", ""
	if !m.isDeparture {
		title, facts = "Legs", strings.Join(itinerary.Facts(m.journey), " · ")
	}
	inside := t.Box(c, env.Focused, title, t.Muted.Of(facts))
	rows := m.rows(t, max(1, inside.W-3))
	selected := m.selectedRow(rows)
	if env.Focused {
		// Keep the rows around the selected one in view: they are a leg's two ends.
		for _, at := range []int{selected + 1, selected - 1, selected} {
			m.window.At = max(0, min(at, len(rows)-1))
			m.window.Scroll(inside.H, len(rows))
		}
	} else {
		m.window = screen.Cursor{}
	}
	top := m.window.Scroll(inside.H, len(rows))
	for y, row := range rows[top:min(len(rows), top+inside.H)] {
		if inside.Inset(1).Draw(1, y, row.Line...); env.Focused && top+y == selected {
			t.Select(inside, y, true)
		}
	}
	c.Scrollbar(top, inside.H, len(rows), t.Muted)
}

// selectedRow returns the row of the selected leg, or of the selected stop.
func (m *Model) selectedRow(rows []itinerary.Row) int {
	at := slices.IndexFunc(rows, func(r itinerary.Row) bool { return r.Leg == m.leg && r.Call == nil })
	switch {
	case !m.open || at < 0:
		return at
	case m.stop.At == 0:
		return at - 1
	}
	// A walk's last stop is the next leg's first, so the rows are counted whichever leg they belong to.
	for stops := 0; stops < m.stop.At && at < len(rows)-1; {
		at++
		if rows[at].Call != nil {
			stops++
		}
	}
	return at
}
