package search

import (
	"strings"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/when"
)

// pageTime is how far "earlier" and "later" go where there is no list to extend.
const pageTime = 30 * time.Minute

// Update takes a key while the pane has the focus.
func (p *Time) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	switch {
	case p.asksForHelp(key):
		return panes.Unused{}
	case keys.Is(key, keys.Enter):
		if p.problem == nil {
			return panes.Entered{}
		}
	case keys.Is(key, keys.Back):
		p.revert()
		return panes.ToList{}
	case keys.Motion(key, 1) != 0 && !keys.IsText(key):
		p.Step(stride(key, keys.Select, time.Minute) + stride(key, keys.Page, time.Hour))
	default:
		p.typed(key, env.Now)
	}
	return nil
}

// typed applies a key to the text. The pane keeps its last valid time while the text is none.
func (p *Time) typed(key tea.KeyMsg, now time.Time) {
	if !p.edit(key) {
		return
	}
	_, _, p.problem = when.Parse(p.text(), now)
	if p.problem == nil {
		p.wish = wish{text: strings.ToLower(strings.TrimSpace(p.text())), day: p.day}
	}
}

// Command takes the keys that step the time while no field has the focus.
func (p *Time) Command(key tea.KeyMsg, _ panes.Env) panes.Event {
	by := stride(key, keys.Minutes, panes.FineStep) + stride(key, keys.Hours, time.Hour) + stride(key, keys.Earlier, pageTime)
	switch {
	case by != 0:
		p.Step(by)
	case keys.Is(key, keys.Days) && !p.at.IsZero():
		p.Set(p.at.AddDate(0, 0, keys.Direction(key, keys.Days)))
	default:
		return panes.Unused{}
	}
	return nil
}

// stride returns how far a key steps, if it is one of a binding's.
func stride(pressed tea.KeyMsg, b key.Binding, length time.Duration) time.Duration {
	return time.Duration(keys.Direction(pressed, b)) * length
}

// Step moves the moment. A step of five minutes lands on a multiple of five.
func (p *Time) Step(by time.Duration) {
	switch {
	case p.at.IsZero():
	case by == panes.FineStep:
		p.Set(p.at.Add(by).Truncate(panes.FineStep))
	case by == -panes.FineStep:
		p.Set(p.at.Add(-time.Second).Truncate(panes.FineStep))
	default:
		p.Set(p.at.Add(by))
	}
}

// Hints returns the keys that apply.
func (p *Time) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"enter: done", "↑↓: minutes", "pgup pgdn: hours", "esc: back"}
}
