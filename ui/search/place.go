package search

import (
	"cmp"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
	"perron/ui/internal/panes"
	"perron/ui/internal/panes/keys"
)

// Candidates is how many places a pane offers.
const Candidates = 12

// Place is the From, the To or the Via pane. While its candidates are open its value is the highlighted one, so
// the results follow every keystroke. Its owner looks the text up, and hands it the matches.
type Place struct {
	// IsOptional is set if to leave it empty is an answer too.
	IsOptional bool

	input
	chosen data.Match

	open       bool // its text is a question, not the chosen place's name
	accepting  bool // Enter came before the matches did
	answered   string
	candidates []data.Match
	recent     []data.Match
	cursor     screen.Cursor
	browsed    bool // the highlight has been moved
}

// NewPlace returns an empty pane. With a text, it takes the best match as soon as that is known.
func NewPlace(text string) Place {
	p := Place{input: newInput(), open: text != "", accepting: text != ""}
	p.set(text, false)
	return p
}

func (p *Place) question() string { return strings.TrimSpace(p.text()) }

// Wanted returns the text whose matches the pane is waiting for, if it is.
func (p *Place) Wanted() (string, bool) {
	return p.question(), p.open && p.question() != "" && p.question() != p.answered
}

// Offer gives the pane the matches for a text, and reports whether that made it choose one.
func (p *Place) Offer(text string, matches []data.Match) (chose bool) {
	if wanted, ok := p.Wanted(); !ok || text != wanted {
		return false
	}
	p.answered, p.candidates, p.cursor = text, matches, screen.Cursor{}
	if p.accepting {
		p.accepting = false
		return p.accept()
	}
	return false
}

// SetRecent sets the places that an empty pane offers.
func (p *Place) SetRecent(recent []data.Match) {
	p.recent = recent
	p.cursor.Move(0, len(p.list()))
}

func (p *Place) list() []data.Match {
	if p.question() == "" {
		return p.recent
	}
	return p.candidates
}

// Value returns the pane's place, which has no Ref if there is none.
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

// Choose sets the pane's place.
func (p *Place) Choose(m data.Match) {
	m.Matched, m.Marks = "", nil
	*p = Place{IsOptional: p.IsOptional, input: p.input, chosen: m, recent: p.recent}
	p.set(m.Name, true)
}

// Focus readies the pane for typing.
func (p *Place) Focus() {
	p.selected, p.accepting = p.text() != "", false
	p.open = p.open || p.chosen.Ref == ""
}

// accept takes the highlighted candidate, and reports whether there was one. If the matches are still
// on their way, the best of them will be taken.
func (p *Place) accept() (chose bool) {
	_, p.accepting = p.Wanted()
	if p.accepting || !p.open || len(p.list()) == 0 {
		return false
	}
	p.Choose(p.list()[p.cursor.At])
	return true
}

// Leave is accept for a pane that loses the focus: an empty one stays empty.
func (p *Place) Leave() (chose bool) {
	if p.open && p.question() == "" && !p.browsed {
		p.Choose(data.Match{})
		return false
	}
	return p.accept()
}

// revert drops what was typed, and reports whether there was anything to drop.
func (p *Place) revert() bool {
	changed := p.open && (p.question() != "" || p.browsed || p.chosen.Ref != "")
	p.Choose(p.chosen)
	p.Focus()
	return changed
}

// Move moves the highlight, and reports whether there are candidates to move in.
func (p *Place) Move(by int) bool {
	if !p.open || len(p.list()) == 0 {
		return false
	}
	p.cursor.Move(by, len(p.list()))
	p.browsed = true
	return true
}

// Update takes a key while the pane has the focus.
func (p *Place) Update(key tea.KeyMsg, env panes.Env) panes.Event {
	by := keys.Motion(key, Candidates)
	switch {
	case p.asksForHelp(key):
		return panes.Unused{}
	case keys.Is(key, keys.Enter):
		return p.enter()
	case keys.Is(key, keys.Back):
		// Esc drops the edit and leaves. In a field that had nothing yet, it first only drops the edit.
		if dropped := p.revert(); !dropped || !p.IsEmpty() || p.IsOptional {
			return panes.ToList{}
		}
	case by != 0 && !keys.IsText(key):
		if moved := p.Move(by); !moved && by > 0 && env.HasRows {
			return panes.ToList{}
		}
	default:
		p.typed(key)
	}
	return nil
}

// enter takes the highlighted candidate and moves on, unless the text means nothing.
func (p *Place) enter() panes.Event {
	_, unmatched := p.Unmatched()
	switch {
	case unmatched:
		return nil
	case p.IsOptional && p.question() == "" && !p.browsed:
		p.Choose(data.Match{})
	case p.accept():
		return panes.Entered{Chosen: p.chosen}
	case p.IsEmpty():
		return nil
	}
	return panes.Entered{}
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

// Hints returns the keys that apply.
func (p *Place) Hints(panes.Env) []panes.Hint {
	return []panes.Hint{"enter: take it", "↑↓: select", "tab: next", "esc: commands"}
}

// View returns the pane's one line.
func (p *Place) View(t *theme.Theme, width int, focused bool, placeholder string) screen.Line {
	_, unmatched := p.Unmatched()
	switch {
	case focused:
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
