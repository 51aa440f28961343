package chart

import (
	tea "github.com/charmbracelet/bubbletea"

	"perron/geo"
	"perron/ui/internal/drawing/atlas"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// zoomStep is how many times larger one key makes everything.
const zoomStep = 2

// Update takes the keys that change the map's size and, while it is roaming, those that move about on it.
func (m *Model) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	switch {
	case m.roaming:
		return m.updateRoaming(key, env)
	case keys.Is(key, keys.Roam) && env.Timetable != nil:
		m.roam()
		m.Large = true
	case keys.Is(key, keys.Whole) && m.moved:
		m.Rest()
	case keys.Is(key, keys.Map), m.Large && keys.Is(key, keys.Back):
		m.Large = !m.Large
	default:
		return panes.Unused{}
	}
	return nil
}

func (m *Model) updateRoaming(key tea.KeyMsg, env panes.Env) panes.Event {
	switch {
	case keys.Is(key, keys.Back, keys.Roam):
		m.Rest()
	case keys.Is(key, keys.Map):
		m.Large = !m.Large
	case keys.Is(key, keys.Whole):
		m.moved, m.cross = false, geo.Point{}
	case keys.Is(key, keys.Zoom):
		m.zoom(zoomStep, keys.Direction(key, keys.Zoom), m.spot())
	case keys.Is(key, keys.Cross):
		m.step(keys.Heading(key, keys.Cross))
	case keys.Is(key, keys.Pan):
		m.pan(keys.Heading(key, keys.Pan))
	case keys.Is(key, keys.Spot) && m.spot().Known():
		return panes.Pick{Spot: m.spotAsEnd(env), IsTo: keys.Index(key, keys.Spot) == 1}
	case keys.Is(key, keys.Enter) && m.spot().Known():
		return panes.Pick{Spot: m.spotAsEnd(env), IsTo: env.From.Ref != ""}
	default:
		return panes.Unused{}
	}
	return nil
}

// zoom goes in for a direction of 1, and out for -1.
func (m *Model) zoom(times float64, direction int, fixed geo.Point) {
	if direction < 0 {
		times = 1 / times
	}
	m.move(func(c atlas.Camera) atlas.Camera { return c.Zoomed(times, fixed) })
}

// step moves the cross, and the map with it once it comes near an edge.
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

// Hints are those of the map while it is large, or roaming.
func (m *Model) Hints(panes.Env) []panes.Hint {
	if m.roaming {
		return []panes.Hint{"- +: zoom", "←↑↓→: move", "f t: from, to here", "esc: back", "HJKL: pan", "0: whole"}
	}
	return []panes.Hint{"m: close the map", "z: zoom, pick a spot", "↑↓: select", "enter: go deeper"}
}
