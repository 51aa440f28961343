package mapview

import (
	tea "github.com/charmbracelet/bubbletea"

	"perron/geo"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// zoomStep is how many times larger one key makes everything.
const zoomStep = 2

// The keys of the map while it is roaming.
var (
	zoomKey  = keys.New("- +", "then zoom out, in", "-", "_", "+", "=")
	crossKey = keys.New("←↑↓→ hjkl", "move the cross", "left", "down", "up", "right", "h", "j", "k", "l").Briefly("←↑↓→")
	panKey   = keys.New("H J K L", "pan", "H", "J", "K", "L", "shift+left", "shift+down", "shift+up", "shift+right").Briefly("HJKL")
	spotKey  = keys.New("f t", "from there, to there", "f", "t")
	wholeKey = keys.New("0", "show the whole again", "0")
)

// KeyMap has the keys that change the map's size and, while the map is roaming, the keys that move about on it.
func (m *Model) KeyMap(env panes.Env) keys.Map {
	resize := func() { m.Large = !m.Large }
	pick := func(isTo bool) { env.Tell(panes.Pick{Spot: m.spotAsEnd(env), IsTo: isTo}) }
	canPick := m.IsRoaming && m.spot().Known()
	return keys.Map{Title: "Map", Hints: m.hints(env), Actions: []keys.Action{
		keys.LargeMap.Do(resize),
		keys.Roam.Do(m.Rest).If(m.IsRoaming),
		keys.Roam.Do(func() { m.roam(true) }).If(env.Timetable != nil),
		keys.Back.Do(m.Rest).If(m.IsRoaming),
		keys.Back.Do(resize).If(m.Large),
		zoomKey.Step(func(direction int) { m.zoom(zoomStep, direction, m.spot()) }).If(m.IsRoaming),
		crossKey.Handle(func(key tea.KeyMsg) { m.step(heading(crossKey.Index(key))) }).If(m.IsRoaming),
		panKey.Handle(func(key tea.KeyMsg) { m.pan(heading(panKey.Index(key))) }).If(m.IsRoaming),
		spotKey.Step(func(direction int) { pick(direction > 0) }).If(canPick),
		keys.Enter.Do(func() { pick(env.From.Ref != "") }).If(canPick),
		wholeKey.Do(func() { m.moved, m.cross = false, geo.Point{} }).If(m.IsRoaming || m.moved),
	}}
}

// hints returns none for a small map at rest, so that the footer has the hints of the focused pane.
func (m *Model) hints(env panes.Env) []keys.Hint {
	switch {
	case m.IsRoaming:
		return []keys.Hint{
			zoomKey.Hint("zoom"), crossKey.Hint("move"), spotKey.Hint("from, to here"), keys.Back.Hint("back"), panKey.Hint("pan"), wholeKey.Hint("whole"),
		}
	case m.Large && env.HasRows:
		return []keys.Hint{keys.LargeMap.Hint("close the map"), keys.Roam.Hint("zoom, pick a spot"), keys.Select.Hint("select"), keys.Enter.Hint("go deeper")}
	}
	return nil
}

// Update takes a key.
func (m *Model) Update(msg tea.Msg, env panes.Env) tea.Cmd { return m.KeyMap(env).Update(msg) }

// heading returns the way that a key leads, by its index in a binding that goes left, down, up, right, and so on again.
func heading(index int) (right, down int) {
	way := [...][2]int{{-1, 0}, {0, 1}, {0, -1}, {1, 0}}[index%4]
	return way[0], way[1]
}

// zoom goes in for a direction of 1, and out for -1.
func (m *Model) zoom(times float64, direction int, fixed geo.Point) {
	if direction < 0 {
		times = 1 / times
	}
	m.move(func(c atlas.Camera) atlas.Camera { return c.Zoomed(times, fixed) })
}

// step moves the cross, and the map too once the cross comes near an edge.
func (m *Model) step(right, down int) {
	const columnsEach, inner = 2, 0.35 // the share of the map, each way from its centre, in which the cross stays
	m.move(func(c atlas.Camera) atlas.Camera {
		x, y := c.Offset(m.spot())
		x, y = x+float64(columnsEach*right), y+float64(down)
		m.cross = c.At(x, y)
		beyond := func(at float64, size int) float64 {
			return at - max(-inner*float64(size), min(at, inner*float64(size)))
		}
		return c.Panned(beyond(x, m.columns), beyond(y, m.rows))
	})
}

// pan moves the map by a third of its size, under the cross.
func (m *Model) pan(right, down int) {
	m.move(func(c atlas.Camera) atlas.Camera {
		x, y := c.Offset(m.spot())
		c = c.Panned(float64(right*(m.columns/3)), float64(down*(m.rows/3)))
		m.cross = c.At(x, y)
		return c
	})
}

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
