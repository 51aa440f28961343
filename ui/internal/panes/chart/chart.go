// Package chart is the pane of the map, which shows what another pane has selected.
package chart

import (
	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Model is the pane.
type Model struct {
	// Large is set while the map fills the body.
	Large bool
}

// Update takes the keys that change the map's size.
func (m *Model) Update(key tea.KeyMsg, _ panes.Env) panes.Event {
	if keys.Is(key, keys.Map) || m.Large && keys.Is(key, keys.Back) {
		m.Large = !m.Large
		return nil
	}
	return panes.Unused{}
}

// Hints are those of the large map.
func (m *Model) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"m: close the map", "↑↓: select", "enter: go deeper"}
}

// View draws the pane.
func (m *Model) View(c screen.Canvas, env panes.Env, subject panes.Mapped, focused bool) {
	title, scale := subject.ViewMap(c.Part(screen.Rect{X: 1, Y: 1, W: c.W - 2, H: c.H - 2}), env, m.Large)
	env.Theme.Box(c, focused, title)
	if len(scale) > 0 {
		c.Inset(2).DrawRight(c.H-1, screen.Gap(1), scale[0], screen.Gap(1))
	}
}
