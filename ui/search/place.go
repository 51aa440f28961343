package search

import (
	"cmp"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// mostCandidates is how many places a field offers.
const mostCandidates = 12

// Place is the From, the To or the Via field. While its candidates are open, its value is the highlighted candidate, so
// the results follow every keystroke. The Form looks its text up.
type Place struct {
	input
	role   panes.Focus // which of the three fields this is
	chosen data.Match

	open       bool   // the text is a question, not the chosen place's name
	accepting  bool   // Enter came before the matches did
	answered   string // the text that the candidates match
	candidates []data.Match
	recent     []data.Match // the places that the empty field offers
	cursor     screen.Cursor
	browsed    bool // the highlight has been moved
}

// newPlace returns a field. Given a text, the field takes the best match as soon as the matches come.
func newPlace(role panes.Focus, text string) Place {
	p := Place{input: newInput(), role: role, open: text != "", accepting: text != ""}
	p.set(text, false)
	return p
}

func (p *Place) question() string { return strings.TrimSpace(p.text()) }

// isOptional reports whether leaving the field empty is an answer too.
func (p *Place) isOptional() bool { return p.role == panes.OnVia }

// isWaiting reports whether the field lacks the matches for its text.
func (p *Place) isWaiting() bool { return p.open && p.question() != "" && p.question() != p.answered }

// Update takes a key, or the matches that the field is waiting for.
func (p *Place) Update(msg tea.Msg, env panes.Env) tea.Cmd {
	if found, ok := msg.(matchesMsg); ok && p.isWaiting() && found.text == p.question() {
		p.answered, p.candidates, p.cursor = found.text, found.matches, screen.Cursor{}
		if p.accepting {
			p.accept(env)
		}
	}
	return p.KeyMap(env).Update(msg)
}

func (p *Place) list() []data.Match {
	if p.question() == "" {
		return p.recent
	}
	return p.candidates
}

// Value returns the field's place, which has no Ref while the field has no place.
func (p *Place) Value() data.Match {
	switch list := p.list(); {
	case !p.open:
		return p.chosen
	case len(list) > 0 && (p.browsed || p.question() != ""):
		return list[p.cursor.At]
	}
	return data.Match{}
}

// Unmatched returns the text, if no place matches it.
func (p *Place) Unmatched() (string, bool) {
	return p.question(), p.open && p.question() != "" && p.question() == p.answered && len(p.candidates) == 0
}

// Choose sets the field's place.
func (p *Place) Choose(m data.Match) {
	m.Matched, m.Marks = "", nil
	*p = Place{role: p.role, input: p.input, chosen: m, recent: p.recent}
	p.set(m.Name, true)
}

// Focus readies the field for typing.
func (p *Place) Focus() {
	p.selected, p.accepting = p.text() != "", false
	p.open = p.open || p.chosen.Ref == ""
}

// accept takes the highlighted candidate, if there is a candidate. If the matches are still on their way, the best
// match is taken when they come.
func (p *Place) accept(env panes.Env) {
	if p.accepting = p.isWaiting(); !p.accepting && p.Rows() > 0 {
		p.Choose(p.list()[p.cursor.At])
		env.Tell(chosenMsg(p.chosen))
	}
}

// Leave takes the highlighted candidate as the field loses the focus. An empty field stays empty.
func (p *Place) Leave(env panes.Env) {
	if p.open && p.question() == "" && !p.browsed {
		p.Choose(data.Match{})
	}
	p.accept(env)
}

// revert drops what was typed, and leaves the field. A From or To that has no place yet is left only by a second Esc.
func (p *Place) revert(env panes.Env) {
	changed := p.open && (p.question() != "" || p.browsed || p.chosen.Ref != "")
	p.Choose(p.chosen)
	p.Focus()
	if !changed || !p.IsEmpty() || p.isOptional() {
		env.Tell(panes.OnList)
	}
}

// Move moves the highlight, and reports whether there are candidates to move in.
func (p *Place) Move(by int) bool {
	if p.Rows() == 0 {
		return false
	}
	p.cursor.Move(by, len(p.list()))
	p.browsed = true
	return true
}

// KeyMap lists what the field can do while it has the focus.
func (p *Place) KeyMap(env panes.Env) keys.Map {
	hints := []keys.Hint{keys.Enter.Hint("take it"), keys.Select.Hint("select"), keys.Pane.Hint("next"), keys.Back.Hint("commands")}
	return p.keyMap(env, p.typed, hints,
		keys.Enter.Do(func() { p.enter(env) }),
		keys.Back.Do(func() { p.revert(env) }),
		keys.FieldMotion.Move(mostCandidates, func(by int) {
			if moved := p.Move(by); !moved && by > 0 && env.HasRows {
				env.Tell(panes.OnList)
			}
		}),
	)
}

// enter takes the highlighted candidate and moves on, unless the field is left without the place that it needs.
func (p *Place) enter(env panes.Env) {
	if _, unmatched := p.Unmatched(); unmatched {
		return
	}
	if p.isOptional() && p.question() == "" && !p.browsed {
		p.Choose(data.Match{})
	}
	if p.accept(env); p.isOptional() || p.Value().Ref != "" || !p.IsEmpty() {
		env.Tell(panes.Entered{})
	}
}

func (p *Place) typed(key tea.KeyMsg) {
	if !p.edit(key) {
		return
	}
	p.open, p.browsed = true, false
	if p.question() == "" {
		p.answered, p.candidates, p.cursor = "", nil, screen.Cursor{}
	}
}

// View draws the field.
func (p *Place) View(c screen.Canvas, env panes.Env) {
	c = frame(c, env, [...]string{"From", "To", "Via"}[p.role])
	c.Draw(0, 0, p.line(env, c.W)...)
}

func (p *Place) line(env panes.Env, width int) screen.Line {
	t, placeholder := env.Theme, [...]string{"where from?", "where to?", "on the way"}[p.role]
	_, unmatched := p.Unmatched()
	switch {
	case env.Focused:
		return p.view(t, width, placeholder)
	case unmatched:
		return screen.Line{t.Warning.Of(p.text() + " ?")}
	case p.open || p.chosen.Ref == "":
		return screen.Line{t.Muted.Of(cmp.Or(p.text(), " "+placeholder))}
	}
	line := t.Match(p.chosen)
	line[slices.IndexFunc(line, func(s screen.Span) bool { return s.Text == p.chosen.Name })].Style = t.Strong
	return line
}
