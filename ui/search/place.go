package search

import (
	"cmp"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"perron/data"
	"perron/ui/internal/drawing/screen"
	"perron/ui/internal/drawing/theme"
)

// Place is the From or the To pane. While its candidates are open its value is the highlighted one, so
// the results follow every keystroke. Its owner looks the text up, and hands it the matches.
type Place struct {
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
		return p.Accept()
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
	*p = Place{input: p.input, chosen: m, recent: p.recent}
	p.set(m.Name, true)
}

// Focus readies the pane for typing.
func (p *Place) Focus() {
	p.selected, p.accepting = p.text() != "", false
	p.open = p.open || p.chosen.Ref == ""
}

// Accept takes the highlighted candidate, and reports whether there was one. If the matches are still
// on their way, the best of them will be taken.
func (p *Place) Accept() (chose bool) {
	if _, p.accepting = p.Wanted(); p.accepting || !p.open || len(p.list()) == 0 {
		return false
	}
	p.Choose(p.list()[p.cursor.At])
	return true
}

// Leave is Accept for a pane that loses the focus: an empty one stays empty.
func (p *Place) Leave() (chose bool) {
	if p.open && p.question() == "" && !p.browsed {
		p.Choose(data.Match{})
		return false
	}
	return p.Accept()
}

// Revert drops what was typed, and reports whether there was anything to drop.
func (p *Place) Revert() bool {
	changed := p.open && (p.question() != "" || p.browsed || p.chosen.Ref != "")
	p.Choose(p.chosen)
	p.Focus()
	return changed
}

// IsEmpty reports whether the pane has no text.
func (p *Place) IsEmpty() bool { return p.text() == "" }

// Move moves the highlight, and reports whether there are candidates to move in.
func (p *Place) Move(by int) bool {
	if !p.open || len(p.list()) == 0 {
		return false
	}
	p.cursor.Move(by, len(p.list()))
	p.browsed = true
	return true
}

// Edit applies a key to the text.
func (p *Place) Edit(msg tea.KeyMsg) {
	if !p.edit(msg) {
		return
	}
	if p.open, p.browsed = true, false; p.question() == "" {
		p.answered, p.candidates, p.cursor = "", nil, screen.Cursor{}
	}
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
	line[0].Style = t.Strong
	return line
}
