package mapview

import (
	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
)

// wheelStep is how many times larger one notch of the wheel makes everything.
const wheelStep = 1.4

// drag is the state of the left mouse button, and the cell at which the button was last seen.
type drag struct {
	held, moved bool
	x, y        int
}

// Point takes what the mouse does, given where the pane lies, and reports whether the map had a use for it. The wheel
// zooms, dragging pans, and a click puts the cross on the spot.
func (m *Model) Point(msg tea.MouseMsg, pane screen.Rect) (taken bool) {
	x := float64(msg.X-pane.X) + 0.5 - float64(pane.W)/2
	y := float64(msg.Y-pane.Y) + 0.5 - float64(pane.H)/2
	switch {
	case m.drag.held && msg.Action == tea.MouseActionMotion:
		m.move(func(c atlas.Camera) atlas.Camera { return c.Panned(float64(m.drag.x-msg.X), float64(m.drag.y-msg.Y)) })
		m.drag = drag{held: true, moved: true, x: msg.X, y: msg.Y}
	case m.drag.held && msg.Action == tea.MouseActionRelease:
		if !m.drag.moved {
			m.roam(false)
			m.cross, m.moved = m.camera.At(x, y), true
		}
		m.drag = drag{}
	case !pane.Contains(msg.X, msg.Y) || m.camera == (atlas.Camera{}):
		m.drag = drag{}
		return false
	case msg.Button == tea.MouseButtonWheelUp:
		m.zoom(wheelStep, 1, m.camera.At(x, y))
	case msg.Button == tea.MouseButtonWheelDown:
		m.zoom(wheelStep, -1, m.camera.At(x, y))
	case msg.Button == tea.MouseButtonLeft && msg.Action == tea.MouseActionPress:
		m.drag = drag{held: true, x: msg.X, y: msg.Y}
	}
	return true
}
