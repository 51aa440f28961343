package search

import (
	"strings"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
	"perron/ui/internal/wording/when"
)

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
			keys.Days.Step(func(days int) { p.Set(p.at.AddDate(0, 0, days)) }).If(!p.at.IsZero()),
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
	case p.at.IsZero():
	case by == panes.FineStep:
		p.Set(p.at.Add(by).Truncate(panes.FineStep))
	case by == -panes.FineStep:
		p.Set(p.at.Add(-time.Second).Truncate(panes.FineStep))
	default:
		p.Set(p.at.Add(by))
	}
}
